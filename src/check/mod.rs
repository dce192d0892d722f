//! From syntax trees to the typed IR: names, types, constants and every rule of the language.
//!
//! | Part | Owns | Is changed by |
//! |---|---|---|
//! | [`Definitions`] | Symbols, variables, routines and blocks | [`Declarations`], as queries resolve them on demand |
//! | [`Resolver`] | Nothing: it says what a name means | Nobody |
//! | `Body` | One function's locals, temporaries and open loops | Itself |
//! | [`ProgramBuilder`] | The globals and functions made so far | Any context |
//! | [`Index`] | What each name means, and each expression's type | Any context, through one method |
//! | [`Tables`] | The entry point, start-up order, tasks, RETAIN paths and fingerprints | Itself, at the end |

mod body;
mod call_sites;
mod context;
mod definitions;
mod dialect;
mod index;
mod program;
mod reporter;
mod resolver;
mod tables;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use crate::diagnostics::CheckProblem as Problem;
use crate::diagnostics::Diagnostic;
use crate::ir;
pub use crate::ir::Checks;
use crate::source::{Sources, Span};
use crate::syntax::ast;
use crate::types::{Target, Types};
pub use body::standard;
pub use call_sites::call_site;
use context::{Context, Declarations};
pub use definitions::{
    Block, DeclId, DeclKind, Definitions, Env, NamespaceId, Routine, RoutineId, ScopeId, Space, Storage,
    VarId, Variable,
};
pub use dialect::Dialect;
use dialect::Rule;
pub use index::{Def, Index};
use program::{Parts, ProgramBuilder, Stage};
use reporter::{Checked, Reported, Reporter, all};
pub use resolver::Resolver;
use tables::Tables;

/// Sources that hold the standard library, to which a program's own files are then added.
pub fn library() -> Sources {
    let mut sources = Sources::default();
    sources.add_library("latches.st", include_str!("library/latches.st"), false);
    sources.add_library("counters.st", include_str!("library/counters.st"), false);
    sources.add_library("timers.st", include_str!("library/timers.st"), false);
    sources.add_library("codesys.st", include_str!("library/codesys.st"), true);
    sources.add_library("codesys_blocks.st", include_str!("library/codesys_blocks.st"), true);
    sources
}

/// The dialect, the target and all else that decides what a program's text means.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub target: Target,
    pub dialect: Dialect,
    pub checks: Checks,
    /// Makes the tests the entry point. Otherwise they are checked and left out.
    pub tests: bool,
}

/// All that checking finds out. It borrows the sources and their trees, and can be dropped.
pub struct Analysis<'a> {
    /// May be compiled only if neither this stage nor the parser reported an error.
    pub program: ir::Program,
    pub definitions: Definitions<'a>,
    pub index: Index,
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks a whole program; `modules` holds one tree for each file of `sources`, in order.
pub fn check<'a>(sources: &'a Sources, modules: &'a [ast::Module], options: Options) -> Analysis<'a> {
    let (mut types, mut definitions) = (Types::new(options.target), Definitions::new(sources, options));
    let mut program = ProgramBuilder::new(modules.iter().any(|module| module.reads_eno));
    let (mut reporter, mut index) = (Reporter::default(), Index::default());
    let mut cx = Declarations {
        types: &mut types,
        defs: &mut definitions,
        program: &mut program,
        reporter: &mut reporter,
        index: &mut index,
        env: Env::default(),
    };
    cx.collect(modules);
    cx.check_declarations();
    let parts = Tables::new(cx).finish();
    CURRENT_SPAN.set(None);
    let program = program.finish(types, &definitions, parts);
    Analysis { program, definitions, index, diagnostics: reporter.finish(sources) }
}

thread_local! {
    static CURRENT_SPAN: Cell<Option<Span>> = const { Cell::new(None) };
}

/// What this thread is checking, for the report of a panic.
pub fn current_span() -> Option<Span> {
    CURRENT_SPAN.get()
}
