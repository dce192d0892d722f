//! Types, variables and routines.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::Generator;
use crate::random::tree::{Action, Place, Routine, RoutineKind};
use crate::random::types::{BIT_STRINGS, Derived, Member, NUMBERS, Packing, Section, Shape, Type, Variable};

impl Generator {
    pub(super) fn choose_types(&mut self) {
        for _ in 0..3 {
            let ty = self.elementary_type();
            self.palette.push(ty);
        }
        for _ in 0..self.random.u32(..=3) {
            let shape = self.shape();
            let derived = Rc::new(Derived { name: self.name("T"), shape });
            self.types.push(derived.clone());
            self.palette.push(Type::Derived(derived));
        }
    }

    pub(super) fn elementary_type(&mut self) -> Type {
        match self.random.u32(..20) {
            0..3 => Type::Text { wide: self.percent(35), capacity: self.random.usize(1..14) },
            3 => Type::Time,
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

    fn shape(&mut self) -> Shape {
        match self.random.u32(..9) {
            0 => Shape::Enumeration { count: self.random.i128(2..6) },
            1 | 2 => {
                let base = self.integer_type();
                let (one, other) = (self.integer(&base), self.integer(&base));
                Shape::Subrange { base, range: (one.min(other), one.max(other)) }
            }
            3..6 => {
                let element = self.type_that(|ty| leaf_count(ty) <= 3);
                let lengths: &[i128] =
                    if self.percent(25) && !element.is_aggregate() { &[2, 3] } else { &[3] };
                let bound = |length: &i128| {
                    let low = self.pick(&[0, 1, 1, -1, -4, 125, 254, -32768, 2_000_000_000]);
                    (low, low + length - 1)
                };
                Shape::Array { bounds: lengths.iter().map(bound).collect(), element }
            }
            6 => self.structure(Packing::Natural),
            7 => self.structure(Packing::Packed),
            _ => self.structure(Packing::Overlap),
        }
    }

    fn structure(&mut self, packing: Packing) -> Shape {
        let mut members: Vec<Member> = Vec::new();
        for _ in 0..self.random.u32(2..=4) {
            let is_bit = packing != Packing::Natural && self.percent(25);
            let suitable = |ty: &Type| leaf_count(ty) <= 3 && (packing != Packing::Overlap || is_plain(ty));
            let ty = if is_bit { Type::Bool } else { self.type_that(suitable) };
            let mut variable = self.variable(Section::Local, ty);
            let end = members.last().map_or(0, Member::end);
            let (offset, bit) = match (packing, members.last().and_then(|last| last.bit)) {
                (Packing::Natural, _) => (end.next_multiple_of(variable.ty.alignment()), None),
                (Packing::Packed, Some(bit @ ..7)) if is_bit => (end - 1, Some(self.random.u32(bit + 1..8))),
                (Packing::Packed, _) => (end + self.random.usize(..2), is_bit.then(|| self.random.u32(..8))),
                (Packing::Overlap, _) => {
                    variable.initial = None;
                    (self.random.usize(..4), is_bit.then(|| self.random.u32(..8)))
                }
            };
            members.push(Member { variable, packing, offset, bit });
        }
        Shape::Structure(packing, members)
    }

    pub(super) fn variable(&mut self, section: Section, ty: Type) -> Variable {
        let takes_value = !ty.is_aggregate() && !matches!(section, Section::InOut | Section::Result);
        let initial = (takes_value && self.percent(75)).then(|| self.value(&ty));
        let name = if section == Section::Global { self.name("g") } else { format!("v{}", self.number()) };
        Variable { name, ty, section, initial }
    }

    pub(super) fn declare(&mut self, section: Section, count: RangeInclusive<u32>) {
        for _ in 0..self.random.u32(count) {
            let ty = match section {
                // There must be something to pass.
                Section::InOut => self.any_place(|_| true, 0).map_or(Type::Bool, |place| place.ty),
                _ => self.type_that(|_| true),
            };
            let variable = self.variable(section, ty);
            self.scope.push(variable);
        }
    }

    /// Leaves the blocks' instances in the scope.
    pub(super) fn declare_routines(&mut self) {
        let mut instances = Vec::new();
        for _ in 0..self.pick(&[0, 0, 1, 1, 1, 2]) {
            let routine = if self.percent(65) {
                self.function(RoutineKind::Function)
            } else {
                let (block, ty) = self.block();
                instances.push(self.variable(Section::Local, ty));
                block
            };
            self.routines.push(Rc::new(routine));
        }
        self.scope.extend(instances);
    }

    fn function(&mut self, kind: RoutineKind) -> Routine {
        let (name, outer) = (self.name("F"), self.scope.len());
        self.declare(Section::InOut, 0..=1);
        self.declare(Section::Input, 1..=2);
        self.declare(Section::Output, 0..=1);
        self.declare(Section::Local, 0..=1);
        let ty = self.type_that(|_| true);
        let result = Variable { name: name.clone(), ty, section: Section::Result, initial: None };
        self.scope.push(result.clone());
        let mut body = self.statements(1..=2, 1);
        if let Some(value) = self.stored_value(&result.ty, 2) {
            let last = self.labelled(Action::Assign(Place::of(&result), value));
            body.insert(self.pick(&[0, body.len(), body.len()]), last);
        }
        Routine { name, kind, variables: self.scope.split_off(outer), body }
    }

    fn block(&mut self) -> (Routine, Type) {
        let (name, outer) = (self.name("B"), self.scope.len());
        self.declare(Section::Input, 1..=2);
        self.declare(Section::Output, 1..=1);
        self.declare(Section::Local, 0..=1);
        let method = self.percent(40).then(|| Rc::new(self.function(RoutineKind::Method)));
        self.declare(Section::InOut, 0..=1);
        self.declare(Section::Temporary, 0..=1);
        let body = self.statements(2..=3, 1);
        let variables = self.scope.split_off(outer);
        let mut members: Vec<Member> = Vec::new();
        for variable in
            variables.iter().filter(|each| !matches!(each.section, Section::InOut | Section::Temporary))
        {
            let offset = members.last().map_or(0, Member::end);
            members.push(Member { variable: variable.clone(), packing: Packing::Natural, offset, bit: None });
        }
        let ty = Type::Derived(Rc::new(Derived { name: name.clone(), shape: Shape::Block(members) }));
        (Routine { name, kind: RoutineKind::Block { method }, variables, body }, ty)
    }
}

fn leaf_count(ty: &Type) -> usize {
    match ty.shape() {
        Some(Shape::Array { element, .. }) => ty.size() / element.size() * leaf_count(element),
        Some(Shape::Structure(_, members)) => members.iter().map(|each| leaf_count(&each.variable.ty)).sum(),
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
        None => !matches!(ty, Type::Text { .. }),
    }
}
