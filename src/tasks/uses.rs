//! Which memory each task reads and writes.
//!
//! This is a points-to analysis that ignores the order of statements, and tells members, elements
//! and calling contexts apart. A function is looked at once for each task and each set of addresses
//! that it is given, so two instances of a block never get mixed up. All contexts are walked again
//! until no stored address has a new target.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::memory::{Memory, Targets};
use super::region::{Base, ContextId, Region};
use super::variables::{Area, Part, holds_variables, parts_at};
use crate::ir::{
    BinaryOp, Call, Expr, ExprKind, Function, FunctionId, Init, LocalId, Passing, Place, PlaceKind, Program,
    Run, Stmt, Value,
};
use crate::source::{FileId, Origin, Sources, Span};
use crate::types::{Scalar, TypeId};

/// Past this many, the further calls of a function from one task share a context.
const MOST_CONTEXTS: usize = 100_000;
/// Each round follows every chain of addresses at least one link further.
const MOST_ROUNDS: usize = 32;

/// A read or a write of a global.
#[derive(Clone, Copy)]
pub struct Access {
    pub region: Region,
    pub ty: TypeId,
    pub is_write: bool,
    pub bits: Bits,
    /// It is in a loop, or in a function that a loop calls.
    pub repeats: bool,
    pub statement: Span,
    /// The statement, or for one in the library the call that leads there.
    pub span: Span,
}

/// How much of an integer an access is meant for. The machine reads and writes all of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bits {
    All,
    Mask(u64),
    Unknown,
}

#[derive(Default)]
pub struct TaskUses {
    pub accesses: Vec<Access>,
    /// The instances whose bodies or methods it calls.
    pub called: BTreeSet<Region>,
}

pub struct Uses {
    pub by_task: Vec<TaskUses>,
    pub files: BTreeSet<FileId>,
}

#[derive(Clone, Copy)]
struct Context {
    function: FunctionId,
    /// `None` at start-up.
    task: Option<usize>,
    /// The first call that was found to lead here, outside the library.
    site: Span,
    repeats: bool,
}

/// A method or a body, as all that override it share it: its name after the block's, and its parameters.
type Slot = (String, Vec<u8>);

struct Analysis<'p> {
    program: &'p Program,
    sources: &'p Sources,
    memory: Memory<'p>,
    methods: FxHashMap<(TypeId, Slot), FunctionId>,
    contexts: Vec<Context>,
    known: FxHashMap<(FunctionId, Option<usize>, Vec<Targets>), ContextId>,
    by_task: Vec<TaskUses>,

    current: ContextId,
    statement: Span,
    repeats: bool,
}

pub fn find(program: &Program, sources: &Sources) -> Uses {
    let methods = program
        .functions
        .iter()
        .zip(0..)
        .filter_map(|(function, id)| Some((slot_of(program, function)?, FunctionId(id))));
    let starts = start_up_functions(program).map(|function| (function, None));
    let runs = program.tasks.iter().enumerate().map(|(index, task)| (task.run, Some(index)));
    let root = |(function, task)| Context { function, task, site: Span::default(), repeats: false };
    let mut analysis = Analysis {
        program,
        sources,
        memory: Memory::new(program),
        methods: methods.collect(),
        contexts: starts.chain(runs).map(root).collect(),
        known: FxHashMap::default(),
        by_task: Vec::new(),
        current: ContextId(0),
        statement: Span::default(),
        repeats: false,
    };
    for _ in 0..MOST_ROUNDS {
        if !analysis.walk_all() {
            break;
        }
    }
    let run = analysis.contexts.iter().filter(|context| context.task.is_some());
    let written =
        run.map(|context| program.function(context.function)).filter(|function| function.is_written);
    Uses { files: written.map(|function| function.span.file).collect(), by_task: analysis.by_task }
}

