//! From syntax trees to the typed IR: names, types, constants and every rule of the language.
//!
//! Declarations are resolved on demand, so their order never matters, and of included files and the
//! library only what is used is looked at. Bodies are checked from a queue.

mod build;
mod calls;
mod constant;
mod declarations;
mod demand;
mod dialect;
mod expressions;
mod frame;
mod objects;
mod output;
mod standard;
mod statements;
mod vendor;

use std::cell::Cell;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{CheckProblem as Problem, Diagnostic};
use crate::ir::{self, GlobalId, Init};
use crate::source::{Name, Sources, Span};
use crate::syntax::ast;
use crate::types::{Target, TypeId, Types};
use declarations::{Block, DeclId, Image, Routine, RoutineId, Symbols, TypeFacts, Variable};
pub use dialect::Dialect;
use dialect::Rule;
use frame::Frame;

/// The names and texts of the standard library's files, to be added with `Origin::Library`.
pub const LIBRARY: &[(&str, &str)] = &[
    ("<library>/latches.st", include_str!("library/latches.st")),
    ("<library>/counters.st", include_str!("library/counters.st")),
    ("<library>/timers.st", include_str!("library/timers.st")),
    ("<library>/codesys.st", include_str!("library/codesys.st")),
];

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
pub fn check(sources: &Sources, modules: &[ast::Module], options: Options) -> (ir::Program, Vec<Diagnostic>) {
    let mut checker = Checker::new(sources, options);
    checker.eno.is_read = modules.iter().any(|module| module.reads_eno);
    checker.collect(modules);
    checker.check_declarations();
    let result = checker.finish();
    CURRENT_SPAN.set(None);
    result
}

thread_local! {
    static CURRENT_SPAN: Cell<Option<Span>> = const { Cell::new(None) };
}

/// What this thread is checking, for the report of a panic.
pub fn current_span() -> Option<Span> {
    CURRENT_SPAN.get()
}

/// Proof that a mistake was reported. Whatever depends on it fails without a word.
#[derive(Clone, Copy, Debug)]
struct Reported;

type Checked<T> = Result<T, Reported>;

/// The values if all are sound. Unlike `collect` it runs every check, so that each can report.
fn all<T>(results: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut failed = false;
    let values =
        results.into_iter().filter_map(|result| result.inspect_err(|_| failed = true).ok()).collect();
    if failed { Err(Reported) } else { Ok(values) }
}

struct Checker<'a> {
    sources: &'a Sources,
    options: Options,
    diagnostics: Vec<Diagnostic>,

    symbols: Symbols<'a>,
    variables: Vec<Variable<'a>>,
    routines: Vec<Routine<'a>>,
    /// Function blocks, classes, programs and interfaces, by canonical type.
    blocks: FxHashMap<TypeId, Block<'a>>,
    facts: TypeFacts<'a>,
    image: Image,
    /// The values of the globals that never change.
    constants: FxHashMap<GlobalId, Init>,
    program_instances: FxHashMap<DeclId, GlobalId>,
    /// Of generic functions, by their types.
    instances: FxHashMap<(DeclId, Vec<TypeId>), RoutineId>,
    has_endless_instances: bool,
    clock: Option<GlobalId>,
    no_interfaces: Option<GlobalId>,
    loose_addresses: vendor::LooseAddresses,
    /// `__SYSTEM.AnyType`, once it is used.
    any_type: Option<TypeId>,
    library_qualifiers: FxHashSet<Name>,
    goals: demand::Goals,
    unchecked_bodies: VecDeque<RoutineId>,
    frame: Frame,

    types: Types,
    globals: Vec<ir::Global>,
    functions: Vec<ir::Function>,
    startup: objects::Startup,
    /// Data of the compiler's own that all objects share, by symbol.
    shared: FxHashMap<String, GlobalId>,
    eno: objects::EnoTracking,
    constant_inputs: calls::ConstantInputs,
}

impl<'a> Checker<'a> {
    fn new(sources: &'a Sources, options: Options) -> Self {
        Self {
            sources,
            options,
            diagnostics: Vec::new(),
            symbols: Symbols::new(),
            variables: Vec::new(),
            routines: Vec::new(),
            blocks: FxHashMap::default(),
            facts: TypeFacts::default(),
            image: Image::default(),
            constants: FxHashMap::default(),
            program_instances: FxHashMap::default(),
            instances: FxHashMap::default(),
            has_endless_instances: false,
            clock: None,
            no_interfaces: None,
            loose_addresses: FxHashMap::default(),
            any_type: None,
            library_qualifiers: FxHashSet::default(),
            goals: demand::Goals::default(),
            unchecked_bodies: VecDeque::new(),
            frame: Frame::default(),
            types: Types::new(options.target),
            globals: Vec::new(),
            functions: Vec::new(),
            startup: objects::Startup::default(),
            shared: FxHashMap::default(),
            eno: objects::EnoTracking::default(),
            constant_inputs: calls::ConstantInputs::default(),
        }
    }

    fn report(&mut self, span: Span, problem: Problem) -> Reported {
        self.diagnostics.push(Diagnostic::new(span, problem));
        Reported
    }

    fn error<T>(&mut self, span: Span, problem: Problem) -> Checked<T> {
        Err(self.report(span, problem))
    }

    fn has(&self, rule: Rule) -> bool {
        self.options.dialect.has(rule)
    }

    /// Passes if the dialect has `rule`. Otherwise reports the problem, and who would accept it.
    fn permit(&mut self, rule: Rule, span: Span, problem: impl FnOnce(&Self) -> Problem) -> Checked<()> {
        if self.has(rule) {
            return Ok(());
        }
        let mut diagnostic = Diagnostic::new(span, problem(self));
        diagnostic.wording = diagnostic.wording.help("`--dialect codesys` accepts this");
        self.diagnostics.push(diagnostic);
        Err(Reported)
    }

    fn checks(&self, level: Checks) -> bool {
        self.options.checks >= level
    }

    fn show(&self, ty: TypeId) -> String {
        const LONGEST: usize = 120;
        let mut text = self.types.display(ty);
        if text.len() > LONGEST && self.types.name(ty).is_none() {
            text.replace_range(LONGEST.., "…");
        }
        text
    }

    /// The source text at `span`, short enough to quote in a message.
    fn quote(&self, span: Span) -> String {
        const LONGEST: usize = 40;
        let text = self.sources.text(span);
        let start: String = text.chars().take_while(|&c| c != '\n').take(LONGEST).collect();
        if start.len() < text.len() { start + "…" } else { start }
    }
}
