//! Conditional compilation: `{define}`, `{undefine}`, `{IF}`, `{ELSIF}`, `{ELSE}` and `{END_IF}`.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Lexer;
use crate::diagnostics::SyntaxProblem;
use crate::source::{Defines, Span};
use crate::syntax::DEEPEST_NESTING;

/// What CODESYS defines about a controller, as it holds for every target.
const PREDEFINED: [(&str, bool); 3] =
    [("ISLITTLEENDIAN", true), ("ISFPUSUPPORTED", true), ("ISSIMULATIONMODE", false)];

pub struct Conditions<'a> {
    /// By the name in capitals; `None` after `{undefine}`.
    defines: FxHashMap<String, Option<&'a str>>,
    /// A name that nothing defines needs no warning.
    is_complete: bool,
    open: Vec<Choice>,
}

/// An `{IF}` whose `{END_IF}` is still to come.
struct Choice {
    opener: Span,
    is_active: bool,
    /// A branch was chosen, or the whole choice lies in skipped text.
    is_settled: bool,
    has_else: bool,
}

impl<'a> Conditions<'a> {
    pub fn new(given: &'a Defines) -> Self {
        let defines = given.iter().map(|(name, text)| (name.to_owned(), Some(text))).collect();
        Self { defines, is_complete: given.is_complete, open: Vec::new() }
    }

    pub fn is_skipping(&self) -> bool {
        self.open.last().is_some_and(|choice| !choice.is_active)
    }
}

impl<'a> Lexer<'a> {
    /// Obeys the pragma at `place` if it is a conditional one. `word` is its first word, in capitals.
    pub(super) fn conditional(&mut self, place: Range<usize>, word: &str, arguments: &'a str) {
        let is_skipping = self.conditions.is_skipping();
        match word {
            "DEFINE" | "UNDEFINE" if !is_skipping => {
                let mut words = Words(arguments);
                let (name, value) = (words.next().to_ascii_uppercase(), words.next());
                self.conditions.defines.insert(name, (word == "DEFINE").then_some(value));
            }
            "IF" => {
                let opener = self.span(place.clone());
                let is_active = !is_skipping && self.condition(place, arguments);
                let is_settled = is_skipping || is_active;
                self.conditions.open.push(Choice { opener, is_active, is_settled, has_else: false });
            }
            "ELSIF" | "ELSE" | "END_IF" if word == "ELSIF" || arguments.is_empty() => {
                let has_place = |choice: &mut Choice| word == "END_IF" || !choice.has_else;
                let Some(choice) = self.conditions.open.pop_if(has_place) else {
                    return self
                        .report_always(place, SyntaxProblem::Unmatched { word: format!("{{{word}}}") });
                };
                if word != "END_IF" {
                    let has_else = word == "ELSE";
                    let is_active = !choice.is_settled && (has_else || self.condition(place, arguments));
                    let is_settled = choice.is_settled || is_active;
                    self.conditions.open.push(Choice { is_active, is_settled, has_else, ..choice });
                }
            }
            _ => {}
        }
    }

    /// At the end of the file.
    pub(super) fn close_conditions(&mut self) {
        let Some(Choice { opener, .. }) = self.conditions.open.last() else { return };
        let (opener, end) = (*opener, self.text.trim_end().len());
        if self.conditions.is_skipping() {
            self.lexed.cut_short.get_or_insert(opener.start as usize);
        }
        self.report_always(end..end, SyntaxProblem::Unclosed { closer: "{END_IF}", opener });
    }

    fn condition(&mut self, place: Range<usize>, text: &'a str) -> bool {
        let mut reader =
            Reader { words: Words(text), defines: &self.conditions.defines, depth: 0, met_unknown: false };
        let value = reader.any().filter(|_| reader.words.next().is_empty());
        if value.is_none() {
            let advice =
                "a condition is made of `defined(NAME)`, `hasvalue(NAME, 'text')`, `NOT`, `AND` and `OR`";
            self.report(place, SyntaxProblem::Unsupported { what: "this condition", advice });
        } else if reader.met_unknown && !self.conditions.is_complete {
            self.report(place, SyntaxProblem::ConditionalPragma);
        }
        value.unwrap_or(false)
    }
}

/// Names, quoted texts and single characters; empty at the end.
#[derive(Clone, Copy)]
struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    fn next(&mut self) -> &'a str {
        let text = self.0.trim_start();
        let is_letter = |next: char| next.is_ascii_alphanumeric() || next == '_';
        let length = match text.chars().next() {
            Some('\'') => text[1..].find('\'').map_or(text.len(), |end| end + 2),
            Some(first) if !is_letter(first) => first.len_utf8(),
            _ => text.find(|next| !is_letter(next)).unwrap_or(text.len()),
        };
        self.0 = &text[length..];
        &text[..length]
    }

    fn eat(&mut self, word: &str) -> bool {
        let mut rest = *self;
        let found = rest.next().eq_ignore_ascii_case(word);
        if found {
            *self = rest;
        }
        found
    }
}

/// Evaluates a condition. Each rule gives `None` for text that is not one.
struct Reader<'a, 'd> {
    words: Words<'a>,
    defines: &'d FxHashMap<String, Option<&'a str>>,
    depth: usize,
    met_unknown: bool,
}

impl<'a> Reader<'a, '_> {
    /// any = all {`OR` all}
    fn any(&mut self) -> Option<bool> {
        let mut value = self.all()?;
        while self.words.eat("OR") {
            value |= self.all()?;
        }
        Some(value)
    }

    /// all = term {`AND` term}
    fn all(&mut self) -> Option<bool> {
        let mut value = self.term()?;
        while self.words.eat("AND") {
            value &= self.term()?;
        }
        Some(value)
    }

    /// term = {`NOT`} (`TRUE` | `FALSE` | `(` any `)` | `defined(` name `)` | `hasvalue(` name `,` text `)`)
    fn term(&mut self) -> Option<bool> {
        let mut negated = false;
        while self.words.eat("NOT") {
            negated = !negated;
        }
        let value = match self.words.next().to_ascii_uppercase().as_str() {
            "TRUE" => return Some(!negated),
            "FALSE" => return Some(negated),
            "(" if self.depth < DEEPEST_NESTING => {
                self.depth += 1;
                let value = self.any()?;
                self.depth -= 1;
                value
            }
            "DEFINED" if self.words.eat("(") => self.definition().is_some(),
            "HASVALUE" if self.words.eat("(") => {
                let value = self.definition();
                value == Some(self.words.eat(",").then(|| self.words.next())?)
            }
            _ => return None,
        };
        self.words.eat(")").then_some(value != negated)
    }

    /// Takes a name, and gives its value if it is defined.
    fn definition(&mut self) -> Option<&'a str> {
        let name = self.words.next().to_ascii_uppercase();
        let predefined = PREDEFINED.iter().find(|(known, _)| *known == name).map(|(_, is)| is.then_some(""));
        let found = self.defines.get(&name).copied().or(predefined);
        self.met_unknown |= found.is_none();
        found.flatten()
    }
}
