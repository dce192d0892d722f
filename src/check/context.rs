//! What every context can do: report, and reach the other parts of the checker.

use super::{Checked, Index, ProgramBuilder, Reported, Reporter, Rule};
use crate::check::Problem;
use crate::check::body::Body;
use crate::check::definitions::{Definitions, Env};
use crate::check::resolver::Resolver;
use crate::diagnostics::Diagnostic;
use crate::ir::Builder;
use crate::source::{Name, Span};
use crate::syntax::ast::Ident;
use crate::types::{TypeId, Types};

/// The context in which declarations are resolved. Only its methods change the [`Definitions`].
pub struct Declarations<'c, 'a> {
    pub types: &'c mut Types,
    pub defs: &'c mut Definitions<'a>,
    pub program: &'c mut ProgramBuilder,
    pub reporter: &'c mut Reporter,
    pub index: &'c mut Index,
    /// Where the source stands that is being read.
    pub env: Env,
}

impl<'a> Context<'a> for Declarations<'_, 'a> {
    fn decls(&mut self) -> Declarations<'_, 'a> {
        let Self { types, defs, program, reporter, index, env } = self;
        Declarations { types, defs, program, reporter, index, env: *env }
    }

    fn resolver(&self) -> Resolver<'_, 'a> {
        Resolver::new(self.defs, self.types, self.env)
    }

    fn reporter(&self) -> &Reporter {
        self.reporter
    }
}

/// Shared by [`Declarations`], [`Body`] and `Tables`, which borrow the parts of one analysis.
pub trait Context<'a>: Sized {
    /// The way to a query, such as a variable's type or a routine's signature.
    fn decls(&mut self) -> Declarations<'_, 'a>;

    /// The way to what a name means here.
    fn resolver(&self) -> Resolver<'_, 'a>;

    fn reporter(&self) -> &Reporter;

    /// Declarations as they are read in another place.
    fn at(&mut self, env: Env) -> Declarations<'_, 'a> {
        Declarations { env, ..self.decls() }
    }

    /// A new function's context. A constant expression is checked in one too, which is then dropped.
    fn body(&mut self) -> Body<'_, 'a> {
        Body::new(self.decls())
    }

    /// Likewise, for source that stands in another place.
    fn body_in(&mut self, env: Env) -> Body<'_, 'a> {
        Body::new(self.at(env))
    }

    /// The way to make IR.
    fn ir<'s>(&'s self) -> Builder<'s>
    where
        'a: 's,
    {
        let resolver = self.resolver();
        Builder::new(resolver.types(), resolver.defs().options().checks)
    }

    /// Whether the dialect has the rule.
    fn has(&self, rule: Rule) -> bool {
        self.resolver().has(rule)
    }

    /// Reports an error or a warning.
    fn report(&mut self, span: Span, problem: Problem) -> Reported {
        self.decls().reporter.extend([Diagnostic::new(span, problem)]);
        Reported
    }

    /// Reports an error, and fails.
    fn error<T>(&mut self, span: Span, problem: Problem) -> Checked<T> {
        Err(self.report(span, problem))
    }

    /// Passes if the dialect has `rule`. Otherwise reports the problem, and who would accept it.
    fn permit(&mut self, rule: Rule, span: Span, problem: impl FnOnce(&Self) -> Problem) -> Checked<()> {
        if self.has(rule) {
            return Ok(());
        }
        let mut diagnostic = Diagnostic::new(span, problem(self));
        diagnostic.wording = diagnostic.wording.help("`--dialect codesys` accepts this");
        self.decls().reporter.extend([diagnostic]);
        Err(Reported)
    }

    /// Reports that a name is declared twice.
    fn report_duplicate(&mut self, second: Ident, first: Ident) {
        self.report(
            second.span,
            Problem::Duplicate { name: second.name, first_name: first.name, first: first.span },
        );
    }

    /// A type as a message names it.
    fn show(&self, ty: TypeId) -> String {
        self.resolver().types().show(ty)
    }

    /// The source text at `span`, short enough to quote in a message.
    fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.resolver().defs().sources().text(span);
        let start: String = text.chars().take_while(|&c| c != '\n').take(LONGEST).collect();
        if start.len() < text.len() { start + "…" } else { start }
    }

    /// The candidate that `name` is most likely a slip for.
    fn suggest(&self, name: Name, candidates: impl FnOnce(&Self) -> Vec<Name>) -> Option<Name> {
        // Past this many diagnostics nobody reads suggestions, and finding them takes time.
        const MOST_SUGGESTIONS: usize = 200;
        const LONGEST_NAME: usize = 200;
        let wanted = name.upper();
        if self.reporter().diagnostics().len() > MOST_SUGGESTIONS || wanted.len() > LONGEST_NAME {
            return None;
        }
        let allowed = (wanted.len() / 3).min(3);
        let near = candidates(self)
            .into_iter()
            .filter(|other| other.upper().len().abs_diff(wanted.len()) <= allowed);
        let scored = near.map(|other| (strsim::osa_distance(wanted, other.upper()), other));
        let close = scored.filter(|(distance, _)| (1..=allowed).contains(distance));
        close.min_by_key(|&(distance, other)| (distance, other.as_str())).map(|(_, other)| other)
    }
}
