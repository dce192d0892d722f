//! Warnings about programs that are legal but probably wrong. They read the trees and the checker's index.

mod flow;
mod subscripts;
mod values;
mod variables;
mod walk;

use rustc_hash::FxHashMap;

use crate::check::{Analysis, Def, Definitions, Dialect, Routine, VarId};
use crate::diagnostics::{Diagnostic, LintProblem};
use crate::source::{Origin, Span};
use crate::syntax::ast::{Expr, ExprKind, Module};
use crate::types::{TypeId, Types};

/// The warnings that are matters of taste, and need `--lint`.
pub const OPTIONAL: [&str; 3] = ["W0821", "W0822", "W0823"];

/// The warnings for a program that has no errors. `optional` adds those of [`OPTIONAL`].
pub fn run(analysis: &Analysis, modules: &[Module], optional: bool) -> Vec<Diagnostic> {
    let facts = Facts::new(analysis);
    let mut found = Vec::new();
    for routine in &facts.routines {
        flow::unreachable_code(&routine.pou.body, &mut found);
        // What is known of a generic function's values differs from one instance to the next.
        if !routine.is_template() {
            subscripts::check(&facts, &routine.pou.body, &mut found);
            values::check(&facts, &routine.pou.body, optional, &mut found);
        }
    }
    variables::unassigned_results(&facts, &mut found);
    variables::uncalled_instances(&facts, modules, &mut found);
    if optional {
        variables::unused(&facts, modules, &mut found);
        variables::outputs_written_twice(&facts, &mut found);
    }
    found.sort_by_key(|(span, _)| *span);
    found.dedup();
    found.into_iter().map(|(span, problem)| Diagnostic::new(span, problem)).collect()
}

type Findings = Vec<(Span, LintProblem)>;

/// The index, arranged for looking up a piece of the tree.
struct Facts<'r, 'a> {
    defs: &'r Definitions<'a>,
    types: &'r Types,
    /// Those of the sources, each once.
    routines: Vec<&'r Routine<'a>>,
    meanings: FxHashMap<Span, Def>,
    expression_types: FxHashMap<Span, TypeId>,
    constants: FxHashMap<Span, i128>,
    /// How many places name the variable that is declared at each span.
    use_counts: FxHashMap<Span, usize>,
}

impl<'r, 'a> Facts<'r, 'a> {
    fn new(analysis: &'r Analysis<'a>) -> Self {
        let (defs, index) = (&analysis.definitions, &analysis.index);
        let meanings: FxHashMap<_, _> = index.meanings().iter().copied().collect();
        let mut use_counts = FxHashMap::default();
        for (&span, &def) in &meanings {
            if let Def::Variable(id) = def
                && defs[id].ident.span != span
            {
                *use_counts.entry(defs[id].ident.span).or_default() += 1;
            }
        }
        let is_ours = |routine: &&Routine| {
            defs.origin(routine.pou.name.span) == Origin::Source
                && routine.is_checked
                && routine.instantiated.is_none()
                && !routine.is_external
        };
        Self {
            defs,
            types: &analysis.program.types,
            routines: defs.routines().iter().filter(is_ours).collect(),
            meanings,
            expression_types: index.types().iter().copied().collect(),
            constants: index.constants().iter().copied().collect(),
            use_counts,
        }
    }

    /// What a name, or the last name of a path, means.
    fn meaning(&self, expr: &Expr) -> Option<Def> {
        match &expr.kind {
            ExprKind::Name(_) | ExprKind::GlobalName(_) => self.meanings.get(&expr.span).copied(),
            ExprKind::Member { member, .. } => self.meanings.get(&member.span).copied(),
            _ => None,
        }
    }

    fn variable(&self, expr: &Expr) -> Option<VarId> {
        match self.meaning(expr)? {
            Def::Variable(id) => Some(id),
            _ => None,
        }
    }

    fn type_of(&self, expr: &Expr) -> Option<TypeId> {
        self.expression_types.get(&expr.span).copied()
    }

    fn constant(&self, expr: &Expr) -> Option<i128> {
        self.constants.get(&expr.span).copied()
    }

    fn use_count(&self, id: VarId) -> usize {
        self.use_counts.get(&self.defs[id].ident.span).copied().unwrap_or(0)
    }

    /// The name of the standard function that `callee` is, in capitals.
    fn standard_function(&self, callee: &Expr) -> Option<&'static str> {
        match callee.kind {
            ExprKind::Name(name) if self.meaning(callee) == Some(Def::Standard) => Some(name.upper()),
            _ => None,
        }
    }

    fn is_codesys(&self) -> bool {
        self.defs.options().dialect == Dialect::Codesys
    }
}
