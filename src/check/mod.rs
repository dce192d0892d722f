//! From syntax trees to the typed IR: names, types, constants and every rule of the language.

mod dialect;

use crate::diagnostics::Diagnostic;
use crate::ir;
use crate::source::{Sources, Span};
use crate::syntax::ast;
use crate::types::{Target, Types};
pub use dialect::Dialect;

/// The names and texts of the standard library's files, to be added with `Origin::Library`.
pub const LIBRARY: &[(&str, &str)] = &[];

/// Which faults are looked for at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Checks {
    None,
    Default,
    /// Integer overflow as well.
    All,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub target: Target,
    pub dialect: Dialect,
    pub checks: Checks,
    /// Makes the tests the entry point. Otherwise they are checked and left out.
    pub tests: bool,
}

/// Checks a whole program; `modules` holds one tree for each file of `sources`, in order.
/// The result may be compiled only if neither this stage nor the parser reported an error.
pub fn check(
    _sources: &Sources,
    _modules: &[ast::Module],
    options: Options,
) -> (ir::Program, Vec<Diagnostic>) {
    let program = ir::Program {
        types: Types::new(options.target),
        globals: Vec::new(),
        functions: Vec::new(),
        constructors: Vec::new(),
        declarations: Vec::new(),
        entry: ir::Entry::None { programs: Vec::new() },
        tests: Vec::new(),
    };
    (program, Vec::new())
}

/// What this thread is checking, for the report of a panic.
pub fn current_span() -> Option<Span> {
    None
}
