//! Located variables, direct addresses and `VAR_CONFIG`.
//!
//! Variables without an initial value may overlap anything. Those with one, and the placed ones, claim bytes of
//! their own, so that no two values meet at start-up.

use super::initial_values::Parts;
use super::places::Route;
use super::{Feature, Generator};
use crate::random::declarations::{Address, Area, At, IMAGE_SIZE, Section, Setting, Variable};
use crate::random::tree::{Place, Root};
use crate::random::types::{BIT_STRINGS, Type};

/// The bytes at the start of each area that nothing claims.
pub const SHARED: usize = 8;

impl Generator {
    /// Any bytes are a value of such a type.
    pub(super) fn located_type(&mut self) -> Type {
        self.type_that(|ty| ty.is_integer() || matches!(ty, Type::Bool | Type::Bits(_)))
    }

    pub(super) fn any_address(&mut self, ty: &Type, area: Area) -> Address {
        let offset = self.random.usize(..2 * SHARED / ty.size()) * ty.size();
        Address { area, offset, bit: (*ty == Type::Bool).then(|| self.random.u32(..8)) }
    }

    fn claim(&mut self, ty: &Type, area: Area) -> Address {
        let offset = self.image_end.next_multiple_of(ty.size());
        self.image_end = offset + ty.size();
        assert!(self.image_end <= IMAGE_SIZE, "seed {} fills its process image", self.program.seed);
        Address { offset, ..self.any_address(ty, area) }
    }

    /// A variable with a fixed address. One that has a single instance may have an initial value.
    pub(super) fn located_variable(&mut self, section: Section, is_single: bool) -> Variable {
        let (ty, area) = (self.located_type(), self.pick(&[Area::Output, Area::Memory]));
        let variable = self.variable(section, &ty);
        if is_single && variable.initial.is_some() && self.percent(60) {
            return Variable { at: At::Fixed(self.claim(&ty, area)), ..variable };
        }
        let area = if is_single && self.percent(20) { Area::Input } else { area };
        Variable { at: At::Fixed(self.any_address(&ty, area)), initial: None, ..variable }
    }

    pub(super) fn declare_direct_address(&mut self) {
        let ty = if self.percent(30) { Type::Bool } else { self.pick(&BIT_STRINGS) };
        let area = self.pick(&[Area::Input, Area::Output, Area::Output, Area::Memory, Area::Memory]);
        let address = self.any_address(&ty, area);
        let route = Route::to(&Variable::new("", &ty, Section::Global));
        self.scope
            .push(Route { place: Place::at(Root::Direct(address), &ty), ..route }.at(At::Fixed(address)));
    }

    /// All that the program may have written, if it has a process image.
    pub(super) fn claimed_image(&self) -> Vec<Place> {
        let is_used = self.has(Feature::Located) || self.image_end > SHARED;
        let offsets = (0..self.image_end.max(2 * SHARED)).step_by(8).filter(|_| is_used);
        let long_word =
            |area, offset| Place::at(Root::Direct(Address { area, offset, bit: None }), &Type::Bits(64));
        offsets.flat_map(|offset| [Area::Output, Area::Memory].map(|area| long_word(area, offset))).collect()
    }

    /// Places every `AT %Q*` member of the globals, and gives some members values.
    pub(super) fn configure(&mut self) {
        let globals = self.program.globals.iter().filter(|each| each.section != Section::NamedProgram);
        for place in globals.map(Place::of).collect::<Vec<_>>() {
            self.configure_parts(&place);
        }
        self.random.shuffle(&mut self.program.settings);
    }

    fn configure_parts(&mut self, whole: &Place) {
        if !whole.ty.has_instances() {
            return;
        }
        whole.elements().iter().for_each(|element| self.configure_parts(element));
        for member in whole.ty.members().iter().filter(|member| member.is_public()) {
            let (place, at) = (whole.member(member), member.variable.at);
            self.configure_parts(&place);
            let address = (at == At::Incomplete).then(|| self.claim(&place.ty, Area::Output));
            let chance = if address.is_some() || place.ty.has_instances() { 25 } else { 8 };
            let has_value = whole.ty.class().is_some() && !matches!(at, At::Fixed(_)) && self.percent(chance);
            let value = if has_value { self.initial_value(&place.ty, Parts::Literals) } else { None };
            if address.is_some() || value.is_some() {
                let label = self.number();
                self.program.settings.push(Setting { label, place, address, value });
            }
        }
    }
}
