//! Addresses that name no place in the process image, such as RuSTy's `%IX1.2.1`. Each is a variable
//! of its own, which everything at that address shares.

use super::{ImageAddress, VarId};
use crate::check::{Checked, Context, Declarations};
use crate::ir::Linkage;
use crate::syntax::ast::{Address, Location, Width};
use crate::types::{Kind, TypeId};

impl Declarations<'_, '_> {
    pub(super) fn is_loose_address(&self, address: &Address, ty: TypeId) -> bool {
        let is_bit = matches!(address.width, None | Some(Width::Bit));
        let is_bool = *self.types.kind(ty) == Kind::Bool;
        address.area.is_some()
            && match address.numbers[..] {
                [] => false,
                [_] => is_bit && !is_bool,
                [_, bit] => !is_bit || !is_bool || bit > 7,
                _ => true,
            }
    }

    pub(super) fn loose_address(&mut self, address: &Address, ty: TypeId) -> ImageAddress {
        let numbers: Vec<String> = address.numbers.iter().map(u64::to_string).collect();
        let symbol = format!(
            "ferrule_at_{}_{}",
            ["I", "Q", "M"][address.area.map_or(0, |area| area as usize)],
            numbers.join("_")
        );
        let room = self.types.vector(TypeId::LWORD, self.types.size(ty).div_ceil(8));
        let area = self
            .program
            .once(&symbol, |program, symbol| program.workspace(self.types, symbol, Linkage::Common, 1));
        let global = &mut self.program[area];
        if self.types.size(room) > self.types.size(global.ty) {
            global.ty = room;
        }
        ImageAddress { area, offset: 0, bit: None }
    }

    /// The type of a variable that is declared at this address, if that is such an address.
    pub fn type_declared_at(&mut self, address: &Address) -> Checked<Option<TypeId>> {
        let is_same = |other: &Address| other.area == address.area && other.numbers == address.numbers;
        let variable = self.defs.variables.iter().position(
            |variable| matches!(variable.location, Some(Location::Address(other)) if is_same(other)),
        );
        let setting = self
            .defs
            .symbols
            .settings
            .iter()
            .find(|(setting, _)| setting.address.as_ref().is_some_and(is_same));
        let (ty, declared) = match (variable, setting.copied()) {
            (Some(index), _) => {
                let Some(Location::Address(declared)) = self.defs.variables[index].location else {
                    return Ok(None);
                };
                (self.stored_type(VarId(index))?, Some(declared))
            }
            (None, Some((setting, scope))) => {
                let ty = self.at(scope.into()).resolve_type(&setting.ty)?;
                (self.require_storable(ty, setting.ty.span).map(|()| ty)?, setting.address.as_ref())
            }
            (None, None) => return Ok(None),
        };
        let is_shared = declared.is_some_and(|declared| self.is_loose_address(declared, ty))
            && self.is_loose_address(address, ty);
        Ok(is_shared.then_some(ty))
    }
}
