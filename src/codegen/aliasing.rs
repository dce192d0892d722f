//! Which places cannot be the same memory.
//!
//! Only a place that is reached from a global or from `THIS`, through plain structures, is told
//! apart: there the path proves which member the memory belongs to. Whatever is reached through a
//! reference, a pointer or a `VAR_IN_OUT` may be anything.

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

impl<'ctx> Emitter<'_, 'ctx, '_> {
    /// The place's region, and whether a member of it would have one of its own.
    fn region_of(&self, place: &Place) -> Option<(Option<Region>, bool)> {
        match &place.kind {
            PlaceKind::Local(local) => {
                let is_this = self
                    .function
                    .parameters
                    .get(local.0 as usize)
                    .is_some_and(|parameter| parameter.passing == Passing::This);
                is_this.then_some((None, true))
            }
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

    /// The type-based alias information for a load or a store of a scalar.
    pub fn alias_tag(&mut self, place: &Place) -> Option<MetadataValue<'ctx>> {
        let region = self.region(place).filter(|_| self.unit.is_optimized())?;
        let (context, count) = (self.unit.context, self.unit.alias_tags.len());
        Some(*self.unit.alias_tags.entry(region).or_insert_with(|| {
            let (root, zero) = (
                context.metadata_node(&[context.metadata_string("ferrule").into()]),
                context.i64_type().const_zero(),
            );
            let node = context.metadata_node(&[
                context.metadata_string(&count.to_string()).into(),
                root.into(),
                zero.into(),
            ]);
            context.metadata_node(&[node.into(), node.into(), zero.into()])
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