/// The constructors, and the functions in the list nodes that those hand to the runtime.
fn start_up_functions(program: &Program) -> impl Iterator<Item = FunctionId> {
    let nodes = program.globals.iter().filter(|global| global.name.is_none() && !global.constant);
    let cells = nodes.flat_map(|node| match &node.initial {
        Init::Array(cells) => &cells[..],
        _ => &[],
    });
    let listed = cells.filter_map(|cell| match cell {
        &Run::Same(Init::Value(Value::Function(function)), _) => Some(function),
        _ => None,
    });
    program.constructors.iter().copied().chain(listed)
}

fn slot_of(program: &Program, function: &Function) -> Option<(TypeId, Slot)> {
    let owner = function.parameters.iter().find(|parameter| parameter.passing == Passing::This)?.ty;
    let name = function.name.strip_prefix(&program.types.display(owner))?.to_uppercase();
    // A property's two accessors have one name.
    let passing = function.parameters.iter().map(|parameter| parameter.passing as u8).collect();
    Some((program.types.canonical(owner), (name, passing)))
}

impl<'p> Analysis<'p> {
    /// Returns whether another round could find more.
    fn walk_all(&mut self) -> bool {
        self.memory.has_grown = false;
        self.by_task = self.program.tasks.iter().map(|_| TaskUses::default()).collect();
        let mut index = 0;
        while let Some(&context) = self.contexts.get(index) {
            (self.current, self.statement, self.repeats) = (ContextId(index), context.site, context.repeats);
            if let Some(body) = &self.program.function(context.function).body {
                self.statements(&body.statements);
            }
            index += 1;
        }
        self.memory.has_grown
    }

    fn context(&self) -> Context {
        self.contexts[self.current.0]
    }

    fn shown_span(&self) -> Span {
        let is_library = self.sources.file(self.statement.file).origin == Origin::Library;
        if is_library { self.context().site } else { self.statement }
    }

    fn type_of(&self, base: Base) -> TypeId {
        match base {
            Base::Global(global) => self.program.global(global).ty,
            Base::Local(context, local) => {
                let body = self.program.function(self.contexts[context.0].function).body.as_ref();
                body.and_then(|body| body.locals.get(local as usize)).map_or(TypeId::VOID, |local| local.ty)
            }
        }
    }

