//! Finding places, and loading and storing scalars.

use inkwell::IntPredicate;
use inkwell::values::{BasicValue, BasicValueEnum, InstructionValue, IntValue, MetadataValue, PointerValue};

use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{Place, PlaceKind};
use crate::types::{Scalar, TypeId};

/// A scalar place that has been found.
#[derive(Clone)]
pub(super) struct Slot<'ctx> {
    ty: TypeId,
    kind: SlotKind<'ctx>,
}

#[derive(Clone)]
enum SlotKind<'ctx> {
    Memory { address: PointerValue<'ctx>, align: u64, tag: Option<MetadataValue<'ctx>> },
    Part { whole: Box<Slot<'ctx>>, shift: IntValue<'ctx> },
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    pub fn address(&mut self, place: &'p Place) -> Built<PointerValue<'ctx>> {
        match &place.kind {
            PlaceKind::Local(local) => Ok(self.locals[local.0 as usize]),
            PlaceKind::Global(global) => Ok(self.unit.global(*global)),
            PlaceKind::Deref { pointer, .. } => Ok(self.scalar(pointer)?.into_pointer_value()),
            PlaceKind::Member { base, index } => {
                let address = self.address(base)?;
                self.displaced(address, self.types.members(base.ty)[*index as usize].offset)
            }
            PlaceKind::Overlay { base, offset } => {
                let address = self.address(base)?;
                self.displaced(address, *offset)
            }
            PlaceKind::Element { base, index, stride } => {
                let (address, index) = (self.address(base)?, self.integer_as(index, self.unit.word)?);
                let element = self.unit.context.i8_type().array_type(*stride as u32);
                // SAFETY: one index is valid for any element type.
                Ok(unsafe { self.builder.build_in_bounds_gep(element, address, &[index], "") }?)
            }
            PlaceKind::After { statements, place } => {
                self.statements(statements)?;
                self.address(place)
            }
            PlaceKind::Part { .. } => bug("a part has no address"),
        }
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
        let kind = match &place.kind {
            PlaceKind::After { statements, place } => {
                self.statements(statements)?;
                return self.slot(place);
            }
            PlaceKind::Part { base, shift } => {
                let whole = Box::new(self.slot(base)?);
                let shift = self.integer_as(shift, self.unit.stored_type(base.ty).into_int_type())?;
                SlotKind::Part { whole, shift }
            }
            _ => {
                let variable = if self.cached.is_empty() { None } else { self.variable_at(place) };
                if let Some(cached) = self.cached.iter().find(|cached| Some(cached.variable) == variable) {
                    return Ok(cached.copy.clone());
                }
                let align = self.alignment(place).min(self.types.layout(place.ty).align);
                SlotKind::Memory { address: self.address(place)?, align, tag: self.alias_tag(place) }
            }
        };
        Ok(Slot { ty: place.ty, kind })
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

    pub fn load(&self, slot: &Slot<'ctx>) -> Built<BasicValueEnum<'ctx>> {
        match &slot.kind {
            &SlotKind::Memory { address, align, tag } => {
                let value = self.builder.build_load(self.unit.stored_type(slot.ty), address, "")?;
                self.describe_access(value.as_instruction_value(), align, tag)?;
                self.in_register(value, slot.ty)
            }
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
            &SlotKind::Memory { address, align, tag } => {
                let store = self.builder.build_store(address, self.in_memory(value, slot.ty)?)?;
                self.describe_access(Some(store), align, tag)
            }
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
