//! Which memory a piece of code reads and writes, with the functions that it calls.

use rustc_hash::FxHashSet;

use super::Facts;
use super::exposure::final_value;
use super::footprints::{Footprint, Memory, Root, Scope, storage_of};
use crate::ir::{Call, Expr, ExprKind, FunctionId, Linkage, Node, Passing, Place, Stmt, Value};
use crate::types::{Kind, Scalar, TypeId};

/// What the IR calls for the time, unless the runtime's clock stands still.
pub(in crate::codegen) const CLOCK_FUNCTION: &str = "ferrule_now";

/// A function that touches more places is taken to touch any.
const LARGEST_SUMMARY: usize = 48;

/// A read or a write of some memory.
#[derive(Clone, Copy)]
pub(in crate::codegen) struct Access<'p> {
    pub footprint: Footprint,
    /// A place that has this footprint; `None` if a callee makes the access.
    pub place: Option<&'p Place>,
    pub is_write: bool,
}

/// What some statements or an expression may do.
#[derive(Default)]
pub(in crate::codegen) struct Effects<'p> {
    /// In order, with each footprint at most once as a read and once as a write.
    pub accesses: Vec<Access<'p>>,
    seen: FxHashSet<(Footprint, bool)>,
    pub may_fault: bool,
    /// A function that it calls may fault.
    pub callee_may_fault: bool,
    pub has_call: bool,
    pub has_unknown_call: bool,
    /// It may write more than the function's locals and what its parameters stand for.
    writes_elsewhere: bool,
    pub reads_clock: bool,
    pub has_loop: bool,
    /// In IR nodes.
    pub size: usize,
}

/// What a call of a function may do, as its callers see it.
pub(super) struct Summary {
    /// What it touches through `THIS`, globals and pointers, and whether it writes there.
    accesses: Vec<(Footprint, bool)>,
    /// The other parameters whose argument it writes.
    written_parameters: Vec<u32>,
    may_fault: bool,
    reads_clock: bool,
    /// It changes no input, and nothing outside its frame.
    pub is_read_only: bool,
    /// Outside its frame it changes only its own instance, and the arguments that it is lent.
    pub is_contained: bool,
}

impl Summary {
    /// `None` if the function may do anything.
    pub fn of(facts: &Facts, id: FunctionId) -> Option<Self> {
        let mut scope = Scope::new(facts, id).filter(|scope| scope.function.linkage != Linkage::Weak)?;
        // An assumption that fails costs the whole object, so make one only where it saves a copy.
        scope.assumes_callees &= scope.copies_inputs;
        let effects = scope.effects_of(&[&scope.function.body.as_ref()?.statements]);
        let mut summary = Self {
            accesses: Vec::new(),
            written_parameters: Vec::new(),
            may_fault: effects.may_fault,
            reads_clock: effects.reads_clock,
            is_read_only: true,
            is_contained: !effects.writes_elsewhere,
        };
        for Access { footprint, is_write, .. } in effects.accesses {
            let outside = match footprint.root {
                Root::Local(local) => {
                    summary.is_read_only &= !(is_write && scope.passing(local) == Some(Passing::Input));
                    continue;
                }
                Root::Parameter(local) if !scope.is_this(local) => {
                    summary.is_read_only &= !is_write;
                    summary.written_parameters.extend(is_write.then_some(local.0));
                    continue;
                }
                Root::Global(_) => Footprint { exact: None, ..footprint },
                Root::Parameter(_) | Root::Pointer => Footprint::anywhere(footprint.memory),
            };
            summary.is_read_only &= !is_write;
            if !summary.accesses.contains(&(outside, is_write)) {
                summary.accesses.push((outside, is_write));
            }
            if summary.accesses.len() > LARGEST_SUMMARY {
                return None;
            }
        }
        Some(summary)
    }
}

impl<'p> Effects<'p> {
    fn add(&mut self, footprint: Footprint, place: Option<&'p Place>, is_write: bool) {
        if self.seen.insert((footprint, is_write)) {
            self.accesses.push(Access { footprint, place, is_write });
        }
    }

    /// Those of code that may do anything.
    pub fn unknown() -> Self {
        let mut effects = Self::default();
        effects.add_unknown_call();
        effects
    }

    fn add_unknown_call(&mut self) {
        self.add(Footprint::anywhere(Memory::Any), None, true);
        (self.may_fault, self.callee_may_fault) = (true, true);
        (self.has_unknown_call, self.writes_elsewhere) = (true, true);
    }

    pub fn writes(&self) -> impl Iterator<Item = &Access<'p>> {
        self.accesses.iter().filter(|access| access.is_write)
    }
}

