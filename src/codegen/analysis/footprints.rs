//! Alias analysis: which places cannot be the same memory.
//!
//! A place that is reached from a global or from `THIS`, through plain structures, has a region:
//! the path proves which member the memory belongs to. Of one that is reached through a reference
//! or a `VAR_IN_OUT`, at most its types tell that it lies inside an array or a structure.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::exposure::final_value;
use super::{Facts, is_foreign};
use crate::ir::{
    Body, Expr, ExprKind, Function, FunctionId, GlobalId, Linkage, LocalId, Node, Passing, Place, PlaceKind,
};
use crate::types::{RecordKind, Role, Scalar, TypeId, Types};

/// A global, or one member of all the records of a type and of those that inherit it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::codegen) enum Region {
    Global(GlobalId),
    Member(TypeId, u32),
}

/// What is known of the memory that a place lies in, wherever that is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::codegen) enum Memory {
    /// A scalar that is a global, or a block's own member.
    Variable(Region),
    /// Inside an array, a string or a structure.
    Inside(Option<Region>),
    /// The runtime's own, to which no pointer of the program leads.
    Runtime,
    /// The address and the bounds of an `ARRAY[*]`.
    Bounds,
    /// Anything whose address has been taken.
    Indirect,
    Any,
}

/// What a place's address is worked out from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::codegen) enum Root {
    /// A variable in the function's frame.
    Local(LocalId),
    /// `THIS`, or another parameter that is the caller's memory.
    Parameter(LocalId),
    Global(GlobalId),
    Pointer,
}

/// The memory that an access to a place may touch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::codegen) struct Footprint {
    pub root: Root,
    /// The bytes of the root that the place lies within.
    pub start: u64,
    pub end: u64,
    /// The place's type, if it is exactly those bytes and no code runs to find it.
    pub exact: Option<TypeId>,
    pub memory: Memory,
}

impl Footprint {
    pub(super) fn is_in_frame_or_argument(&self) -> bool {
        matches!(self.root, Root::Local(_) | Root::Parameter(_))
    }

    /// All memory of a kind.
    pub fn anywhere(memory: Memory) -> Self {
        Self { root: Root::Pointer, start: 0, end: u64::MAX, exact: None, memory }
    }
}

/// Answers questions about the places in one function.
pub(in crate::codegen) struct Scope<'p> {
    pub facts: &'p Facts<'p>,
    pub(super) types: &'p Types,
    pub(super) function: &'p Function,
    body: &'p Body,
    /// Whether the inputs that are passed by address are copied into the frame.
    pub copies_inputs: bool,
    /// Whether a function of another object may be taken to change only its instance and its arguments.
    pub(super) assumes_callees: bool,
    lent: OnceCell<FxHashSet<LocalId>>,
}

impl<'p> Scope<'p> {
    /// `None` if the function has no body.
    pub fn new(facts: &'p Facts<'p>, id: FunctionId) -> Option<Self> {
        let function = facts.program.function(id);
        let body = function.body.as_ref()?;
        let is_read_only =
            facts.summaries[id.0 as usize].as_ref().is_some_and(|summary| summary.is_read_only);
        Some(Self {
            facts,
            types: &facts.program.types,
            function,
            body,
            copies_inputs: body.copies_inputs && !is_read_only,
            assumes_callees: facts.assumes_callees,
            lent: OnceCell::new(),
        })
    }

    pub(super) fn passing(&self, local: LocalId) -> Option<Passing> {
        self.function.parameters.get(local.0 as usize).map(|parameter| parameter.passing)
    }

    /// Whether the local lies in this frame, and is not the caller's memory.
    pub fn owns(&self, local: LocalId) -> bool {
        let ty = self.body.locals[local.0 as usize].ty;
        match self.passing(local) {
            None | Some(Passing::Value) => true,
            Some(Passing::Input) => {
                self.copies_inputs
                    || self.types.as_string(ty).is_some()
                    || self.types.as_open_array(ty).is_some()
            }
            Some(_) => false,
        }
    }

    /// Whether the checker made the local to hold a value for a while.
    pub fn is_temporary(&self, local: LocalId) -> bool {
        self.body.locals[local.0 as usize].name.is_none() && self.passing(local).is_none()
    }

