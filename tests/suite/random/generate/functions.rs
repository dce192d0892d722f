//! Calls of standard functions.

use super::{Feature, Generator};
use crate::random::tree::Function::*;
use crate::random::tree::{Expression, Function, Kind};
use crate::random::types::{CALENDAR, DINT, NUMBERS, Type, Value};

impl Generator {
    pub(super) fn standard(
        &mut self,
        ty: &Type,
        function: Function,
        arguments: Vec<Expression>,
    ) -> Expression {
        let arguments = arguments.into_iter().map(|each| self.storable(each.clone(), &each.ty)).collect();
        self.operation(arguments, |all| Expression { ty: ty.clone(), kind: Kind::Standard(function, all) })
    }

    pub(super) fn selection(&mut self, ty: &Type, depth: u32) -> Expression {
        let functions = [Sel, Mux, Min, Max, Limit];
        let function = self.pick(&functions[..if matches!(ty, Type::Derived(_)) { 2 } else { 5 }]);
        let count = match function {
            Sel => 2,
            Limit => 3,
            _ => self.random.usize(2..=3),
        };
        let mut arguments = vec![self.exactly(ty, depth)];
        arguments.extend((1..count).map(|_| self.expression(ty, depth.saturating_sub(1))));
        // The widest may come last, but two narrower ones must not need a third type between them.
        arguments.swap(0, self.random.usize(..2));
        match function {
            Sel => arguments.insert(0, self.exactly(&Type::Bool, depth)),
            Mux => arguments.insert(0, self.subscript((0, count as i128 - 1), depth + 1)),
            _ => {}
        }
        self.standard(ty, function, arguments)
    }

    pub(super) fn conversion(&mut self, to: &Type, depth: u32) -> Expression {
        let from = self.type_that(|from| from != to && is_convertible(from, to));
        let value = self.exactly(&from, depth);
        if matches!(from, Type::Real(_)) && to.is_integer() && self.percent(30) {
            return self.standard(to, Trunc, vec![value]);
        }
        self.converted(value, to)
    }

    pub(super) fn numeric_function(&mut self, ty: &Type, depth: u32) -> Expression {
        if ty.is_integer() && self.percent(40) {
            return self.measurement(ty, depth);
        }
        let function = if ty.is_integer() { Abs } else { self.pick(&[Abs, Sqrt]) };
        let argument = self.exactly(ty, depth);
        self.standard(ty, function, vec![argument])
    }

    /// These functions take their type from the context, which a conversion settles.
    fn measurement(&mut self, ty: &Type, depth: u32) -> Expression {
        let text = self.type_that(|ty| matches!(ty, Type::Text { .. }));
        let (function, count) = self.pick(&[(Len, 1), (Find, 2)]);
        let arguments = (0..count).map(|_| self.exactly(&text, depth)).collect();
        let mut measured = self.standard(&DINT, function, arguments);
        if self.uses(Feature::Dates, 50) {
            let date = self.exactly(&Type::Date, depth);
            measured = self.standard(&DINT, DayOfWeek, vec![date]);
        }
        self.standard(ty, if *ty == DINT { To } else { Convert }, vec![measured])
    }

    pub(super) fn shift(&mut self, ty: &Type, depth: u32) -> Expression {
        let function = self.pick(&[Shl, Shr, Rol, Ror]);
        let arguments = vec![self.exactly(ty, depth), self.count(ty.bits().into(), depth)];
        self.standard(ty, function, arguments)
    }

    pub(super) fn string_function(&mut self, ty: &Type, depth: u32) -> Expression {
        let (function, texts, numbers) = self.pick(&[
            (Concat, 2, 0),
            (Concat, 3, 0),
            (Left, 1, 1),
            (Right, 1, 1),
            (Mid, 1, 2),
            (Insert, 2, 1),
            (Delete, 1, 2),
            (Replace, 2, 2),
        ]);
        let mut arguments: Vec<_> = (0..texts).map(|_| self.expression(ty, depth)).collect();
        arguments.extend((0..numbers).map(|_| self.count(4, depth)));
        self.standard(ty, function, arguments)
    }

    /// An integer of any type, mostly from just under 0 to just over `usual`.
    fn count(&mut self, usual: i128, depth: u32) -> Expression {
        let (ty, any) = (self.integer_type(), self.random.i128(-1..=usual + 1));
        let number = self.pick(&[any, any, any, usual - 1, usual, usual]);
        match self.random.u32(..10) {
            0..2 => self.exactly(&ty, depth),
            2..4 => Expression::untyped(&DINT, number),
            _ => self.given(&ty, Value::Integer(ty.wrap(number))),
        }
    }
}

fn is_convertible(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Text { .. } | Type::Derived(_), _) => false,
        _ if from.is_address() => false,
        (_, Type::Text { .. }) => true,
        _ if CALENDAR.contains(from) => to.is_integer(),
        (Type::Bits(bits), Type::Real(real)) | (Type::Real(real), Type::Bits(bits)) => bits == real,
        (Type::Time, other) | (other, Type::Time) => other.is_integer(),
        (Type::Bool, _) => !matches!(to, Type::Real(_)),
        _ => NUMBERS.contains(from) || matches!(from, Type::Bits(_)),
    }
}