impl<'p> Scope<'p> {
    pub fn effects_of(&self, parts: &[&'p [Stmt]]) -> Effects<'p> {
        let mut effects = Effects::default();
        for statements in parts {
            crate::ir::walk(statements, &mut |node| self.note(node, &mut effects));
        }
        effects
    }

    pub fn effects_of_value(&self, value: &'p Expr) -> Effects<'p> {
        let mut effects = Effects::default();
        Node::Expr(value).walk(&mut |node| self.note(node, &mut effects));
        effects
    }

    /// What the callee does, without what it takes to evaluate the arguments.
    pub fn effects_of_call(&self, call: &'p Call) -> Effects<'p> {
        let mut effects = Effects::default();
        self.note_call(call, &mut effects);
        effects
    }

    /// Whether the code may write any of that memory.
    pub fn may_write(&self, effects: &Effects, footprint: &Footprint) -> bool {
        effects.writes().any(|access| self.may_alias(&access.footprint, footprint))
    }

    pub fn note_access(&self, place: &'p Place, is_write: bool, effects: &mut Effects<'p>) {
        let footprint = self.footprint(place);
        effects.writes_elsewhere |= is_write && !footprint.is_in_frame_or_argument();
        effects.add(footprint, Some(storage_of(place)), is_write);
    }

    /// Whether a function of the runtime may change a variable. Conversions and the clock only give a value.
    pub fn runtime_may_write(&self, is_void: bool, arguments: &[Expr]) -> bool {
        is_void || arguments.iter().any(|argument| self.types.scalar(argument.ty) == Some(Scalar::Pointer))
    }

    fn note(&self, node: Node<'p>, effects: &mut Effects<'p>) {
        effects.size += 1;
        match node {
            Node::Stmt(Stmt::Assign(place, _) | Stmt::Initialize(place, _)) => {
                self.note_access(place, true, effects)
            }
            Node::Stmt(Stmt::For(counted)) => {
                self.note_access(&counted.control, true, effects);
                effects.has_loop = true;
            }
            Node::Stmt(Stmt::Loop { .. }) => effects.has_loop = true,
            Node::Stmt(Stmt::Fault(..) | Stmt::FailTest(..)) => effects.may_fault = true,
            Node::Stmt(Stmt::Print(_)) => effects.has_call = true,
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Load(place) => self.note_access(place, false, effects),
                ExprKind::InRange(..) | ExprKind::NonZero(..) | ExprKind::CheckedBinary(..) => {
                    effects.may_fault = true
                }
                ExprKind::Call(call) => self.note_call(call, effects),
                ExprKind::Runtime(function, arguments) => {
                    effects.has_call = true;
                    effects.reads_clock |= function.0 == CLOCK_FUNCTION;
                    if self.runtime_may_write(expr.ty == TypeId::VOID, arguments) {
                        effects.add_unknown_call();
                    }
                }
                _ => {}
            },
            Node::Stmt(_) | Node::Place(_) => {}
        }
    }

    fn note_call(&self, call: &'p Call, effects: &mut Effects<'p>) {
        effects.has_call = true;
        let summary =
            self.facts.summaries[call.function.0 as usize].as_ref().filter(|_| call.through.is_none());
        let is_assumed =
            self.assumes_callees && call.through.is_none() && self.facts.assume_contained(call.function);
        match summary {
            Some(summary) => {
                summary
                    .accesses
                    .iter()
                    .for_each(|&(footprint, is_write)| effects.add(footprint, None, is_write));
                effects.may_fault |= summary.may_fault;
                effects.callee_may_fault |= summary.may_fault;
                effects.reads_clock |= summary.reads_clock;
                effects.writes_elsewhere |= !summary.is_contained;
            }
            None if is_assumed => {
                effects.add(Footprint::anywhere(Memory::Any), None, false);
                (effects.may_fault, effects.callee_may_fault) = (true, true);
            }
            None => effects.add_unknown_call(),
        }
        let parameters = &self.facts.program.function(call.function).parameters;
        for ((argument, parameter), number) in call.arguments.iter().zip(parameters).zip(0..) {
            let is_write = match parameter.passing {
                Passing::Value => continue,
                Passing::This if is_assumed => {
                    effects.reads_clock |= self.keeps_time(parameter.ty, 3);
                    true
                }
                Passing::This if self.types.is_block(parameter.ty) => {
                    effects.writes_elsewhere |=
                        !self.target_of(argument).is_some_and(|each| each.is_in_frame_or_argument());
                    continue;
                }
                Passing::Input => false,
                // The callee may also write a result through a pointer to it.
                Passing::Result => true,
                _ => summary.is_none_or(|summary| summary.written_parameters.contains(&number)),
            };
            if let Some(footprint) = self.target_of(argument) {
                effects.writes_elsewhere |= is_write && !footprint.is_in_frame_or_argument();
                effects.add(footprint, None, is_write);
            }
        }
    }

    /// Whether a block has a time among its members, this many levels down, and so may well read the clock.
    fn keeps_time(&self, ty: TypeId, depth: u32) -> bool {
        matches!(self.types.kind(ty), Kind::Time { .. })
            || (depth > 0
                && self
                    .types
                    .members(ty)
                    .iter()
                    .take(LARGEST_SUMMARY)
                    .any(|member| self.keeps_time(member.ty, depth - 1)))
    }

    /// What an address leads to; `None` for a constant string.
    fn target_of(&self, address: &Expr) -> Option<Footprint> {
        Some(match &final_value(address).kind {
            ExprKind::TextAddress(_) => return None,
            ExprKind::AddressOf(place) => Footprint { exact: None, ..self.footprint(place) },
            ExprKind::Const(Value::Address { global, .. }) => Footprint {
                root: Root::Global(self.facts.canonical_global(*global)),
                ..Footprint::anywhere(Memory::Any)
            },
            _ => Footprint::anywhere(Memory::Indirect),
        })
    }
}
