//! What the machine code does not show, and the IR does: names, and the targets of dynamic calls.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Subject;
use crate::ir::{
    self, Call, ExprKind, FunctionId, GlobalId, Init, Linkage, Node, PlaceKind, Program, Run, Stmt, Value,
};
use crate::source::Span;
use crate::types::{Dimension, Kind, TypeId};

/// A program's IR, indexed by symbol.
pub struct Source<'a> {
    pub program: &'a Program,
    /// Whether a function's machine code holds nothing that its IR does not lead to.
    pub is_complete: bool,
    /// Its callers are elsewhere, with arrays of any size.
    is_library: bool,
    functions: FxHashMap<&'a str, FunctionId>,
    globals: FxHashMap<&'a str, GlobalId>,
    /// What each function's own statements name.
    uses: Vec<Uses>,
}

#[derive(Default)]
struct Uses {
    direct: Vec<FunctionId>,
    /// Every method that one of its dynamic calls may reach.
    dynamic: Vec<FunctionId>,
    globals: Vec<GlobalId>,
}

impl<'a> Source<'a> {
    pub fn new(subject: &Subject<'a>) -> Self {
        let program = subject.program;
        let functions = (0..).map(FunctionId).zip(&program.functions).filter(|(_, each)| each.body.is_some());
        let globals =
            (0..).map(GlobalId).zip(&program.globals).filter(|(_, each)| each.linkage != Linkage::Imported);
        let mut source = Self {
            program,
            functions: functions.map(|(id, function)| (&*function.symbol, id)).collect(),
            globals: globals.map(|(id, global)| (&*global.symbol, id)).collect(),
            is_complete: !subject.has_inlined_objects,
            is_library: !subject.exported.is_empty(),
            uses: Vec::new(),
        };
        let mut vtables = Vtables::new(program);
        source.uses =
            program.functions.iter().map(|function| source.uses_of(function, &mut vtables)).collect();
        source
    }

