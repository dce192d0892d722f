//! References, pointers and interfaces as values.

use super::places::Route;
use super::{Feature, Generator};
use crate::random::declarations::At;
use crate::random::tree::{Action, Expression, Kind, Operator, Step};
use crate::random::types::Type;

impl Generator {
    /// Adds a reference to `target` to the palette.
    pub(super) fn prefer_reference_to(&mut self, target: &Type) {
        let is_pointer = target.class().is_none() && self.percent(30);
        self.prefer(Type::Reference { is_pointer, target: target.clone().into() });
    }

    /// Keeping a reference to a call's own variable where it outlives the call is an error.
    pub(super) fn referring_to_own<T>(&mut self, may: bool, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context.may_refer_to_own, may);
        let made = make(self);
        self.context.may_refer_to_own = outer;
        made
    }

    /// A value that converts to `ty`, which is a reference or an interface.
    pub(super) fn address(&mut self, ty: &Type, depth: u32) -> Expression {
        let value = match self.random.u32(..20) {
            0 => None,
            1..4 if depth > 0 => self.call_giving(|result| result.converts_to(ty), depth - 1),
            1..8 => self.any_place(|route| route.place.ty.converts_to(ty), depth).map(|place| place.read()),
            _ => self.address_of(ty, |_| true, depth),
        };
        value.or_else(|| self.address_of(ty, |_| true, depth)).unwrap_or_else(|| Expression::null(ty))
    }

    pub(super) fn address_of(
        &mut self,
        ty: &Type,
        suitable: impl Fn(&Route) -> bool,
        depth: u32,
    ) -> Option<Expression> {
        let may_be_own = self.context.may_refer_to_own;
        let fits = |found: &Type| match ty {
            Type::Reference { target, .. } => found.lends_as(target),
            _ => found.class().is_some() && found.is_a(ty),
        };
        let is_aligned = |route: &Route| !matches!(route.place.steps.last(), Some(Step::Member(member)) if member.variable.at == At::Incomplete);
        let suits = |route: &Route| {
            let is_lasting = may_be_own || !route.is_own;
            fits(&route.place.ty)
                && route.writable
                && route.is_addressable()
                && is_aligned(route)
                && is_lasting
                && suitable(route)
        };
        Some(Expression { ty: ty.clone(), kind: Kind::AddressOf(self.any_place(suits, depth)?) })
    }

    pub(super) fn address_comparison(&mut self, depth: u32) -> Option<Expression> {
        let first = self.any_place(|route| route.place.ty.is_address(), depth)?;
        let second = self.any_place(|route| route.place.ty.converts_to(&first.ty), depth);
        let second =
            second.filter(|_| self.percent(70)).map_or(Expression::null(&first.ty), |place| place.read());
        let operator = self.pick(&[Operator::Equal, Operator::Unequal]);
        Some(Expression::binary(&Type::Bool, operator, first.read(), second))
    }

    pub(super) fn attempt(&mut self) -> Option<Action> {
        if !self.has(Feature::Inheritance) && !self.has(Feature::Interfaces) {
            return None;
        }
        let is_of_instance = |route: &Route| match &route.place.ty {
            Type::Reference { target, .. } => target.class().is_some(),
            ty => ty.is_address(),
        };
        let target = self.any_place(|route| route.writable && is_of_instance(route), 1)?;
        Some(Action::Attempt(target, self.any_place(is_of_instance, 1)?.read()))
    }
}