    /// Whether the local is a block's instance. A structure's set-up function has a `THIS` too.
    pub(super) fn is_this(&self, local: LocalId) -> bool {
        self.passing(local) == Some(Passing::This)
            && self.types.is_block(self.body.locals[local.0 as usize].ty)
    }

    /// Whether the place may hold a value that is later undone. No other task may see such a value.
    pub fn may_store_speculatively(&self, place: &Place) -> bool {
        match place.root().kind {
            PlaceKind::Local(local) if self.is_this(local) => !self.facts.has_preemption,
            _ => self.may_rewrite(place),
        }
    }

    /// The memory that an access to the place may touch.
    pub fn footprint(&self, place: &Place) -> Footprint {
        let whole = storage_of(place);
        let (root, start, size, is_exact) = self.extent(whole);
        let memory = if matches!(root, Root::Local(_)) { Memory::Any } else { self.memory_of(whole) };
        // An instance that is lent may be of a derived type, which is larger.
        let end = if whole.base().is_none() && self.types.is_block(whole.ty) {
            u64::MAX
        } else {
            start.saturating_add(size)
        };
        Footprint { root, start, end, exact: is_exact.then(|| self.types.base(whole.ty)), memory }
    }

    fn extent(&self, place: &Place) -> (Root, u64, u64, bool) {
        let size = self.types.size(place.ty);
        let (base, offset) = match &place.kind {
            PlaceKind::Local(local) if self.owns(*local) => return (Root::Local(*local), 0, size, true),
            PlaceKind::Local(local) => return (Root::Parameter(*local), 0, size, true),
            PlaceKind::Global(id) => return (Root::Global(self.facts.canonical_global(*id)), 0, size, true),
            PlaceKind::Deref { .. } => return (Root::Pointer, 0, u64::MAX, false),
            PlaceKind::Member { base, index } => {
                (base, Some(self.types.members(base.ty)[*index as usize].offset))
            }
            PlaceKind::Element { base, index, stride } => {
                (base, index.as_int().and_then(|index| u64::try_from(index).ok()?.checked_mul(*stride)))
            }
            PlaceKind::Overlay { base, offset } => (base, Some(*offset)),
            PlaceKind::Part { base, .. } | PlaceKind::After { place: base, .. } => (base, None),
        };
        match (self.extent(base), offset) {
            ((root, start, _, true), Some(offset)) => (root, start.saturating_add(offset), size, true),
            ((root, start, size, _), _) => (root, start, size, false),
        }
    }

    /// If the path proves where the place lies: its region, and whether a member would have its own.
    fn region_of(&self, place: &Place) -> Option<(Option<Region>, bool)> {
        match &place.kind {
            PlaceKind::Local(local) => self.is_this(*local).then_some((None, true)),
            PlaceKind::Global(id) => Some((Some(Region::Global(*id)), !self.is_image(*id))),
            PlaceKind::Deref { .. } => None,
            PlaceKind::Member { base, index } => {
                let (outer, is_typed) = self.region_of(base)?;
                match self.types.record(base.ty)?.kind {
                    _ if !is_typed => Some((outer, false)),
                    RecordKind::Packed | RecordKind::Overlap | RecordKind::Union => Some((outer, false)),
                    _ => Some((Some(self.facts.member_region(base.ty, *index)), true)),
                }
            }
            PlaceKind::Overlay { base, .. } => Some((self.region_of(base)?.0, false)),
            PlaceKind::Element { base, .. }
            | PlaceKind::Part { base, .. }
            | PlaceKind::After { place: base, .. } => self.region_of(base),
        }
    }

    fn is_image(&self, id: GlobalId) -> bool {
        self.facts.program.global(id).linkage == Linkage::Common
    }

