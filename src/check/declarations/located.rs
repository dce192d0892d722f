//! The process image: `%I`, `%Q` and `%M`, and the variables that lie in it.

use super::{Storage, VarId, Variable};
use crate::check::build::{self, int, overlay, part, runtime, start_of};
use crate::check::frame::Frame;
use crate::check::{Checked, Checker, Problem, Rule};
use crate::ir::{FunctionId, GlobalId, Init, Linkage, Located, Place, Stmt};
use crate::source::Span;
use crate::syntax::ast::{Address, Area, Ident, Location, Section, Width};
use crate::types::{Kind, MAX_SIZE, TypeId};

/// For each area that is used: its bytes, and how many are needed.
#[derive(Default)]
pub(in crate::check) struct Image([Option<(GlobalId, u64)>; 3]);

#[derive(Clone, Copy)]
pub(in crate::check) struct Spot {
    pub area: GlobalId,
    pub offset: u64,
    pub bit: Option<u8>,
}

impl Width {
    pub(in crate::check) fn ty(self) -> TypeId {
        match self {
            Self::Bit => TypeId::BOOL,
            Self::Byte => TypeId::BYTE,
            Self::Word => TypeId::WORD,
            Self::Double => TypeId::DWORD,
            Self::Long => TypeId::LWORD,
        }
    }
}

impl<'a> Checker<'a> {
    /// Finds room for a complete type at a full address.
    pub(in crate::check) fn locate(&mut self, address: &Address, ty: TypeId) -> Checked<Spot> {
        let (span, width) = (address.span, address.width.unwrap_or(Width::Bit));
        let (unit, size) = (self.types.size(width.ty()), self.types.size(ty));
        if self.is_loose_address(address, ty) && self.has(Rule::LooseLocations) {
            return Ok(self.loose_spot(address, ty));
        }
        if self.is_loose_address(address, ty) {
            self.permit(Rule::LooseLocations, span, |checker| match (width, &address.numbers[..]) {
                (Width::Bit, &[_, bit]) if bit > 7 => Problem::NoSuchBit { bit },
                (Width::Bit, [_] | [_, _]) => Problem::BitIsNotBool { ty: checker.show(ty) },
                _ => Problem::BadAddress,
            })?;
        }
        let (area, offset, bit) = match (address.area, width, &address.numbers[..]) {
            (Some(area), Width::Bit, &[byte, bit]) => (area, byte, Some(bit as u8)),
            (Some(area), Width::Bit, &[bit]) => (area, bit / 8, Some(bit as u8 % 8)),
            (Some(area), _, &[index]) => (area, index.saturating_mul(unit), None),
            _ => return self.error(span, Problem::BadAddress),
        };
        if self.contents(ty).reference || self.contents(ty).instance {
            return self.error(span, Problem::LocatedReference { ty: self.show(ty) });
        }
        if bit.is_none() && self.types.scalar(ty).is_some() && size != unit {
            self.permit(Rule::LooseLocations, span, |checker| Problem::AddressSize {
                ty: checker.show(ty),
                size,
                unit,
            })?;
        }
        let end = offset.saturating_add(size);
        if end > MAX_SIZE {
            return self.error(span, Problem::TooLarge { ty: "the process image".to_owned() });
        }
        Ok(Spot { area: self.reserve(area, end), offset, bit })
    }

    fn reserve(&mut self, area: Area, size: u64) -> GlobalId {
        let (global, needed) = self.image.0[area as usize].unwrap_or_else(|| {
            let symbol = format!("ferrule_area_{}", ["input", "output", "memory"][area as usize]);
            (self.workspace(symbol, Linkage::Common, 1), 0)
        });
        self.image.0[area as usize] = Some((global, needed.max(size)));
        global
    }

    pub(in crate::check) fn image_place(&self, spot: Spot, ty: TypeId) -> Place {
        let bytes = |ty| overlay(self.global_place(spot.area), spot.offset, ty);
        spot.bit.map_or_else(|| bytes(ty), |bit| part(bytes(TypeId::BYTE), int(TypeId::DINT, bit), ty))
    }

    /// An address in an expression.
    pub(in crate::check) fn direct_address(&mut self, address: &Address) -> Checked<Place> {
        let declared = if self.has(Rule::LooseLocations) { self.type_declared_at(address)? } else { None };
        let ty = declared.unwrap_or(address.width.unwrap_or(Width::Bit).ty());
        self.locate(address, ty).map(|spot| self.image_place(spot, ty))
    }

    /// The image starts as zero, so a zero that was not asked for must not undo another variable's value.
    pub(super) fn located_initial(&mut self, place: Place, init: Init, is_written: bool) -> Option<Stmt> {
        (is_written || !init.is_zero()).then(|| self.initialize(place, init))
    }

    pub(super) fn check_location(&mut self, id: VarId, location: &'a Location, ty: TypeId) -> Checked<()> {
        let variable = self.variables[id.0].clone();
        let is_member = variable.env.block.is_some() && variable.env.routine.is_none();
        let address = match location {
            Location::Address(address) => address,
            Location::Alias(other) if variable.is_parameter() || variable.initial.is_some() => {
                return self.error(other.span, Problem::MisplacedLocation);
            }
            Location::Alias(_) => {
                let frame = Frame::new(variable.env);
                return self
                    .in_frame(frame, |checker| checker.variable_place(id, None, variable.ident).map(drop))
                    .0;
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
            return self.permit(Rule::LooseLocations, address.span, |checker| Problem::LocatedReference {
                ty: checker.show(ty),
            });
        }
        self.static_storage(id).map(drop)
    }

    pub(in crate::check) fn located_variables(&self) -> Vec<Located> {
        let located = |variable: &Variable| match variable.storage {
            Some(Storage::Image(Spot { area, offset, bit })) if !variable.is_anonymous() => {
                let Ident { name, span } = variable.ident;
                Some(Located { name, span, owner: variable.env.block, ty: variable.ty?, area, offset, bit })
            }
            _ => None,
        };
        self.variables.iter().filter_map(located).collect()
    }

    /// Gives the areas their sizes, and makes the constructor that tells the runtime of them.
    pub(in crate::check) fn finish_image(&mut self) -> Option<FunctionId> {
        let mut statements = Vec::new();
        for (area, (global, size)) in
            self.image.0.into_iter().enumerate().filter_map(|(area, used)| Some((area, used?)))
        {
            self.globals[global.0 as usize].ty = self.types.vector(TypeId::LWORD, size.div_ceil(8));
            let bytes = build::constant(TypeId::ADDRESS, start_of(global));
            let arguments = vec![int(TypeId::DINT, area as i32), bytes, int(self.word(false), size)];
            statements.push(Stmt::Evaluate(runtime(TypeId::VOID, "ferrule_image_reserve", arguments)));
        }
        (!statements.is_empty())
            .then(|| self.procedure("image", Span::default(), Frame::default(), statements))
    }
}
