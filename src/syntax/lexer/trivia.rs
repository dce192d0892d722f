//! Comments and pragmas.

use super::Lexer;
use crate::diagnostics::SyntaxProblem;
use crate::source::Name;
use crate::syntax::DEEPEST_NESTING;
use crate::syntax::ast::Attribute;
use crate::syntax::token::Kind;

impl Lexer<'_> {
    /// A comment nests only with its own kind.
    pub(super) fn comment(&mut self, start: usize, opener: &'static str, closer: &'static str) {
        let rest = self.rest().as_bytes();
        let (mut length, mut depth, mut too_deep) = (0, 1, false);
        let mut inner = None;
        while depth > 0 && length < rest.len() {
            let here = self.end() + length;
            if rest[length..].starts_with(closer.as_bytes()) {
                (length, depth) = (length + 2, depth - 1);
            } else if rest[length..].starts_with(opener.as_bytes()) {
                (length, depth) = (length + 2, depth + 1);
                inner.get_or_insert(self.span(here..here + 2));
                if depth > DEEPEST_NESTING && !std::mem::replace(&mut too_deep, true) {
                    self.report(here..here + 2, SyntaxProblem::TooDeep { what: "comments" });
                }
            } else {
                if rest[length] == b'\n' {
                    self.start_line(here + 1);
                }
                length += 1;
            }
        }
        if depth > 0 {
            self.lexed.cut_short = Some(start);
            if !too_deep {
                self.report_always(start..start + 2, SyntaxProblem::UnclosedComment { closer, inner });
            }
        }
        self.logos.bump(length);
    }

    pub(super) fn pragma(&mut self, start: usize) {
        let rest = self.rest();
        let closed = self.last_brace.is_some_and(|last| last > start);
        let Some(length) = closed.then(|| pragma_length(rest)).flatten() else {
            let line = rest.find(['\n', '{']).map_or(rest, |end| &rest[..end]);
            if line.trim().is_empty() {
                return self.report(start..start + 1, SyntaxProblem::Braces);
            }
            self.logos.bump(line.len());
            return self.report(start..start + 1, SyntaxProblem::UnclosedPragma);
        };
        let content = rest[..length].trim();
        if let Some(last_break) = rest[..length].rfind('\n') {
            self.start_line(self.end() + last_break + 1);
        }
        self.logos.bump(length + 1);

        let word_end = content.find(|next: char| !next.is_ascii_alphanumeric() && next != '_');
        let (word, arguments) = content.split_at(word_end.unwrap_or(content.len()));
        let is = |expected: &str| word.eq_ignore_ascii_case(expected);
        if arguments.is_empty() && (is("external") || is("ref") || is("sized")) {
            self.attribute(start, word, None);
        } else if is("attribute") {
            if let Some((name, value)) = attribute_parts(arguments) {
                self.attribute(start, name, value);
            }
        } else if content.ends_with(';') && (content.contains(":=") || content.ends_with(");")) {
            self.report(start..start + 1, SyntaxProblem::SkippedStatements);
        } else {
            self.conditional(start..self.end(), &word.to_ascii_uppercase(), arguments);
        }
    }

    /// `@EXTERNAL`.
    pub(super) fn at_sign(&mut self, start: usize) -> Option<Kind> {
        const WORD: &str = "external";
        let word = self.rest().split(|next: char| !next.is_ascii_alphanumeric() && next != '_').next()?;
        if !word.eq_ignore_ascii_case(WORD) {
            return self.unusual_character(start);
        }
        self.logos.bump(WORD.len());
        self.attribute(start, WORD, None);
        None
    }

    fn attribute(&mut self, start: usize, name: &str, value: Option<&str>) {
        if self.conditions.is_skipping() {
            return;
        }
        let span = self.span(start..self.end());
        self.lexed.attributes.push(Attribute {
            name: Name::new(name),
            value: value.map(str::to_owned),
            span,
        });
    }
}

/// Up to the first `}`, or for an attribute the first outside quotes.
fn pragma_length(text: &str) -> Option<usize> {
    let first = text.find('}')?;
    let is_attribute = text.trim_start().get(..9).is_some_and(|word| word.eq_ignore_ascii_case("attribute"));
    if !is_attribute {
        return Some(first);
    }
    let mut quoted = false;
    let mut line = text.bytes().take(4096).take_while(|&byte| byte != b'\n');
    let unquoted = line.position(|byte| {
        quoted ^= byte == b'\'';
        byte == b'}' && !quoted
    });
    unquoted.or(Some(first))
}

/// `'name'` or `'name' := 'value'`.
fn attribute_parts(text: &str) -> Option<(&str, Option<&str>)> {
    fn unquoted(text: &str) -> &str {
        text.trim().trim_matches(['\'', '"'])
    }
    let (name, value) = text.split_once(":=").map_or((text, None), |(name, value)| (name, Some(value)));
    Some((unquoted(name), value.map(unquoted))).filter(|(name, _)| !name.is_empty())
}