    fn memory_of(&self, place: &Place) -> Memory {
        let is_bounds = |place: &Place| self.types.as_open_array(place.ty).is_some();
        let is_scalar = self.types.scalar(place.ty).is_some();
        let is_variable = match &place.kind {
            PlaceKind::Member { base, .. } => is_scalar && self.types.is_block(base.ty),
            PlaceKind::Element { .. } => false,
            _ => is_scalar,
        };
        let global = if let PlaceKind::Global(id) = place.root().kind { Some(id) } else { None };
        let holds_block = !is_scalar && self.facts.holds_block(place.ty);
        match self.region_of(place) {
            _ if global.is_some_and(|id| self.facts.synonyms.contains_key(&id)) => Memory::Any,
            _ if global.is_some_and(|id| self.is_runtimes(id)) => Memory::Runtime,
            _ if place.outwards().take(2).any(is_bounds) => Memory::Bounds,
            None if is_variable || holds_block || !self.facts.has_typed_references() => Memory::Indirect,
            None => Memory::Inside(None),
            Some((region, _)) if global.is_some_and(|id| self.is_image(id)) => Memory::Inside(region),
            Some((None, _)) => Memory::Any,
            // A variable's bytes, seen as another type.
            Some(_) if place.outwards().any(|each| matches!(each.kind, PlaceKind::Overlay { .. })) => {
                Memory::Any
            }
            // A vtable's address is also read and marked through a pointer to the instance.
            Some(_) if self.is_hidden_pointer(place) => Memory::Indirect,
            Some(_) if holds_block => Memory::Any,
            Some((Some(region), true)) if is_variable => Memory::Variable(region),
            Some((region, _)) if is_scalar || self.types.as_string(place.ty).is_some() => {
                Memory::Inside(region)
            }
            Some(_) => Memory::Inside(None),
        }
    }

    fn is_hidden_pointer(&self, place: &Place) -> bool {
        matches!(&place.kind, PlaceKind::Member { base, index }
            if self.types.members(base.ty)[*index as usize].role == Role::Hidden
                && self.types.scalar(place.ty) == Some(Scalar::Pointer))
    }

    fn is_runtimes(&self, id: GlobalId) -> bool {
        let global = self.facts.program.global(id);
        global.name.is_none() && is_foreign(&global.symbol, global.linkage)
    }

    /// Whether two accesses may touch a byte in common.
    pub fn may_alias(&self, a: &Footprint, b: &Footprint) -> bool {
        match (a.root, b.root) {
            (x, y) if x == y && (a.end <= b.start || b.end <= a.start) => false,
            (Root::Local(x), Root::Local(y)) => x == y,
            (Root::Local(local), other) | (other, Root::Local(local)) => {
                other == Root::Pointer && self.is_lent(local)
            }
            (Root::Global(x), Root::Global(y)) if x != y => false,
            // No instance or argument lies in the runtime's memory.
            (Root::Parameter(_), _) if b.memory == Memory::Runtime => false,
            (_, Root::Parameter(_)) if a.memory == Memory::Runtime => false,
            _ => match (a.memory, b.memory) {
                (Memory::Any, _) | (_, Memory::Any) => true,
                (Memory::Runtime, other) | (other, Memory::Runtime) => other == Memory::Runtime,
                (Memory::Variable(region), Memory::Indirect)
                | (Memory::Indirect, Memory::Variable(region)) => self.facts.is_exposed(region),
                (Memory::Indirect, _) | (_, Memory::Indirect) => true,
                (Memory::Inside(x), Memory::Inside(y)) => x.is_none() || y.is_none() || x == y,
                (x, y) => x == y,
            },
        }
    }

    /// Whether the function lets out the local's address, other than for the length of a call that
    /// uses it as an input or a result.
    pub fn is_lent(&self, local: LocalId) -> bool {
        let lent = self.lent.get_or_init(|| {
            let (mut lent, mut transient) = (FxHashSet::default(), FxHashSet::default());
            crate::ir::walk(&self.body.statements, &mut |node| match node {
                Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => {
                    let callee = self.facts.program.function(call.function);
                    for (argument, parameter) in call.arguments.iter().zip(&callee.parameters) {
                        if matches!(parameter.passing, Passing::Input | Passing::Result)
                            && !is_foreign(&callee.symbol, callee.linkage)
                        {
                            transient.insert(std::ptr::from_ref(final_value(argument)));
                        }
                    }
                }
                Node::Expr(expr @ Expr { kind: ExprKind::AddressOf(place), .. }) => {
                    if let PlaceKind::Local(local) = place.root().kind
                        && !transient.remove(&std::ptr::from_ref(expr))
                    {
                        lent.insert(local);
                    }
                }
                _ => {}
            });
            lent
        });
        lent.contains(&local)
    }

    /// Whether all the bytes of the place's type are there to be read. What a pointer leads to, or
    /// lends to a `VAR_IN_OUT`, may be shorter than its type says.
    pub fn is_dereferenceable(&self, place: &Place) -> bool {
        let root = place.root();
        match root.kind {
            PlaceKind::Local(local) => {
                self.passing(local) != Some(Passing::InOut) || self.types.scalar(root.ty).is_some()
            }
            PlaceKind::Global(id) => {
                let global = self.facts.program.global(id);
                !is_foreign(&global.symbol, global.linkage) || self.types.scalar(root.ty).is_some()
            }
            _ => false,
        }
    }