    fn uses_of(&self, function: &ir::Function, vtables: &mut Vtables<'a>) -> Uses {
        let mut uses = Uses::default();
        // An `{external}` declaration may name a function of this very program.
        uses.direct.extend(self.functions.get(&*function.symbol).filter(|_| function.body.is_none()));
        let statements = function.body.as_ref().map_or(&[][..], |body| &body.statements);
        ir::walk(statements, &mut |node| match node {
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Call(call) if call.through.is_some() => uses.dynamic.extend(vtables.targets(call)),
                ExprKind::Call(call) => uses.direct.push(call.function),
                ExprKind::Const(Value::Address { global, .. }) => uses.globals.push(*global),
                _ => {}
            },
            Node::Place(ir::Place { kind: PlaceKind::Global(global), .. }) => uses.globals.push(*global),
            _ => {}
        });
        uses
    }

    /// The function that `symbol` was compiled from.
    pub fn function(&self, symbol: &str) -> Option<FunctionId> {
        stems(symbol).find_map(|stem| self.functions.get(stem).copied())
    }

    /// The variable that `symbol` holds, or holds a part of.
    pub fn global(&self, symbol: &str) -> Option<GlobalId> {
        stems(symbol).find_map(|stem| self.globals.get(stem).copied())
    }

    /// `roots` and all that they may call, the nearest first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = FunctionId>) -> Vec<FunctionId> {
        let mut pending: VecDeque<FunctionId> = roots.into_iter().collect();
        let (mut seen, mut reached) = (FxHashSet::default(), Vec::new());
        while let Some(function) = pending.pop_front() {
            if seen.insert(function) {
                let uses = &self.uses[function.0 as usize];
                pending.extend(uses.direct.iter().chain(&uses.dynamic));
                reached.push(function);
            }
        }
        reached
    }

    /// What an indirect call in `function`'s machine code may reach. Any callee may have been inlined
    /// there, so theirs count too. That adds no depth and no cycle that the program does not have.
    pub fn dynamic_targets(&self, function: FunctionId) -> impl Iterator<Item = FunctionId> {
        self.reachable([function])
            .into_iter()
            .flat_map(|each| self.uses[each.0 as usize].dynamic.iter().copied())
    }

    /// Finds the functions that lead to a cycle. A dynamic call counts with the methods that `is_linked`.
    pub fn recursion(&self, is_linked: impl Fn(FunctionId) -> bool) -> Recursion {
        let callees = |uses: &Uses| {
            let dynamic = uses.dynamic.iter().filter(|&&method| is_linked(method));
            uses.direct.iter().chain(dynamic).copied().collect()
        };
        let callees: Vec<BTreeSet<FunctionId>> = self.uses.iter().map(callees).collect();
        let mut callers = vec![Vec::new(); callees.len()];
        for (caller, callees) in (0..).map(FunctionId).zip(&callees) {
            callees.iter().for_each(|callee| callers[callee.0 as usize].push(caller));
        }
        // Takes away the functions that call nothing, over and over.
        let mut remaining = callees;
        let mut leaves: Vec<_> = (0..)
            .map(FunctionId)
            .zip(&remaining)
            .filter(|(_, each)| each.is_empty())
            .map(|(id, _)| id)
            .collect();
        while let Some(leaf) = leaves.pop() {
            for &caller in &callers[leaf.0 as usize] {
                let callees = &mut remaining[caller.0 as usize];
                callees.remove(&leaf);
                leaves.extend(callees.is_empty().then_some(caller));
            }
        }
        Recursion(remaining.iter().map(|callees| callees.first().copied()).collect())
    }

    /// The variables that `roots` and their callees name.
    pub fn variables(&self, roots: impl IntoIterator<Item = FunctionId>) -> FxHashSet<GlobalId> {
        let reached = self.reachable(roots).into_iter();
        reached.flat_map(|each| self.uses[each.0 as usize].globals.iter().copied()).collect()
    }

    /// The most that copies of `ARRAY[*]` parameters can add to `function`'s frame, if it makes any
    /// and the program has arrays that they could be copies of.
    pub fn copied_array_bound(&self, function: FunctionId) -> Option<u64> {
        let types = &self.program.types;
        let mut copies = Vec::new();
        for body in self
            .reachable([function])
            .into_iter()
            .filter_map(|each| self.program.function(each).body.as_ref())
        {
            let inputs = body
                .copied_arrays
                .iter()
                .filter_map(|local| types.as_open_array(body.locals[local.0 as usize].ty));
            copies.extend(inputs.map(|(element, _)| self.array_sizes(element).next()));

            let (mut temporaries, mut has_loop) = (Vec::new(), false);
            ir::walk(&body.statements, &mut |node| match node {
                Node::Expr(ir::Expr { ty, kind: ExprKind::Allocate(_) }) => temporaries.push(*ty),
                Node::Stmt(Stmt::Loop { .. } | Stmt::For(_)) => has_loop = true,
                _ => {}
            });
            // In a loop, a temporary takes new room each time that it meets a larger array.
            copies.extend(temporaries.into_iter().map(|pointer| {
                let Kind::Reference { target, .. } = *types.kind(pointer) else { return None };
                self.array_sizes(target)
                    .take(if has_loop { usize::MAX } else { 1 })
                    .reduce(u64::saturating_add)
            }));
        }
        copies.into_iter().reduce(|sum, size| Some(sum?.saturating_add(size?)))?.filter(|_| !self.is_library)
    }

    /// The room on the stack for each size of the program's arrays of `wanted`, the largest first.
    fn array_sizes(&self, wanted: TypeId) -> impl Iterator<Item = u64> {
        const ALIGNMENT: u64 = 16;
        let types = &self.program.types;
        let largest_below = move |limit: u64| {
            let largest = types.largest(|kind| {
                matches!(kind, Kind::Array { element, dimensions }
                    if types.same(*element, wanted) && Dimension::count(dimensions).saturating_mul(types.size(wanted)) < limit)
            });
            (largest > 0).then_some(largest)
        };
        std::iter::successors(largest_below(u64::MAX), move |&size| largest_below(size))
            .map(|size| size.next_multiple_of(ALIGNMENT))
    }

    /// Whether the sources declare the function, and leave its code to something else.
    pub fn is_external(&self, id: FunctionId) -> bool {
        let function = self.program.function(id);
        function.linkage == Linkage::Imported
            && function.span != Span::default()
            && !self.functions.contains_key(&*function.symbol)
    }
}

/// For each function that leads to a cycle of calls, a callee that does too.
pub struct Recursion(Vec<Option<FunctionId>>);

impl Recursion {
    pub fn cycle_from(&self, function: FunctionId) -> Option<Vec<FunctionId>> {
        let (mut path, mut seen, mut next) = (Vec::new(), FxHashSet::default(), function);
        while seen.insert(next) {
            path.push(next);
            next = self.0[next.0 as usize]?;
        }
        Some(path.split_off(path.iter().position(|&each| each == next)?))
    }
}

/// The symbol, and then what is left of it without each suffix: the optimiser names a specialised
/// function or a split variable `name.1`.
fn stems(symbol: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(symbol), |symbol| Some(symbol.rsplit_once('.')?.0))
}

