//! Types and variables.

use std::cell::OnceCell;
use std::rc::Rc;

use super::initial_values::Parts;
use super::places::Route;
use super::{Feature, Generator};
use crate::random::declarations::{Member, Section, Variable};
use crate::random::tree::{Argument, Expression, Kind};
use crate::random::types::{BIT_STRINGS, CALENDAR, Derived, LINT, NUMBERS, Packing, Shape, Type};

impl Generator {
    pub(super) fn choose_types(&mut self) {
        for _ in 0..if self.is_plain() { 3 } else { 2 } {
            let ty = self.elementary_type();
            self.palette.push(ty);
        }
        if self.has(Feature::Enable) {
            self.prefer(Type::Bool);
        }
        if self.has(Feature::Dates) {
            let ty = self.pick(&CALENDAR);
            self.palette.push(ty);
        }
        for _ in 0..self.random.u32(..=if self.is_plain() { 3 } else { 2 }) {
            let ty = self.derived_type();
            self.palette.push(ty);
        }
        if self.has(Feature::OpenArrays) {
            let element = self.type_that(|ty| leaf_count(ty) <= 3);
            for lengths in self.pick(&[[&[2][..], &[3]], [&[3], &[4]], [&[2, 3], &[3, 2]]]) {
                let array = self.array_of(&element, lengths);
                self.prefer(array);
            }
        }
        if self.has(Feature::References) {
            let target = self.type_that(|_| true);
            self.declare_global(&target);
            self.prefer_reference_to(&target);
        }
    }

    /// Adds a type to the palette, and makes sure that the program has a variable of it.
    pub(super) fn prefer(&mut self, ty: Type) {
        self.wanted.push(ty.clone());
        self.palette.push(ty);
    }

    pub(super) fn declare_type(&mut self, name: String, shape: Shape) -> Type {
        let derived = Rc::new(Derived { name, shape, initial: OnceCell::new() });
        let ty = Type::Derived(derived.clone());
        if ty.members().is_empty()
            && self.uses(Feature::Aggregates, 30)
            && let Some(value) = self.initial_value(&ty, Parts::Literals)
        {
            derived.initial.get_or_init(|| value);
        }
        self.program.types.push(ty.clone());
        ty
    }

    pub(super) fn elementary_type(&mut self) -> Type {
        match self.random.u32(..20) {
            0..3 => Type::Text { wide: self.percent(35), capacity: self.random.usize(1..14) },
            3 => Type::Time,
            4 | 6 | 10 if self.has(Feature::Dates) && self.percent(50) => self.pick(&CALENDAR),
            4..6 => Type::Bool,
            6..10 => self.pick(&BIT_STRINGS),
            _ => self.pick(&NUMBERS),
        }
    }

    pub(super) fn integer_type(&mut self) -> Type {
        self.pick(&NUMBERS[..8])
    }

    /// One of the palette's types that is `suitable`, or another elementary one.
    pub(super) fn type_that(&mut self, suitable: impl Fn(&Type) -> bool) -> Type {
        loop {
            let index = self.random.usize(..=self.palette.len());
            let ty = self.palette.get(index).cloned().unwrap_or_else(|| self.elementary_type());
            if suitable(&ty) {
                return ty;
            }
        }
    }

    fn derived_type(&mut self) -> Type {
        let shape = match self.random.u32(..9) {
            0 => Shape::Enumeration { count: self.random.i128(2..6) },
            1 | 2 => {
                let base = self.integer_type();
                let (one, other) = (self.integer(&base), self.integer(&base));
                Shape::Subrange { base, range: (one.min(other), one.max(other)) }
            }
            3..6 => {
                let element = self.type_that(|ty| leaf_count(ty) <= 3);
                // A long one gives the vectoriser something to do.
                let shapes: [&[i128]; 4] = [&[3], &[3], &[2, 3], &[35]];
                let lengths = self.pick(&shapes[..if element.is_aggregate() { 2 } else { 4 }]);
                return self.array_of(&element, lengths);
            }
            6 => self.structure(Packing::Natural, None),
            7 => self.structure(Packing::Packed, None),
            _ => self.structure(Packing::Overlap, None),
        };
        let name = self.name("T");
        self.declare_type(name, shape)
    }

    pub(super) fn array_of(&mut self, element: &Type, lengths: &[i128]) -> Type {
        let bound = |length: &i128| {
            let low = self.pick(&[0, 1, 1, -1, -4, 125, 254, -32768, 2_000_000_000]);
            (low, low + length - 1)
        };
        let shape = Shape::Array { bounds: lengths.iter().map(bound).collect(), element: element.clone() };
        let name = self.name("T");
        self.declare_type(name, shape)
    }

