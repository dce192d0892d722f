//! The grammar, as chumsky parsers, with a file for each area.
//!
//! A rule fails only at its first token, having consumed nothing. Past that it is committed: it
//! reports a mistake to the [`State`], recovers, and gives what it has. So nothing is parsed twice,
//! chumsky's own errors are empty, and each message is worded by the rule that knows the context.

/// Picks a rule by the next token, in place of trying each in turn. Fails if no pattern matches.
/// The guards see the input as the name between the bars.
macro_rules! dispatch {
    (|$input:ident| $($pattern:pat $(if $guard:expr)? => $rule:expr),+ $(,)?) => {{
        let rules = [$($rule.boxed()),+];
        rule(move |$input| {
            let kind = $input.kind();
            let mut rules = rules.iter();
            $(if let (Some(rule), true) = (rules.next(), matches!(kind, $pattern $(if $guard)?)) {
                return $input.parse(rule);
            })+
            Err(EmptyErr::default())
        })
    }};
}

mod aggregates;
mod blocks;
mod configurations;
mod control;
mod cursor;
mod expressions;
mod habits;
mod headings;
mod items;
mod operands;
mod primitives;
mod recovery;
mod statements;
mod types;
mod units;
mod variables;

/// What every area of the grammar uses.
mod prelude {
    pub use chumsky::error::EmptyErr;
    pub use chumsky::prelude::{IterParser, Parser, empty, group, recursive};

    pub use super::cursor::{Cursor, Nesting, Reading};
    pub use super::primitives::*;
    pub(crate) use crate::diagnostics::SyntaxProblem;
    pub use crate::source::{Name, Span};
    pub use crate::syntax::ast::*;
    pub use crate::syntax::lookahead::Ahead;
    pub use crate::syntax::token::{Kind, Token};
}

use chumsky::inspector::SimpleState;

use crate::diagnostics::Diagnostic;
use crate::source::FileId;
use cursor::State;
use prelude::*;

#[derive(Clone, Copy)]
pub struct Source<'t> {
    pub file: FileId,
    pub text: &'t str,
    pub tokens: &'t [Token],
    pub attributes: &'t [Attribute],
    /// An unclosed comment took the rest of the file.
    pub is_cut_short: bool,
}

pub fn parse(source: Source<'_>) -> (Module, Vec<Diagnostic>) {
    let mut state = SimpleState(State::new(source));
    let module = items::file().parse_with_state(source.tokens, &mut state).into_output();
    let State { mut diagnostics, lost_names, .. } = state.0;
    let module = module.unwrap_or_else(|| {
        // The rule for a file accepts any input. Should it ever fail, the file must not pass.
        let problem = SyntaxProblem::Expected { what: "a program", found: "something else".to_owned() };
        diagnostics.push(Diagnostic::new(Span { file: source.file, start: 0, end: 0 }, problem));
        Module::default()
    });
    (Module { lost_names, ..module }, diagnostics)
}
