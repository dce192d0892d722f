//! Warnings that follow from all the uses of a variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Facts, Findings, walk};
use crate::check::{Def, VarId, Variable};
use crate::diagnostics::LintProblem;
use crate::source::{Name, Origin, Span};
use crate::syntax::ast::{Access, Address, Area, Expr, ExprKind, Item, Location, Module, PouKind};
use crate::syntax::ast::{Section, StmtKind};

pub fn unassigned_results(facts: &Facts, found: &mut Findings) {
    let mut valued = None;
    for routine in &facts.routines {
        let Some(result) = routine.result else { continue };
        let is_void = facts.defs[result].ty.is_none_or(|ty| facts.types.size(ty) == 0);
        // An empty body is a stub or a default on purpose.
        let is_stub = routine.pou.body.is_empty();
        // As in C, a `main` that says nothing has succeeded.
        let is_main = routine.name.eq_ignore_ascii_case("main");
        if is_stub || is_main || is_void || facts.use_count(result) > 0 {
            continue;
        }
        // CODESYS gives a new function or method a result type, whether or not its author wants one.
        let name = routine.pou.name;
        let is_ignored = facts.is_codesys()
            && routine.pou.kind != PouKind::Getter
            && !valued.get_or_insert_with(|| called_for_their_value(facts)).contains(&name.span);
        if !is_ignored {
            found.push((name.span, LintProblem::UnassignedResult { name: name.name }));
        }
    }
}

/// Where the functions and methods are declared whose result some call uses.
fn called_for_their_value(facts: &Facts) -> FxHashSet<Span> {
    let (mut discarded, mut valued) = (FxHashSet::default(), FxHashSet::default());
    for routine in &facts.routines {
        walk::statements(&routine.pou.body, &mut |statement| {
            if let StmtKind::Expr(call) = &statement.kind {
                discarded.insert(call.span);
            }
        });
        walk::expressions(&routine.pou.body, &mut |expr| match &expr.kind {
            ExprKind::Call { callee, .. } if !discarded.contains(&expr.span) => {
                valued.extend(match facts.meaning(callee) {
                    Some(Def::Declaration(id)) => Some(facts.defs[id].ident.span),
                    Some(Def::Routine(id)) => Some(facts.defs[id].pou.name.span),
                    _ => None,
                });
            }
            _ => {}
        });
    }
    valued
}

/// The blocks with code that is not checked here, in an included file or in what a project leaves out.
fn continued_elsewhere(facts: &Facts, modules: &[Module]) -> FxHashSet<Name> {
    fn collect(module: &Module, names: &mut FxHashSet<Name>) {
        for item in &module.items {
            match item {
                Item::Namespace(namespace) => collect(&namespace.module, names),
                Item::Detached { owner, .. } => names.extend([owner.name]),
                Item::Pou(pou) => names.extend(pou.extends.iter().flatten().map(|part| part.name)),
                _ => {}
            }
        }
    }
    let mut names = FxHashSet::default();
    for routine in facts.defs.routines().iter().filter(|it| !it.is_checked && !it.pou.body.is_empty()) {
        names.extend(routine.env.block.and_then(|ty| facts.defs.block(ty)).map(|block| block.pou.name.name));
    }
    for ((id, file), module) in facts.defs.sources().iter().zip(modules) {
        if file.origin == Origin::Included
            || facts.defs.is_in_unused_file(Span { file: id, ..Span::default() }, modules)
        {
            collect(module, &mut names);
        }
    }
    names
}

/// Whether it is a unit's own variable, and all the code that could use it has been checked.
fn has_only_known_uses(facts: &Facts, variable: &Variable, continued: &FxHashSet<Name>) -> bool {
    let owner = variable.env.block.and_then(|ty| facts.defs.block(ty)).map(|block| block.pou);
    matches!(variable.section, Section::Var | Section::Temp | Section::Static | Section::Instance)
        && variable.env.routine.is_none_or(|routine| facts.defs[routine].is_checked)
        && variable.access != Some(Access::Public)
        && facts.defs.origin(variable.ident.span) == Origin::Source
        && owner.is_none_or(|pou| !pou.is_abstract && !continued.contains(&pou.name.name))
}