    fn parts(&self, region: Region) -> impl Iterator<Item = Part> + use<'p> {
        parts_at(&self.program.types, self.type_of(region.base), region.offset)
    }

    fn record(&mut self, regions: &Targets, ty: TypeId, is_write: bool, bits: Bits) {
        let (Some(task), span) = (self.context().task, self.shown_span()) else { return };
        for &region in regions {
            let Base::Global(id) = region.base else { continue };
            let global = self.program.global(id);
            if !global.constant && (global.name.is_some() || Area::of(self.program, id).is_some()) {
                let (repeats, statement) = (self.repeats, self.statement);
                self.by_task[task].accesses.push(Access {
                    region,
                    ty,
                    is_write,
                    bits,
                    repeats,
                    statement,
                    span,
                });
            }
        }
    }

    /// Records a read or a write of the place, and returns where it may lie.
    fn access(&mut self, place: &'p Place, is_write: bool) -> Targets {
        let types = &self.program.types;
        let (mut whole, mut bits) = (place, Bits::All);
        for inner in place.outwards().take_while(|inner| inner.is_part()) {
            if let PlaceKind::Part { base, shift } = &inner.kind {
                let width = if inner.ty == TypeId::BOOL { 1 } else { 8 * types.size(inner.ty).clamp(1, 8) };
                bits = match (bits, shift.as_int()) {
                    (Bits::All, Some(shift @ 0..64)) => Bits::Mask(u64::MAX >> (64 - width) << shift),
                    _ => Bits::Unknown,
                };
                whole = base;
            }
        }
        let regions =
            self.regions(place).into_iter().map(|region| region.part(0, types.size(whole.ty))).collect();
        self.record(&regions, whole.ty, is_write, bits);
        regions
    }

    /// A region's size is all that is known to lie there, which for an `ARRAY[*]` is more than its type says.
    fn regions(&mut self, place: &'p Place) -> Targets {
        let types = &self.program.types;
        let size = types.size(place.ty);
        let found: Targets = match &place.kind {
            &PlaceKind::Global(global) => [Region::exact(Base::Global(global), 0, size)].into(),
            &PlaceKind::Local(local) => {
                let own = Region::exact(Base::local(self.current, local), 0, size);
                let parameter =
                    self.program.function(self.context().function).parameters.get(local.0 as usize);
                match parameter {
                    Some(parameter) if parameter.passing != Passing::Value => self.memory.load(own),
                    _ => [own].into(),
                }
            }
            PlaceKind::Deref { pointer, .. } => self.value(pointer),
            PlaceKind::Member { base, index } => {
                let offset = types.members(base.ty).get(*index as usize).map_or(0, |member| member.offset);
                self.regions(base).into_iter().map(|region| region.part(offset, size)).collect()
            }
            PlaceKind::Overlay { base, offset } => {
                self.regions(base).into_iter().map(|region| region.part(*offset, size)).collect()
            }
            PlaceKind::Element { base, index, stride } => {
                let regions = self.regions(base);
                self.value(index);
                let element = |region: Region| match index.as_int() {
                    Some(index) => region.part((index as u64).saturating_mul(*stride), *stride),
                    None => region.any_element(*stride),
                };
                regions.into_iter().map(element).collect()
            }
            PlaceKind::Part { base, shift } => {
                self.value(shift);
                self.regions(base)
            }
            PlaceKind::After { statements, place } => {
                self.statements(statements);
                self.regions(place)
            }
        };
        // Dropping what lies outside its variable keeps the number of regions finite.
        found.into_iter().filter(|region| region.offset < types.size(self.type_of(region.base))).collect()
    }

    fn statements(&mut self, statements: &'p [Stmt]) {
        for statement in statements {
            match statement {
                Stmt::At(span) => self.statement = *span,
                Stmt::Assign(place, value) => self.assign(place, value),
                Stmt::Initialize(place, init) => {
                    for region in self.access(place, true) {
                        self.memory.initialize(region, place.ty, init);
                    }
                }
                Stmt::Evaluate(value) | Stmt::FailTest(_, value) => self.evaluate([value]),
                Stmt::Print(values) | Stmt::Fault(_, values) => self.evaluate(values),
                Stmt::If { branches, otherwise } => {
                    let heading = self.statement;
                    for (condition, body) in branches {
                        self.statement = heading;
                        self.value(condition);
                        self.statements(body);
                    }
                    self.statements(otherwise);
                }
                Stmt::Case { selector, arms, otherwise } => {
                    self.value(selector);
                    arms.iter().for_each(|arm| self.statements(&arm.body));
                    self.statements(otherwise);
                }
                Stmt::Loop { body, next } => self.repeat(&[body, next]),
                Stmt::For(counted) => {
                    self.evaluate([&counted.start, &counted.limit, &counted.step]);
                    let outer = std::mem::replace(&mut self.repeats, true);
                    self.access(&counted.control, true);
                    self.repeats = outer;
                    self.repeat(&[&counted.body]);
                }
                Stmt::Exit | Stmt::Continue | Stmt::Return => {}
            }
        }
    }

    fn repeat(&mut self, bodies: &[&'p [Stmt]]) {
        let outer = std::mem::replace(&mut self.repeats, true);
        bodies.iter().for_each(|body| self.statements(body));
        self.repeats = outer;
    }

    fn assign(&mut self, place: &'p Place, value: &'p Expr) {
        let holders = self.access(place, true);
        match value.as_place() {
            Some(source) if self.program.types.scalar(source.ty).is_none() => {
                for from in self.access(source, false) {
                    holders.iter().for_each(|&to| self.memory.copy(to, from));
                }
            }
            _ => {
                let targets = self.value(value);
                holders.into_iter().for_each(|holder| self.memory.store(holder, &targets));
            }
        }
    }

    fn evaluate(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) {
        exprs.into_iter().for_each(|expr| drop(self.value(expr)));
    }

    /// The dialects keep addresses in integers too.
    fn can_hold_address(&self, ty: TypeId) -> bool {
        match self.program.types.scalar(ty) {
            Some(Scalar::Pointer) => true,
            Some(Scalar::Int { bits, .. }) => {
                u64::from(bits) >= 8 * self.program.types.target().pointer_size()
            }
            _ => false,
        }
    }

    fn union(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) -> Targets {
        exprs.into_iter().flat_map(|expr| self.value(expr)).collect()
    }

    /// Records the expression's reads, and returns what its value may point to.
    fn value(&mut self, expr: &'p Expr) -> Targets {
        let targets = match &expr.kind {
            ExprKind::Const(value) => self.memory.targets_of(value),
            ExprKind::Load(place) => {
                self.access(place, false).into_iter().flat_map(|holder| self.memory.load(holder)).collect()
            }
            ExprKind::AddressOf(place) => self.regions(place),
            ExprKind::Allocate(one)
            | ExprKind::TextAddress(one)
            | ExprKind::Unary(_, one)
            | ExprKind::NonZero(one, _) => self.value(one),
            ExprKind::Binary(op, two) | ExprKind::CheckedBinary(op, two, _) => {
                self.union(&**two).into_iter().map(|region| self.displaced(region, *op)).collect()
            }
            ExprKind::Compare(_, two) => self.union(&**two),
            ExprKind::Conditional(three) | ExprKind::Select(three) | ExprKind::InRange(three, _) => {
                self.union(&**three)
            }
            ExprKind::Call(call) => self.call(call),
            // Those that give an address are the questions about an instance's class.
            ExprKind::Runtime(_, arguments) => self.union(arguments),
            ExprKind::Text(text) => self.union(text.operands()),
            ExprKind::After(statements, value) => {
                self.statements(statements);
                self.value(value)
            }
        };
        if self.can_hold_address(expr.ty) { targets } else { Targets::new() }
    }

    /// Where arithmetic on an address may lead: from an interface to its instance, and otherwise anywhere in
    /// the variable that it points into.
    fn displaced(&self, region: Region, op: BinaryOp) -> Region {
        let types = &self.program.types;
        let is_interface =
            op == BinaryOp::Offset && self.parts(region).any(|part| part.is_table_pointer(types));
        let moved_to = |offset, ty| Region { offset, size: types.size(ty), ..region };
        if let Some(instance) = self.instance_around(region).filter(|_| is_interface) {
            return moved_to(instance.offset, instance.ty);
        }
        let is_around = |each: &&crate::ir::Located| {
            region.base == Base::Global(each.area)
                && (each.offset..each.offset + types.size(each.ty)).contains(&region.offset)
        };
        let located = self.program.located.iter().find(is_around).map(|each| (each.offset, each.ty));
        let variable = || {
            self.parts(region)
                .find(|part| !holds_variables(types, part.ty))
                .map(|part| (part.offset, part.ty))
        };
        let whole = located.or_else(variable).map_or(region, |(offset, ty)| moved_to(offset, ty));
        let size = types.size(self.type_of(region.base));
        let anywhere = whole.any_element(1);
        Region { spread: anywhere.spread.min(size - whole.offset.min(size)), ..anywhere }
    }

    fn instance_around(&self, region: Region) -> Option<Part> {
        self.parts(region).filter(|part| self.program.types.is_block(part.ty)).last()
    }

    /// What the class of the instance at `this` has in the place of `declared`.
    fn override_of(&self, declared: FunctionId, this: Region) -> Option<FunctionId> {
        let types = &self.program.types;
        let (_, slot) = slot_of(self.program, self.program.function(declared))?;
        let mut lineage =
            std::iter::successors(Some(self.instance_around(this)?.ty), |&ty| types.record(ty)?.base);
        lineage.find_map(|ty| self.methods.get(&(types.canonical(ty), slot.clone())).copied())
    }

    fn call(&mut self, call: &'p Call) -> Targets {
        let mut arguments: Vec<Targets> =
            call.arguments.iter().map(|argument| self.value(argument)).collect();
        self.evaluate(&call.through);
        let parameters = &self.program.function(call.function).parameters;
        let Some(this) = parameters.iter().position(|parameter| parameter.passing == Passing::This) else {
            return self.enter(call.function, arguments);
        };
        let mut results = Targets::new();
        for instance in arguments.get_mut(this).map(std::mem::take).unwrap_or_default() {
            let callee = if call.through.is_some() {
                self.override_of(call.function, instance)
            } else {
                Some(call.function)
            };
            if let Some(task) = self.context().task {
                self.by_task[task].called.insert(instance);
            }
            arguments[this] = [instance].into();
            results.extend(callee.map(|callee| self.enter(callee, arguments.clone())).unwrap_or_default());
        }
        results
    }

    fn enter(&mut self, id: FunctionId, arguments: Vec<Targets>) -> Targets {
        let function = self.program.function(id);
        let Some(body) = &function.body else { return self.call_unseen(function, arguments) };
        for (parameter, regions) in function.parameters.iter().zip(&arguments) {
            let is_copied = body.copies_inputs || self.program.types.as_string(parameter.ty).is_some();
            if parameter.passing == Passing::Input && is_copied {
                self.record(regions, parameter.ty, false, Bits::All);
            }
        }
        // A local's address would give each caller a context of its own, and recursion endlessly many.
        let is_lasting = |region: &&Region| matches!(region.base, Base::Global(_));
        let lasting = arguments.iter().map(|targets| targets.iter().filter(is_lasting).copied().collect());
        let task = self.context().task;
        let mut key = (id, task, lasting.collect::<Vec<Targets>>());
        if self.contexts.len() >= MOST_CONTEXTS && !self.known.contains_key(&key) {
            key.2.clear();
        }
        let fresh = Context { function: id, task, site: self.shown_span(), repeats: self.repeats };
        let callee = *self.known.entry(key).or_insert_with(|| {
            self.contexts.push(fresh);
            ContextId(self.contexts.len() - 1)
        });
        if self.repeats && !std::mem::replace(&mut self.contexts[callee.0].repeats, true) {
            self.memory.has_grown = true;
        }
        let cell = |local| Region::exact(Base::local(callee, local), 0, 1);
        arguments
            .iter()
            .zip(0..)
            .for_each(|(targets, index)| self.memory.store(cell(LocalId(index)), targets));
        body.result.map(|result| self.memory.load(cell(result))).unwrap_or_default()
    }

    /// C is taken to read all that it is given, and to write it unless it is an input.
    fn call_unseen(&mut self, function: &Function, arguments: Vec<Targets>) -> Targets {
        for (index, regions) in arguments.iter().enumerate() {
            let passing =
                function.parameters.get(index).map_or(Passing::Input, |parameter| parameter.passing);
            for &region in regions {
                let is_whole = |part: &Part| {
                    part.offset == region.offset && self.program.types.size(part.ty) == region.size
                };
                let ty = self.parts(region).filter(is_whole).last().map_or(TypeId::VOID, |part| part.ty);
                if !matches!(passing, Passing::Output | Passing::Result) {
                    self.record(&[region].into(), ty, false, Bits::All);
                }
                if passing != Passing::Input {
                    self.record(&[region].into(), ty, true, Bits::All);
                }
            }
        }
        Targets::new()
    }
}