    /// An array or a structure that holds a `ty`.
    pub(super) fn container_of(&mut self, ty: &Type) -> Type {
        if self.percent(55) {
            return self.array_of(ty, &[2]);
        }
        let (name, shape) = (self.name("T"), self.structure(Packing::Natural, Some(ty)));
        self.declare_type(name, shape)
    }

    fn structure(&mut self, packing: Packing, second: Option<&Type>) -> Shape {
        let mut members: Vec<Rc<Member>> = Vec::new();
        for index in 0..self.random.u32(2..=4) {
            let is_bit = packing != Packing::Natural && self.percent(25);
            let suitable = |ty: &Type| leaf_count(ty) <= 3 && (packing != Packing::Overlap || is_plain(ty));
            let ty = if is_bit { Type::Bool } else { self.type_that(suitable) };
            let ty = second.filter(|_| index == 1).unwrap_or(&ty);
            let mut variable = self.variable_with(Section::Local, ty, Parts::Literals);
            let end = members.last().map_or(0, |last| last.end());
            let (offset, bit) = match (packing, members.last().and_then(|last| last.bit)) {
                (Packing::Natural, _) => (end.next_multiple_of(variable.ty.alignment()), None),
                (Packing::Packed, Some(bit @ ..7)) if is_bit => (end - 1, Some(self.random.u32(bit + 1..8))),
                (Packing::Packed, _) => (end + self.random.usize(..2), is_bit.then(|| self.random.u32(..8))),
                (Packing::Overlap, _) => {
                    variable.initial = None;
                    (self.random.usize(..4), is_bit.then(|| self.random.u32(..8)))
                }
            };
            members.push(Rc::new(Member { variable, packing, offset, bit }));
        }
        Shape::Structure(packing, members)
    }

    pub(super) fn variable(&mut self, section: Section, ty: &Type) -> Variable {
        self.variable_with(section, ty, Parts::Globals)
    }

    /// A variable whose initial value may refer to the variables in scope.
    pub(super) fn variable_among_neighbours(&mut self, section: Section, ty: &Type) -> Variable {
        self.variable_with(section, ty, Parts::Neighbours)
    }

    fn variable_with(&mut self, section: Section, ty: &Type, parts: Parts) -> Variable {
        let name = if section == Section::Global { self.name("g") } else { format!("v{}", self.number()) };
        let mut variable = Variable::new(&name, ty, section);
        let wants_value =
            if ty.is_aggregate() { self.uses(Feature::Aggregates, 70) } else { self.percent(75) };
        if wants_value && !section.is_lent() && !matches!(ty, Type::Open { .. }) {
            variable.initial = self.initial_value(ty, parts).map(Rc::new);
        }
        let fb_init = ty.class().and_then(|class| class.fb_init.clone()).filter(|_| !section.is_parameter());
        for parameter in fb_init.iter().flat_map(|fb_init| &fb_init.parameters) {
            let value = Expression {
                ty: parameter.ty.base().clone(),
                kind: Kind::Untyped(self.value(&parameter.ty)),
            };
            variable
                .fb_init_arguments
                .extend(self.percent(70).then(|| (parameter.clone(), Argument::Value(value))));
        }
        variable
    }

    pub(super) fn declare_globals(&mut self) {
        for _ in 0..self.random.u32(1..=2) {
            let ty = self.type_that(|_| true);
            self.declare_global(&ty);
        }
        for _ in 0..if self.has(Feature::Located) { 2 } else { 0 } {
            let variable = self.located_variable(Section::Global, true);
            self.add_global(variable);
            self.declare_direct_address();
        }
        if self.has(Feature::StartUpCode) {
            self.tally = Some(Variable::new(&self.name("tally"), &LINT, Section::Global));
            self.program.globals.extend(self.tally.clone());
        }
    }

    pub(super) fn declare_global(&mut self, ty: &Type) {
        let variable = self.variable(Section::Global, ty);
        self.add_global(variable);
    }

    fn add_global(&mut self, variable: Variable) {
        Route::to(&variable).explore(&mut self.scope);
        self.program.globals.push(variable);
    }
}

/// The number of single values in a type.
pub fn leaf_count(ty: &Type) -> usize {
    match ty.shape() {
        Some(Shape::Array { element, .. }) => ty.size() / element.size() * leaf_count(element),
        _ if ty.is_aggregate() => ty.members().iter().map(|each| leaf_count(&each.variable.ty)).sum(),
        _ => 1,
    }
}

/// Whether any bytes are a value of the type, and a store decides all of them.
fn is_plain(ty: &Type) -> bool {
    match ty.shape() {
        Some(Shape::Array { element, .. }) => {
            is_plain(element) && !matches!(element, Type::Bool | Type::Real(_))
        }
        Some(_) => false,
        None => !matches!(ty, Type::Text { .. }) && !CALENDAR.contains(ty),
    }
}
