//! Finding places, and loading and storing scalars.

use inkwell::IntPredicate;
use inkwell::values::{BasicValue, BasicValueEnum, InstructionValue, IntValue, MetadataValue, PointerValue};

use super::analysis::{Footprint, Root};
use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{Place, PlaceKind};
use crate::types::{Scalar, TypeId};

/// A scalar place that has been found.
#[derive(Clone)]
pub(super) struct Slot<'ctx> {
    ty: TypeId,
    kind: SlotKind<'ctx>,
    /// For a `BOOL`: whether its byte is sure to be 0 or 1.
    is_normalized: Option<bool>,
    /// In optimised code, unless it is the code generator's own.
    footprint: Option<Footprint>,
}

impl Slot<'_> {
    /// Whether it is a `BOOL` whose byte is sure to be 0 or 1.
    pub fn is_normalized(&self) -> bool {
        self.is_normalized == Some(true)
    }

    /// Whether it is a `BOOL` that is a byte of its own, and no bit of another variable.
    pub fn is_bool_byte(&self) -> bool {
        self.is_normalized.is_some()
    }
}

#[derive(Clone)]
enum SlotKind<'ctx> {
    Memory { address: PointerValue<'ctx>, align: u64, tag: Option<MetadataValue<'ctx>> },
    Part { whole: Box<Slot<'ctx>>, shift: IntValue<'ctx> },
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    pub fn address(&mut self, place: &'p Place) -> Built<PointerValue<'ctx>> {
        match &place.kind {
            PlaceKind::Local(local) => self.local(*local),
            PlaceKind::Global(global) => Ok(self.unit.global(*global)),
            PlaceKind::Deref { pointer, .. } => Ok(self.scalar(pointer)?.into_pointer_value()),
            PlaceKind::Member { base, index } => {
                let address = self.address(base)?;
                match self.types.members(base.ty)[*index as usize].offset {
                    0 => Ok(address),
                    offset => self.indexed(base, address, self.size(offset), 1),
                }
            }
            PlaceKind::Overlay { base, offset } => {
                let address = self.address(base)?;
                self.displaced(address, *offset)
            }
            PlaceKind::Element { base, index, stride } => {
                let (address, index) = (self.address(base)?, self.integer_as(index, self.unit.word)?);
                let element = self.indexed(base, address, index, *stride)?;
                if self.loops.is_empty()
                    || index.is_const()
                    || !self.types.is_block(place.ty)
                    || !self.unit.is_for_speed()
                {
                    return Ok(element);
                }
                // This is the identity. It keeps LLVM from working each member's address out afresh
                // from the array's, when one register could serve the whole instance.
                Ok(self.intrinsic("llvm.strip.invariant.group", &[element.into()])?.into_pointer_value())
            }
            PlaceKind::After { statements, place } => {
                self.statements(statements)?;
                self.address(place)
            }
            PlaceKind::Part { .. } => bug("a part has no address"),
        }
    }

    fn indexed(
        &self,
        base: &Place,
        address: PointerValue<'ctx>,
        index: IntValue<'ctx>,
        stride: u64,
    ) -> Built<PointerValue<'ctx>> {
        let element = self.unit.context.i8_type().array_type(stride as u32);
        // A pointer may start outside the variable that an index then leads into.
        let is_raw = matches!(base.root().kind, PlaceKind::Deref { aligned: false, .. });
        // SAFETY: one index is valid for any element type.
        Ok(unsafe {
            if is_raw {
                self.builder.build_gep(element, address, &[index], "")
            } else {
                self.builder.build_in_bounds_gep(element, address, &[index], "")
            }
        }?)
    }

    pub fn displaced(&self, address: PointerValue<'ctx>, offset: u64) -> Built<PointerValue<'ctx>> {
        if offset == 0 { Ok(address) } else { self.advanced(address, self.size(offset), 1) }
    }

    /// The address `count` units on, inside the same variable.
    pub fn advanced(
        &self,
        address: PointerValue<'ctx>,
        count: IntValue<'ctx>,
        unit_size: u32,
    ) -> Built<PointerValue<'ctx>> {
        // SAFETY: one index is valid for any element type.
        Ok(unsafe {
            self.builder.build_in_bounds_gep(self.unit.int_type(8 * unit_size), address, &[count], "")
        }?)
    }

    /// What may be promised of the place's address.
    pub fn alignment(&self, place: &Place) -> u64 {
        place.alignment(self.types).min(8)
    }

    pub fn slot(&mut self, place: &'p Place) -> Built<Slot<'ctx>> {
        match &place.kind {
            PlaceKind::After { statements, place } => {
                self.statements(statements)?;
                self.slot(place)
            }
            PlaceKind::Part { base, shift } => {
                let whole = Box::new(self.slot(base)?);
                let shift = self.integer_as(shift, self.unit.stored_type(base.ty).into_int_type())?;
                Ok(Slot {
                    ty: place.ty,
                    kind: SlotKind::Part { whole, shift },
                    is_normalized: None,
                    footprint: None,
                })
            }
            _ => self.memory_slot(place),
        }
    }

    fn memory_slot(&mut self, place: &'p Place) -> Built<Slot<'ctx>> {
        let footprint = self.unit.is_optimized().then(|| self.scope.footprint(place));
        let is_normalized = (self.types.scalar(place.ty) == Some(Scalar::Bool)).then(|| {
            footprint.is_some_and(|footprint| match (footprint.root, footprint.memory) {
                // It may not have been assigned yet.
                _ if self.is_temporary(place) => false,
                // A caller in C may pass any byte.
                (Root::Local(local), _)
                    if matches!(place.kind, PlaceKind::Local(_))
                        && local.0 as usize >= self.function.parameters.len()
                        && !self.scope.is_lent(local) =>
                {
                    true
                }
                (_, memory) => self.scope.facts.is_normalized(memory),
            })
        });
        if let Some(cached) = self.cached.iter().find(|cached| Some(cached.footprint) == footprint) {
            return Ok(Slot { is_normalized, ..cached.copy.clone() });
        }
        let align = self.alignment(place).min(self.types.layout(place.ty).align);
        let (address, tag) =
            (self.address(place)?, footprint.and_then(|each| self.unit.alias_tag(each.memory)));
        Ok(Slot { ty: place.ty, kind: SlotKind::Memory { address, align, tag }, is_normalized, footprint })
    }

    /// The scalar at an aligned address.
    pub fn slot_at(&mut self, address: PointerValue<'ctx>, ty: TypeId, footprint: Footprint) -> Slot<'ctx> {
        let (align, tag) = (self.types.layout(ty).align, self.unit.alias_tag(footprint.memory));
        Slot {
            ty,
            kind: SlotKind::Memory { address, align, tag },
            is_normalized: None,
            footprint: Some(footprint),
        }
    }

    /// A new local.
    pub fn spare_slot(&mut self, ty: TypeId) -> Built<Slot<'ctx>> {
        Ok(Slot {
            ty,
            kind: SlotKind::Memory {
                address: self.variable(ty)?,
                align: self.types.layout(ty).align,
                tag: None,
            },
            is_normalized: None,
            footprint: None,
        })
    }

    fn describe_access(
        &self,
        access: Option<InstructionValue<'ctx>>,
        align: u64,
        tag: Option<MetadataValue<'ctx>>,
    ) -> Built<()> {
        const TBAA: u32 = 1;
        let described = access.map(|access| {
            access
                .set_alignment(align as u32)
                .and_then(|()| tag.map_or(Ok(()), |tag| access.set_metadata(tag, TBAA)))
        });
        if matches!(described, Some(Ok(()))) { Ok(()) } else { bug("no access to describe") }
    }

    /// The value as it lies in memory, where a `BOOL` is a byte.
    pub fn load_bytes(&self, slot: &Slot<'ctx>) -> Built<BasicValueEnum<'ctx>> {
        let SlotKind::Memory { address, align, tag } = slot.kind else { return bug("a part has no bytes") };
        let value = self.builder.build_load(self.unit.stored_type(slot.ty), address, "")?;
        self.describe_access(value.as_instruction_value(), align, tag)?;
        if let Some(load) =
            value.as_instruction_value().filter(|_| slot.is_normalized == Some(true) && tag.is_some())
        {
            let context = self.unit.context;
            let range =
                context.metadata_node(&[0, 2].map(|end| context.i8_type().const_int(end, false).into()));
            load.set_metadata(range, context.get_kind_id("range"))
                .or_else(|_| bug("a load takes no range"))?;
        }
        Ok(value)
    }

    pub fn store_bytes(&self, slot: &Slot<'ctx>, value: BasicValueEnum<'ctx>) -> Built<()> {
        let SlotKind::Memory { address, align, tag } = slot.kind else { return bug("a part has no bytes") };
        self.describe_access(Some(self.builder.build_store(address, value)?), align, tag)?;
        match &slot.footprint {
            Some(footprint) => {
                self.after_store(footprint, (address, self.types.size(slot.ty)), Some(value), None)
            }
            None => Ok(()),
        }
    }

    pub fn load(&self, slot: &Slot<'ctx>) -> Built<BasicValueEnum<'ctx>> {
        match &slot.kind {
            SlotKind::Memory { .. } => self.in_register(self.load_bytes(slot)?, slot.ty),
            SlotKind::Part { whole, shift } => {
                let shifted =
                    self.builder.build_right_shift(self.load(whole)?.into_int_value(), *shift, false, "")?;
                Ok(self
                    .builder
                    .build_int_truncate(
                        shifted,
                        self.unit.scalar_type(self.scalar_of(slot.ty)?).into_int_type(),
                        "",
                    )?
                    .into())
            }
        }
    }

    pub fn store(&self, slot: &Slot<'ctx>, value: BasicValueEnum<'ctx>) -> Built<()> {
        match &slot.kind {
            SlotKind::Memory { .. } => self.store_bytes(slot, self.in_memory(value, slot.ty)?),
            SlotKind::Part { whole, shift } => {
                let (builder, value, old) =
                    (&self.builder, value.into_int_value(), self.load(whole)?.into_int_value());
                let placed = |bits| {
                    builder.build_left_shift(
                        builder.build_int_z_extend(bits, old.get_type(), "")?,
                        *shift,
                        "",
                    )
                };
                let kept = builder.build_and(
                    old,
                    builder.build_not(placed(value.get_type().const_all_ones())?, "")?,
                    "",
                )?;
                self.store(whole, builder.build_or(kept, placed(value)?, "")?.into())
            }
        }
    }

    /// Any byte but 0 is `TRUE`.
    pub fn in_register(&self, value: BasicValueEnum<'ctx>, ty: TypeId) -> Built<BasicValueEnum<'ctx>> {
        if self.types.scalar(ty) != Some(Scalar::Bool) {
            return Ok(value);
        }
        Ok(self
            .builder
            .build_int_compare(
                IntPredicate::NE,
                value.into_int_value(),
                self.unit.context.i8_type().const_zero(),
                "",
            )?
            .into())
    }

    pub fn in_memory(&self, value: BasicValueEnum<'ctx>, ty: TypeId) -> Built<BasicValueEnum<'ctx>> {
        if self.types.scalar(ty) != Some(Scalar::Bool) {
            return Ok(value);
        }
        Ok(self.builder.build_int_z_extend(value.into_int_value(), self.unit.context.i8_type(), "")?.into())
    }
}
