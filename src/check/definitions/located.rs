//! The process image: `%I`, `%Q` and `%M`, and the variables that lie in it.

use super::{Definitions, Storage, VarId, Variable};
use crate::check::{Checked, Context, Declarations, Problem, Rule};
use crate::ir::{GlobalId, Located};
use crate::syntax::ast::{Address, Ident, Location, Section, Width};
use crate::types::{Kind, MAX_SIZE, TypeId};

/// A byte, or a bit of one, in an area of the process image.
#[derive(Clone, Copy)]
pub struct ImageAddress {
    pub area: GlobalId,
    pub offset: u64,
    pub bit: Option<u8>,
}

impl Width {
    /// The type of a direct address of this width.
    pub fn ty(self) -> TypeId {
        match self {
            Self::Bit => TypeId::BOOL,
            Self::Byte => TypeId::BYTE,
            Self::Word => TypeId::WORD,
            Self::Double => TypeId::DWORD,
            Self::Long => TypeId::LWORD,
        }
    }
}

impl Definitions<'_> {
    /// Every variable that has a fixed address in the process image.
    pub fn located_variables(&self) -> Vec<Located> {
        let located = |variable: &Variable| match variable.storage {
            Some(Storage::Image(ImageAddress { area, offset, bit })) if !variable.is_anonymous() => {
                let Ident { name, span } = variable.ident;
                Some(Located { name, span, owner: variable.env.block, ty: variable.ty?, area, offset, bit })
            }
            _ => None,
        };
        self.variables.iter().filter_map(located).collect()
    }
}

impl<'a> Declarations<'_, 'a> {
    /// Finds room for a complete type at a full address.
    pub fn locate(&mut self, address: &Address, ty: TypeId) -> Checked<ImageAddress> {
        let (span, width) = (address.span, address.width.unwrap_or(Width::Bit));
        let (unit, size) = (self.types.size(width.ty()), self.types.size(ty));
        if self.is_loose_address(address, ty) && self.has(Rule::LooseLocations) {
            return Ok(self.loose_address(address, ty));
        }
        if self.is_loose_address(address, ty) {
            self.permit(Rule::LooseLocations, span, |cx| match (width, &address.numbers[..]) {
                (Width::Bit, &[_, bit]) if bit > 7 => Problem::NoSuchBit { bit },
                (Width::Bit, [_] | [_, _]) => Problem::BitIsNotBool { ty: cx.show(ty) },
                _ => Problem::BadAddress,
            })?;
        }
        let (area, offset, bit) = match (address.area, width, &address.numbers[..]) {
            (Some(area), Width::Bit, &[byte, bit]) => (area, byte, Some(bit as u8)),
            (Some(area), Width::Bit, &[bit]) => (area, bit / 8, Some(bit as u8 % 8)),
            (Some(area), _, &[index]) => (area, index.saturating_mul(unit), None),
            _ => return self.error(span, Problem::BadAddress),
        };
        if self.types.contents(ty).reference || self.types.contents(ty).instance {
            return self.error(span, Problem::LocatedReference { ty: self.show(ty) });
        }
        if bit.is_none() && self.types.scalar(ty).is_some() && size != unit {
            self.permit(Rule::LooseLocations, span, |cx| Problem::AddressSize {
                ty: cx.show(ty),
                size,
                unit,
            })?;
        }
        let end = offset.saturating_add(size);
        if end > MAX_SIZE {
            return self.error(span, Problem::TooLarge { ty: "the process image".to_owned() });
        }
        Ok(ImageAddress { area: self.program.reserve(self.types, area, end), offset, bit })
    }

    pub(super) fn check_location(&mut self, id: VarId, location: &'a Location, ty: TypeId) -> Checked<()> {
        let variable = self.defs[id].clone();
        let is_member = variable.env.block.is_some() && variable.env.routine.is_none();
        let address = match location {
            Location::Address(address) => address,
            Location::Alias(other) if variable.is_parameter() || variable.initial.is_some() => {
                return self.error(other.span, Problem::MisplacedLocation);
            }
            Location::Alias(_) => {
                return self.body_in(variable.env).variable_place(id, None, variable.ident).map(drop);
            }
        };
        let can_be_located = match variable.section {
            Section::Global | Section::External => true,
            Section::Var | Section::Input | Section::Output => is_member,
            _ => false,
        };
        let is_local = matches!(variable.section, Section::Var | Section::Temp)
            && !address.numbers.is_empty()
            && variable.initial.is_none();
        if !can_be_located && is_local && !variable.is_fixed() {
            self.permit(Rule::LooseLocations, address.span, |_| Problem::MisplacedLocation)?;
        } else if !can_be_located || variable.is_fixed() {
            return self.error(address.span, Problem::MisplacedLocation);
        }
        if address.area.is_none() {
            return self.error(address.span, Problem::BadAddress);
        }
        if address.numbers.is_empty() && !is_member {
            return self.permit(Rule::LooseLocations, address.span, |_| Problem::UnplacedGlobal);
        }
        if address.numbers.is_empty()
            && matches!(self.types.kind(ty), Kind::Reference { .. } | Kind::Interface(_))
        {
            return self.permit(Rule::LooseLocations, address.span, |cx| Problem::LocatedReference {
                ty: cx.show(ty),
            });
        }
        self.static_storage(id).map(drop)
    }
}