pub fn uncalled_instances(facts: &Facts, modules: &[Module], found: &mut Findings) {
    // For each instance: how often one of its variables is named, and the first output among them.
    let mut accesses: FxHashMap<VarId, (usize, Option<Span>)> = FxHashMap::default();
    for routine in &facts.routines {
        walk::expressions(&routine.pou.body, &mut |expr| {
            if let ExprKind::Member { base, .. } = &expr.kind
                && let Some((instance, member)) = facts.variable(base).zip(facts.variable(expr))
            {
                let (count, output) = accesses.entry(instance).or_default();
                *count += 1;
                if facts.defs[member].section == Section::Output && facts.defs[member].initial.is_none() {
                    output.get_or_insert(expr.span);
                }
            }
        });
    }
    let continued = continued_elsewhere(facts, modules);
    for (id, (count, output)) in accesses {
        let variable = &facts.defs[id];
        let Some((ty, read)) = variable.ty.zip(output) else { continue };
        // A method such as `FB_init` can set outputs with no call in sight.
        let has_only_a_body = facts.defs.block(ty).is_some_and(|block| !block.pou.body.is_empty())
            && facts.defs.lineage(ty).all(|block| block.methods.is_empty());
        if has_only_a_body
            && variable.env.routine.is_none()
            && count == facts.use_count(id)
            && has_only_known_uses(facts, variable, &continued)
        {
            found.push((variable.ident.span, LintProblem::NeverCalled { name: variable.ident.name, read }));
        }
    }
}

pub fn unused(facts: &Facts, modules: &[Module], found: &mut Findings) {
    let continued = continued_elsewhere(facts, modules);
    for (id, variable) in facts.defs.variables().iter().enumerate() {
        let routine = variable.env.routine.map(|routine| &facts.defs[routine]);
        let is_result = routine.is_some_and(|routine| routine.pou.name.span == variable.ident.span);
        if facts.use_count(VarId(id)) == 0
            && !is_result
            && variable.written.is_some()
            && variable.location.is_none()
            && !variable.ident.name.as_str().starts_with('_')
            && has_only_known_uses(facts, variable, &continued)
        {
            found.push((variable.ident.span, LintProblem::Unused { name: variable.ident.name }));
        }
    }
}

/// The branches of one `IF` or `CASE` count as one place.
pub fn outputs_written_twice(facts: &Facts, found: &mut Findings) {
    let mut first_writes = FxHashMap::default();
    let mut statements: Vec<_> = facts
        .routines
        .iter()
        .filter(|routine| routine.pou.kind != PouKind::Test)
        .flat_map(|routine| &routine.pou.body)
        .collect();
    statements.sort_by_key(|statement| statement.span);
    for statement in statements {
        for target in walk::targets(std::slice::from_ref(statement)) {
            let Some(address) = output_address(facts, target) else { continue };
            let key = (address.width.map(|width| width as u8), &address.numbers);
            let first = *first_writes.entry(key).or_insert(target.span);
            if !statement.span.contains(first) {
                found.push((target.span, LintProblem::WrittenTwice { first }));
            }
        }
    }
}

/// The `%Q` address that the expression is, or that its variable is declared at.
fn output_address<'t>(facts: &'t Facts, target: &'t Expr) -> Option<&'t Address> {
    let address = match &target.kind {
        ExprKind::Address(address) => &**address,
        _ => match facts.defs[facts.defs.global_behind(facts.types, facts.variable(target)?)].location? {
            Location::Address(address) => address,
            Location::Alias(_) => return None,
        },
    };
    (address.area == Some(Area::Output) && !address.numbers.is_empty()).then_some(address)
}
