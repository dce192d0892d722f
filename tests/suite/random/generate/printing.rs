//! Statements that show what a program has done. A value that is overwritten unseen would test nothing.

use super::{Allowed, Generator};
use crate::random::declarations::Section;
use crate::random::tree::{
    Action, Argument, Call, Expression, Kind, Operator, Place, Receiver, Root, Statement, Step,
};
use crate::random::types::{BIT_STRINGS, DINT, LREAL, Type};

impl Generator {
    pub(super) fn print(&mut self) -> Action {
        let values = (0..self.random.u32(1..=2)).map(|_| {
            let ty = self.type_that(Type::is_printable);
            let value = self.exactly(ty.base(), if self.allowed == Allowed::Constants { 3 } else { 2 });
            self.storable(value, ty.base())
        });
        Action::Print(values.collect())
    }

    /// Deep expressions of constants alone. They cannot fault, and give a program reals and shifts.
    pub(super) fn print_formulas(&mut self) -> Statement {
        let types = [self.integer_type(), self.pick(&[Type::Real(32), LREAL]), self.pick(&BIT_STRINGS)];
        let formulas = types.map(|ty| {
            loop {
                let formula = self.allowing(Allowed::Constants, |this| this.exactly(&ty, 3));
                if formula.is_constant()
                    && !formula.involves_text()
                    && self.machine().passed(&formula, &ty).is_ok()
                {
                    break formula;
                }
            }
        });
        self.labelled(Action::Print(formulas.into()))
    }

    /// Shows some of what the action may have changed.
    pub(super) fn echo(&mut self, action: &Action) -> Option<Action> {
        let mut places = Vec::new();
        match action {
            Action::Assign(place, _) | Action::Attempt(place, _) => places.push(place),
            Action::Call(call) => places.extend(changed_by(call)),
            Action::Print(values) => match &values[0].kind {
                Kind::Call(call) => places.extend(changed_by(call)),
                _ => return None,
            },
            _ => return None,
        }
        let leaves = places.into_iter().flat_map(|place| self.leaves(place)).collect::<Vec<_>>();
        let shown = self.random.choose_multiple(leaves, 4);
        (!shown.is_empty()).then_some(Action::Print(shown))
    }

    /// Shows that a routine has started, and with what.
    pub(super) fn print_entry(&mut self) -> Statement {
        let mut values = vec![Expression::untyped(&DINT, self.names.into())];
        for _ in 0..2 {
            let is_own = |section| section != Section::Global && section != Section::NamedProgram;
            let place = self.any_place(|route| is_own(route.section) && route.place.ty.is_printable(), 0);
            let is_safe = |place: &Place| !place.steps.iter().any(|step| matches!(step, Step::Dereference));
            values.extend(place.filter(is_safe).map(Place::read));
        }
        self.labelled(Action::Print(values))
    }

    pub(super) fn print_every_variable(&mut self) -> Vec<Statement> {
        const MOST: usize = 64;
        let is_whole =
            |place: &Place| place.steps.len() == usize::from(matches!(place.root, Root::This { .. }));
        let variables: Vec<_> = self.scope.iter().map(|route| route.place.clone()).filter(is_whole).collect();
        let mut leaves: Vec<_> = variables.iter().flat_map(|place| self.leaves(place)).collect();
        while leaves.len() > MOST {
            leaves.remove(self.random.usize(..leaves.len()));
        }
        leaves.extend(
            self.claimed_image().into_iter().chain(self.tally.iter().map(Place::of)).map(Place::read),
        );
        // A reference that has outlived its variable costs its whole line.
        leaves.sort_by_key(|leaf| matches!(leaf.kind, Kind::Binary(..)));
        leaves.chunks(8).map(|line| self.labelled(Action::Print(line.to_vec()))).collect()
    }

    /// The single values in a place. An address shows only whether it is `NULL`.
    fn leaves(&mut self, place: &Place) -> Vec<Expression> {
        if place.ty.is_printable() {
            return vec![place.clone().read()];
        }
        if place.ty.is_address() {
            return vec![is_not_null(place)];
        }
        let mut parts = self.random.choose_multiple(place.elements(), 8);
        parts.extend(
            place.ty.members().iter().filter(|each| each.is_readable()).map(|each| place.member(each)),
        );
        parts.iter().flat_map(|part| self.leaves(part)).collect()
    }
}

pub fn is_not_null(place: &Place) -> Expression {
    Expression::binary(&Type::Bool, Operator::Unequal, place.clone().read(), Expression::null(&place.ty))
}

fn changed_by(call: &Call) -> impl Iterator<Item = &Place> {
    let arguments = call.arguments.iter().filter_map(|(_, argument)| match argument {
        Argument::Variable(place) | Argument::Output(place) => Some(place),
        Argument::Value(_) => None,
    });
    let receiver = match &call.receiver {
        // Without its `THIS`, an instance's `ENO` would be the running method's.
        Receiver::Object(place)
            if place.root != (Root::This { is_spelled: false }) || !place.steps.is_empty() =>
        {
            Some(place)
        }
        _ => None,
    };
    arguments.chain(receiver).chain(&call.eno)
}
