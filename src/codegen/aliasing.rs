//! Which places cannot be the same memory.
//!
//! A place that is reached from a global or from `THIS`, through plain structures, has a region:
//! the path proves which member the memory belongs to. Of one that is reached through a reference
//! or a `VAR_IN_OUT`, at most its types tell that it lies inside an array or a structure.

use inkwell::values::MetadataValue;

use super::function::Emitter;
use crate::ir::{GlobalId, Linkage, Passing, Place, PlaceKind};
use crate::source::Span;
use crate::types::RecordKind;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Region {
    Global(GlobalId),
    /// One member of all records of a type, and of those that inherit it, by where it is declared.
    Member(Span),
}

/// What is known of the memory that a place lies in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Memory {
    /// A scalar that is a global, or a block's own member.
    Variable(Region),
    /// Inside an array, a string or a structure.
    Inside(Option<Region>),
    Unknown,
}

impl<'ctx> Emitter<'_, 'ctx, '_> {
    pub fn is_this(&self, place: &Place) -> bool {
        matches!(place.kind, PlaceKind::Local(local)
            if self.function.parameters.get(local.0 as usize).is_some_and(|parameter| parameter.passing == Passing::This))
    }

    /// The place's region, and whether a member of it would have one of its own.
    fn region_of(&self, place: &Place) -> Option<(Option<Region>, bool)> {
        match &place.kind {
            PlaceKind::Local(_) => self.is_this(place).then_some((None, true)),
            PlaceKind::Global(global) => {
                let is_typed = self.unit.program.global(*global).linkage != Linkage::Common;
                Some((Some(Region::Global(*global)), is_typed))
            }
            PlaceKind::Deref { .. } => None,
            PlaceKind::Member { base, index } => {
                let (outer, is_typed) = self.region_of(base)?;
                let record = self.types.record(base.ty)?;
                match record.kind {
                    _ if !is_typed => Some((outer, false)),
                    // Its set-up function's THIS may lie in a structure whose members share bytes.
                    RecordKind::Struct if outer.is_none() => None,
                    RecordKind::Packed | RecordKind::Overlap | RecordKind::Union => Some((outer, false)),
                    _ => Some((Some(Region::Member(record.members[*index as usize].span)), true)),
                }
            }
            PlaceKind::Overlay { base, .. } => Some((self.region_of(base)?.0, false)),
            PlaceKind::Element { base, .. }
            | PlaceKind::Part { base, .. }
            | PlaceKind::After { place: base, .. } => self.region_of(base),
        }
    }

    fn region(&self, place: &Place) -> Option<Region> {
        self.region_of(place)?.0
    }

    /// For a scalar or a string.
    pub fn memory_of(&self, place: &Place) -> Memory {
        let whole = storage_of(place);
        let is_variable = match &whole.kind {
            _ if self.types.scalar(whole.ty).is_none() => false,
            PlaceKind::Member { base, .. } => self.types.is_block(base.ty),
            PlaceKind::Element { .. } => false,
            _ => true,
        };
        let is_image = matches!(whole.root().kind, PlaceKind::Global(global) if self.unit.program.global(global).linkage == Linkage::Common);
        match self.region(whole) {
            Some(region) if is_variable && !is_image => Memory::Variable(region),
            Some(region) => Memory::Inside(Some(region)),
            None if !is_variable && self.unit.program.has_typed_references => Memory::Inside(None),
            None => Memory::Unknown,
        }
    }

    /// The type-based alias information for a load or a store of a scalar.
    pub fn alias_tag(&mut self, place: &Place) -> Option<MetadataValue<'ctx>> {
        if !self.unit.is_optimized()
            || matches!(place.root().kind, PlaceKind::Local(local) if self.owns(local))
        {
            return None;
        }
        let (context, count) = (self.unit.context, self.unit.alias_tags.len());
        let memory = Some(self.memory_of(place)).filter(|&memory| memory != Memory::Unknown)?;
        Some(*self.unit.alias_tags.entry(memory).or_insert_with(|| {
            let zero = context.i64_type().const_zero().into();
            let child = |parent: MetadataValue<'ctx>, name: &str| {
                context.metadata_node(&[context.metadata_string(name).into(), parent.into(), zero])
            };
            let root = context.metadata_node(&[context.metadata_string("ferrule").into()]);
            let node = match memory {
                Memory::Inside(None) => child(root, "inside"),
                Memory::Inside(_) => child(child(root, "inside"), &count.to_string()),
                Memory::Variable(_) | Memory::Unknown => child(root, &count.to_string()),
            };
            context.metadata_node(&[node.into(), node.into(), zero])
        }))
    }

    /// For two strings.
    pub fn may_overlap(&self, a: &Place, b: &Place) -> bool {
        let is_own = |kind: &PlaceKind| matches!(kind, PlaceKind::Local(local) if self.owns(*local));
        match (&a.root().kind, &b.root().kind) {
            (PlaceKind::Deref { .. }, _) | (_, PlaceKind::Deref { .. }) => true,
            (PlaceKind::Local(x), PlaceKind::Local(y)) if x == y && self.owns(*x) => true,
            (x, y) if is_own(x) || is_own(y) => false,
            _ => self.region(a).zip(self.region(b)).is_none_or(|(a, b)| a == b),
        }
    }

    /// Whether two places are sure to start at one address.
    pub fn coincide(&self, a: &Place, b: &Place) -> bool {
        let has_one_root = match (&a.root().kind, &b.root().kind) {
            (PlaceKind::Local(x), PlaceKind::Local(y)) => x == y,
            (PlaceKind::Global(x), PlaceKind::Global(y)) => x == y,
            _ => false,
        };
        has_one_root && a.offset(self.types).is_some_and(|offset| Some(offset) == b.offset(self.types))
    }
}

/// The place that is really read or written: for some bits of an integer, the integer.
pub(super) fn storage_of(place: &Place) -> &Place {
    place
        .outwards()
        .find(|place| !matches!(place.kind, PlaceKind::Part { .. } | PlaceKind::After { .. }))
        .unwrap_or(place)
}