    /// Whether the place is a variable of its own type, which another such place either is or
    /// lies apart from.
    pub fn is_whole_variable(&self, place: &Place) -> bool {
        let is_punned = place.outwards().any(|each| {
            matches!(each.kind, PlaceKind::Overlay { .. })
                || self.types.record(each.ty).is_some_and(|record| record.kind.shares_bytes())
        });
        !is_punned
            && match place.root().kind {
                PlaceKind::Local(local) => self.owns(local) || self.is_this(local),
                PlaceKind::Global(id) => !self.facts.synonyms.contains_key(&id),
                _ => false,
            }
    }

    /// Whether a scalar's own value may be stored back in it where the source stores nothing. That
    /// would undo what an interrupt or a more urgent task has stored meanwhile.
    pub fn may_rewrite(&self, place: &Place) -> bool {
        let Footprint { root, memory, .. } = self.footprint(place);
        match (root, memory) {
            (Root::Local(_), _) => true,
            (Root::Parameter(local), Memory::Variable(region) | Memory::Inside(Some(region)))
                if self.is_this(local) =>
            {
                let is_input = place.outwards().any(|each| {
                    matches!(&each.kind, PlaceKind::Member { base, index }
                        if self.types.members(base.ty)[*index as usize].role == Role::Input)
                });
                let is_contended = self.facts.has_preemption
                    && (self.facts.contended.contains(&region) || self.facts.is_exposed(region));
                !is_contended && (!is_input || self.facts.has_one_priority())
            }
            (Root::Global(id), Memory::Variable(_) | Memory::Inside(_)) => {
                let global = self.facts.program.global(id);
                !is_foreign(&global.symbol, global.linkage)
                    && !global.constant
                    && self.facts.has_one_priority()
                    && (self.is_image(id) || !self.facts.is_exposed(Region::Global(id)))
            }
            _ => false,
        }
    }
}

/// The place that is really read or written: for some bits of an integer, the integer.
pub(in crate::codegen) fn storage_of(place: &Place) -> &Place {
    place
        .outwards()
        .find(|place| !matches!(place.kind, PlaceKind::Part { .. } | PlaceKind::After { .. }))
        .unwrap_or(place)
}

/// Whether two places are written alike, and have no effects: with no store between, they are one.
pub(in crate::codegen) fn is_same_place(a: &Place, b: &Place) -> bool {
    use PlaceKind::{Deref, Element, Global, Local, Member, Overlay, Part};
    a.ty == b.ty
        && match (&a.kind, &b.kind) {
            (Local(x), Local(y)) => x == y,
            (Global(x), Global(y)) => x == y,
            (Deref { pointer: x, .. }, Deref { pointer: y, .. }) => is_same_value(x, y),
            (Member { base: a, index: x }, Member { base: b, index: y }) => x == y && is_same_place(a, b),
            (Overlay { base: a, offset: x }, Overlay { base: b, offset: y }) => x == y && is_same_place(a, b),
            (Element { base: a, index: x, .. }, Element { base: b, index: y, .. })
            | (Part { base: a, shift: x }, Part { base: b, shift: y }) => {
                is_same_value(x, y) && is_same_place(a, b)
            }
            _ => false,
        }
}

fn is_same_value(a: &Expr, b: &Expr) -> bool {
    use ExprKind::{Binary, Const, InRange, Load, NonZero, Unary};
    let are_same = |a: &[Expr], b: &[Expr]| a.iter().zip(b).all(|(a, b)| is_same_value(a, b));
    a.ty == b.ty
        && match (&a.kind, &b.kind) {
            (Const(x), Const(y)) => x == y,
            (Load(x), Load(y)) => is_same_place(x, y),
            (Unary(op, x), Unary(other, y)) => op == other && is_same_value(x, y),
            (Binary(op, x), Binary(other, y)) => op == other && are_same(&**x, &**y),
            (InRange(x, _), InRange(y, _)) => are_same(&**x, &**y),
            (NonZero(x, _), NonZero(y, _)) => is_same_value(x, y),
            _ => false,
        }
}
