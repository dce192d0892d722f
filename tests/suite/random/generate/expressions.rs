//! Expressions of a wanted type.

use super::{Allowed, Feature, Generator};
use crate::random::tree::{Expression, Function, Kind, Operator};
use crate::random::types::{CALENDAR, Type, Value};

impl Generator {
    /// An expression that converts implicitly to `ty`, which can be printed.
    pub(super) fn expression(&mut self, ty: &Type, depth: u32) -> Expression {
        let ty = ty.base();
        let narrower = if self.percent(40) { self.narrower(ty) } else { ty.clone() };
        self.exactly(&narrower, depth)
    }

    fn narrower(&mut self, ty: &Type) -> Type {
        if matches!(ty, Type::Derived(_)) {
            return ty.clone();
        }
        self.type_that(|each| each.converts_to(ty)).base().clone()
    }

    /// An expression of the very type `ty`, but for a string's length.
    pub(super) fn exactly(&mut self, ty: &Type, depth: u32) -> Expression {
        if depth > 0
            && self.percent(30)
            && let Some(call) = self.call_giving(|result| result.base() == ty, depth - 1)
        {
            return call;
        }
        if depth == 0 || self.percent(if self.is_plain() { 10 } else { 40 }) {
            return self.leaf(ty, depth);
        }
        let depth = depth - 1;
        match (ty, self.random.u32(..100)) {
            (_, 0..12) => self.selection(ty, depth),
            (_, 12..16) if self.has(Feature::Enable) => self.gated_move(ty, depth),
            (Type::Derived(_), _) => self.leaf(ty, depth),
            _ if CALENDAR.contains(ty) => self.calendar_expression(ty, depth),
            (Type::Time, 50..80) if self.has(Feature::Dates) => self.difference_of_moments(depth),
            (Type::Bool, 12..70) => self.comparison(depth),
            (Type::Bool, _) => self.logic(ty, depth),
            (_, 12..30) => self.conversion(ty, depth),
            (Type::Text { .. }, _) => self.string_function(ty, depth),
            (Type::Bits(_), 30..60) => self.shift(ty, depth),
            (Type::Bits(_), _) => self.logic(ty, depth),
            (Type::Time, _) => self.time_arithmetic(depth),
            (_, 30..42) => self.numeric_function(ty, depth),
            _ => self.arithmetic(ty, depth),
        }
    }

    fn leaf(&mut self, ty: &Type, depth: u32) -> Expression {
        if self.allowed > Allowed::Constants && self.percent(65) {
            let is_text = matches!(ty, Type::Text { .. });
            let part = if self.percent(40) { self.part(ty, false, depth) } else { None };
            let suits = |found: &Type| found.base() == ty || (is_text && found.converts_to(ty));
            if let Some(place) = part.or_else(|| self.any_place(|route| suits(&route.place.ty), depth.max(1)))
            {
                return place.read();
            }
        }
        let value = self.value(ty);
        self.given(ty, value)
    }

    fn gated_move(&mut self, ty: &Type, depth: u32) -> Expression {
        let place = if self.allowed > Allowed::Constants {
            self.any_place(|route| route.place.ty.base() == ty, depth)
        } else {
            None
        };
        let Some(place) = place else { return self.leaf(ty, depth) };
        Expression { ty: ty.clone(), kind: Kind::Move(self.exactly(&Type::Bool, depth).into(), place) }
    }

    /// An array, a structure or an instance.
    fn aggregate(&mut self, ty: &Type, depth: u32) -> Option<Expression> {
        if self.uses(Feature::Aggregates, 25)
            && let Some(value) = self.aggregate_value(ty)
        {
            return Some(value);
        }
        if depth == 0 || self.percent(85) {
            return self.copied(ty, depth);
        }
        let choices =
            vec![self.exactly(&Type::Bool, depth - 1), self.copied(ty, depth)?, self.copied(ty, depth)?];
        Some(self.standard(ty, Function::Sel, choices))
    }

    fn copied(&mut self, ty: &Type, depth: u32) -> Option<Expression> {
        let call = if depth > 0 && self.percent(50) {
            self.call_giving(|result| result == ty, depth - 1)
        } else {
            None
        };
        call.or_else(|| Some(self.any_place(|route| route.place.ty == *ty, depth)?.read()))
    }

    /// A value to assign or pass to a `ty`. There may be none for an aggregate.
    pub(super) fn stored_value(&mut self, ty: &Type, depth: u32) -> Option<Expression> {
        if ty.is_aggregate() {
            return self.aggregate(ty, depth);
        }
        if ty.is_address() {
            return Some(self.address(ty, depth));
        }
        let value = match (ty, self.random.u32(..100)) {
            (Type::Real(_), 0..20) => self.with_real_literal(ty, depth),
            (Type::Text { wide, .. }, 0..10) => {
                self.character(*wide).unwrap_or_else(|| self.exactly(ty, depth))
            }
            (Type::Signed(_) | Type::Unsigned(_) | Type::Bits(_), 0..5) => {
                Expression::untyped(ty, self.integer(ty))
            }
            (Type::Derived(_), 0..40) => {
                let value = self.value(ty);
                self.given(ty, value)
            }
            _ => self.expression(ty, depth),
        };
        Some(self.storable(value, ty))
    }

    /// The destination decides a real literal's type, and so the operator's.
    fn with_real_literal(&mut self, ty: &Type, depth: u32) -> Expression {
        let literal = Expression { ty: ty.clone(), kind: Kind::Untyped(self.value(ty)) };
        let narrower = self.narrower(ty);
        let mut operands = vec![self.leaf(&narrower, depth), literal];
        self.random.shuffle(&mut operands);
        let operator = self.pick(&[Operator::Add, Operator::Subtract, Operator::Multiply]);
        self.binary(ty, operator, operands)
    }

    fn character(&mut self, wide: bool) -> Option<Expression> {
        let ty = Type::Text { wide, capacity: 2 };
        let text = self.any_place(|route| route.place.ty.converts_to(&ty), 1)?;
        let position = self.character_position();
        Some(Expression { ty, kind: Kind::Character(text, position.into()) })
    }

    pub(super) fn character_position(&mut self) -> Expression {
        let position = self.subscript((1, 3), 1);
        self.hidden_if(position, |value| *value != Value::Integer(1))
    }

    /// Converts a number explicitly, unless it has the type already.
    pub(super) fn converted(&mut self, value: Expression, to: &Type) -> Expression {
        if value.ty == *to {
            return value;
        }
        let function = self.pick(&[Function::Convert, Function::Convert, Function::To]);
        self.standard(to, function, vec![value])
    }
}