/// The program's vtables, known by their symbols: `Class.class` and `Class.Interface`.
struct Vtables<'a> {
    program: &'a Program,
    /// The cells of each constant table that holds an address.
    tables: Vec<(GlobalId, Vec<Option<&'a Value>>)>,
    /// For each class's vtable, those of the classes that extend it directly.
    derived: FxHashMap<GlobalId, Vec<usize>>,
    by_symbol: FxHashMap<&'a str, usize>,
    known: FxHashMap<(TypeId, usize), Vec<FunctionId>>,
}

impl<'a> Vtables<'a> {
    fn new(program: &'a Program) -> Self {
        let mut vtables = Self {
            program,
            tables: Vec::new(),
            derived: FxHashMap::default(),
            by_symbol: FxHashMap::default(),
            known: FxHashMap::default(),
        };
        for (id, global) in (0..).map(GlobalId).zip(&program.globals).filter(|(_, each)| each.name.is_none())
        {
            let Init::Array(runs) = &global.initial else { continue };
            let Some(cells) = cells(runs) else { continue };
            if let (true, Some(Some(Value::Address { global: base, .. }))) =
                (global.symbol.ends_with(".class"), cells.first())
            {
                vtables.derived.entry(*base).or_default().push(vtables.tables.len());
            }
            vtables.by_symbol.insert(&global.symbol, vtables.tables.len());
            vtables.tables.push((id, cells));
        }
        vtables
    }

    /// The methods that a dynamic call may reach.
    fn targets(&mut self, call: &Call) -> Vec<FunctionId> {
        let Some((receiver, cell)) = self.receiver_and_cell(call) else { return self.methods_like(call) };
        if !self.known.contains_key(&(receiver, cell)) {
            let Some(tables) = self.tables_for(receiver) else { return self.methods_like(call) };
            let methods = tables.into_iter().filter_map(|table| method(*self.tables[table].1.get(cell)?));
            self.known.insert((receiver, cell), methods.collect());
        }
        self.known[&(receiver, cell)].clone()
    }

    /// The receiver's declared type, and the index of the vtable's cell that the call reads.
    fn receiver_and_cell(&self, call: &Call) -> Option<(TypeId, usize)> {
        let (address, types) = (call.through.as_ref()?, &self.program.types);
        let PlaceKind::Element { index, .. } = &address.as_place()?.kind else { return None };
        let mut receiver = None;
        Node::Expr(address).walk(&mut |node| {
            let Node::Expr(expr) = node else { return };
            receiver = receiver.or(match *types.base_kind(expr.ty) {
                Kind::Interface(_) => Some(expr.ty),
                Kind::Reference { target, .. } if types.is_block(target) => Some(target),
                _ => None,
            });
        });
        Some((types.canonical(receiver?), usize::try_from(index.as_int()?).ok()?))
    }

    /// The vtables that a receiver of this type may have.
    fn tables_for(&self, receiver: TypeId) -> Option<Vec<usize>> {
        let symbol = self.program.types.name(receiver)?.symbol();
        if matches!(self.program.types.kind(receiver), Kind::Interface(_)) {
            let serves = |&table: &usize| {
                let table = &self.program.global(self.tables[table].0).symbol;
                table.rsplit_once('.').is_some_and(|(_, interface)| interface == symbol)
            };
            return Some((0..self.tables.len()).filter(serves).collect());
        }
        let own = self.by_symbol.get(&*format!("{symbol}.class"));
        // A block of the standard library has its name under another prefix.
        let own =
            own.or_else(|| self.by_symbol.get(&*format!("ferrule.{}.class", symbol.strip_prefix("st_")?)));
        let mut tables = vec![*own?];
        let mut next = 0;
        while let Some(&table) = tables.get(next) {
            tables.extend(self.derived.get(&self.tables[table].0).into_iter().flatten());
            next += 1;
        }
        Some(tables)
    }

    /// For a call of any other form: every method in any table that has as many parameters.
    fn methods_like(&self, call: &Call) -> Vec<FunctionId> {
        let count = |id| self.program.function(id).parameters.len();
        let methods = self.tables.iter().flat_map(|(_, cells)| cells).filter_map(|&cell| method(cell));
        methods.filter(|&each| count(each) == count(call.function)).collect()
    }
}

/// The elements of a table, which are written out one by one. A null is `None`.
fn cells(runs: &[Run]) -> Option<Vec<Option<&Value>>> {
    let cell = |run| match run {
        &Run::Same(Init::Value(ref value), 1) => Some(Some(value)),
        Run::Same(Init::Zero, 1) => Some(None),
        _ => None,
    };
    runs.iter().map(cell).collect()
}

fn method(cell: Option<&Value>) -> Option<FunctionId> {
    if let Some(Value::Function(function)) = cell { Some(*function) } else { None }
}
