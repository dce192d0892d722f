//! From text to tokens. Comments and pragmas are kept apart from the tokens.

mod conditions;
mod scan;
mod trivia;

use std::ops::Range;

use logos::Logos;
use rustc_hash::FxHashSet;

use super::ast::Attribute;
use super::token::{Kind, Token};
use super::{MOST_DIAGNOSTICS, lookahead::Ahead};
use crate::diagnostics::{Diagnostic, SyntaxProblem};
use crate::source::{Defines, FileId, Span};

#[derive(Default)]
pub struct Lexed {
    pub tokens: Vec<Token>,
    /// In the order of their places.
    pub attributes: Vec<Attribute>,
    /// Where each comment and pragma is. An inactive branch and the pragmas around it count as one.
    pub trivia: Vec<Range<usize>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Where a comment or a skipped branch starts that swallowed the rest of the file.
    pub cut_short: Option<usize>,
    pub old_spellings: Vec<Span>,
}

/// Splits a file into tokens, with nothing defined.
pub fn lex(file: FileId, text: &str) -> Lexed {
    lex_with(file, text, &Defines::default())
}

/// Splits a file into tokens, leaving out comments and inactive `{IF}` branches.
pub fn lex_with(file: FileId, text: &str, defines: &Defines) -> Lexed {
    let mut lexer = Lexer {
        file,
        text,
        logos: Kind::lexer(text),
        lexed: Lexed { tokens: Vec::with_capacity(text.len() / 6), ..Lexed::default() },
        line_start: Some(0),
        indent: 0,
        last_brace: text.rfind('}'),
        line_has_stray: false,
        accented_names: FxHashSet::default(),
        conditions: conditions::Conditions::new(defines),
    };
    while let Some(found) = lexer.logos.next() {
        let (start, was_skipping) = (lexer.logos.span().start, lexer.conditions.is_skipping());
        let kind = match found {
            Ok(kind) => lexer.finish(kind, start),
            Err(()) => lexer.unusual_character(start),
        };
        if let Some(kind) = kind.filter(|_| !lexer.conditions.is_skipping()) {
            lexer.push(kind, start);
        } else if was_skipping && let Some(branch) = lexer.lexed.trivia.last_mut() {
            branch.end = lexer.logos.span().end;
        } else if found.is_ok_and(|kind| kind != Kind::Newline) {
            lexer.lexed.trivia.push(start..lexer.end());
        }
    }
    lexer.close_conditions();
    free_vendor_closers(&mut lexer.lexed.tokens);
    lexer.lexed
}

/// Lets `end_test` and its kind be variables.
fn free_vendor_closers(tokens: &mut [Token]) {
    for position in 0..tokens.len() {
        if tokens[position].kind.is_vendor_closer() && (Ahead { tokens, position }).stands_as_variable() {
            tokens[position].kind = Kind::Name;
        }
    }
}

struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    logos: logos::Lexer<'a, Kind>,
    lexed: Lexed,
    /// Set until the line's first token.
    line_start: Option<usize>,
    indent: u16,
    last_brace: Option<usize>,
    line_has_stray: bool,
    accented_names: FxHashSet<String>,
    conditions: conditions::Conditions<'a>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.end()..]
    }

    fn end(&self) -> usize {
        self.logos.span().end
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span { file: self.file, start: range.start as u32, end: range.end as u32 }
    }

    /// Text in a branch that is not compiled may hold anything.
    fn report(&mut self, range: Range<usize>, problem: SyntaxProblem) {
        if !self.conditions.is_skipping() {
            self.report_always(range, problem);
        }
    }

    fn report_always(&mut self, range: Range<usize>, problem: SyntaxProblem) {
        if self.lexed.diagnostics.len() < MOST_DIAGNOSTICS {
            self.lexed.diagnostics.push(Diagnostic::new(self.span(range), problem));
        }
    }

    fn push(&mut self, kind: Kind, start: usize) {
        let line_start = self.line_start.take();
        if let Some(line_start) = line_start {
            let blanks = self.text[line_start..].bytes().map_while(|byte| match byte {
                b' ' => Some(1),
                b'\t' => Some(4),
                _ => None,
            });
            self.indent = blanks.fold(0, u16::saturating_add);
        }
        let (start, end) = (start as u32, self.end() as u32);
        self.lexed.tokens.push(Token {
            kind,
            starts_line: line_start.is_some(),
            indent: self.indent,
            start,
            end,
        });
    }

    fn after_dot(&self) -> bool {
        self.lexed.tokens.last().is_some_and(|token| token.kind == Kind::Dot)
    }

    fn start_line(&mut self, at: usize) {
        self.line_start = Some(at);
        self.line_has_stray = false;
    }

    /// Reads the rest of what logos began. Gives nothing for text that makes no token.
    fn finish(&mut self, kind: Kind, start: usize) -> Option<Kind> {
        match kind {
            Kind::Name => return Some(self.word(start)),
            Kind::Number => self.logos.bump(scan::number_tail(self.rest(), self.after_dot())),
            Kind::Text => return Some(self.string(start)),
            Kind::Address => return Some(self.address(start)),
            Kind::ForeignOperator => return Some(self.foreign_operator(start)),
            Kind::Newline => self.start_line(self.end()),
            Kind::LineComment => {
                // Only text that is taken from XML holds a carriage return, between pieces on one line.
                let rest = self.rest();
                let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
                self.logos.bump(line.find('\r').unwrap_or(line.len()));
            }
            Kind::ParenComment => self.comment(start, "(*", "*)"),
            Kind::SlashComment => self.comment(start, "/*", "*/"),
            Kind::OpenBrace => self.pragma(start),
            Kind::CloseBrace => self.report(start..self.end(), SyntaxProblem::Braces),
            Kind::AtSign => return self.at_sign(start),
            _ => {}
        }
        (!(Kind::Newline..=Kind::CloseBrace).contains(&kind)).then_some(kind)
    }

    fn word(&mut self, start: usize) -> Kind {
        let (word, rest) = (&self.text[start..self.end()], self.rest());
        if let Some(body) = rest.strip_prefix('#')
            && let Some(length) = scan::time_body(word, body)
        {
            self.logos.bump(1 + length);
            return Kind::Time;
        }
        if rest.starts_with(|next: char| !next.is_ascii() && next.is_alphanumeric()) {
            return self.accented_name(start);
        }
        if word.eq_ignore_ascii_case("FUNCTIONBLOCK") && self.opens_old_block(rest) {
            self.lexed.old_spellings.push(self.span(start..self.end()));
            return Kind::FunctionBlock;
        }
        Kind::of_word(word)
    }

    /// The word starts its line and a name follows, which no variable's use looks like.
    fn opens_old_block(&self, rest: &str) -> bool {
        let name = rest
            .trim_start_matches([' ', '\t'])
            .split(|next: char| !next.is_alphanumeric() && next != '_')
            .next();
        self.line_start.is_some()
            && !self.conditions.is_skipping()
            && name.is_some_and(|name| !name.is_empty() && Kind::of_word(name) == Kind::Name)
    }

    fn accented_name(&mut self, start: usize) -> Kind {
        let rest = self.rest();
        self.logos.bump(rest.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(rest.len()));
        let name = &self.text[start..self.end()];
        if !self.conditions.is_skipping() && self.accented_names.insert(name.to_ascii_uppercase()) {
            self.report(start..self.end(), SyntaxProblem::AccentedName { name: name.to_owned() });
        }
        Kind::Name
    }

    fn string(&mut self, start: usize) -> Kind {
        let quote = self.text.as_bytes()[start];
        if let Some(length) = scan::string_tail(self.rest(), quote) {
            self.logos.bump(length);
            return Kind::Text;
        }
        self.logos.bump(scan::unclosed_string_tail(self.rest()));
        self.report(start..self.end(), SyntaxProblem::UnclosedString { quote: quote.into() });
        Kind::Bad
    }

    fn address(&mut self, start: usize) -> Kind {
        let after_operand = self.lexed.tokens.last().is_some_and(|token| {
            token.kind.ends_operand() && token.kind != Kind::At && self.line_start.is_none()
        });
        let is_address = |next: char| "IQMXBWDL".contains(next.to_ascii_uppercase());
        let length = scan::address_tail(self.rest(), self.after_dot());
        if length == 0 || (after_operand && !self.rest().starts_with(is_address)) {
            return self.foreign_operator(start);
        }
        self.logos.bump(length);
        Kind::Address
    }

    /// Reports another language's operator, and goes on as if ours had been written.
    fn foreign_operator(&mut self, start: usize) -> Kind {
        let written = &self.text[start..self.end()];
        let operator = |kind: Kind| (kind, kind.spelling());
        let (kind, meant) = match written {
            "==" => operator(Kind::Equal),
            "!=" => operator(Kind::NotEqual),
            "=<" => operator(Kind::LessOrEqual),
            "&&" => operator(Kind::And),
            "!" => operator(Kind::Not),
            "%" => operator(Kind::Mod),
            "<<" => (Kind::Bad, "SHL(value, count)"),
            ">>" => (Kind::Bad, "SHR(value, count)"),
            "->" => (Kind::Bad, "^."),
            _ => operator(Kind::Or),
        };
        self.report(start..self.end(), SyntaxProblem::ForeignOperator { written: written.to_owned(), meant });
        kind
    }

    fn unusual_character(&mut self, start: usize) -> Option<Kind> {
        let character = self.text[start..].chars().next()?;
        self.logos.bump((start + character.len_utf8()).saturating_sub(self.end()));
        if character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
        {
            return None;
        }
        if character.is_alphabetic() {
            return Some(self.accented_name(start));
        }
        if character == '`'
            && let Some(length) = scan::quoted_name_tail(self.rest())
        {
            self.logos.bump(length);
            return Some(Kind::Name);
        }
        let is_quote = scan::is_curly_quote(character);
        if is_quote {
            self.logos.bump(scan::curly_string_tail(self.rest()));
        }
        if !std::mem::replace(&mut self.line_has_stray, true) {
            let problem = if is_quote {
                SyntaxProblem::CurlyQuote { quote: character }
            } else {
                SyntaxProblem::StrayCharacter { character }
            };
            self.report(start..self.end(), problem);
        }
        Some(Kind::Bad)
    }
}
