//! Arithmetic, logic and comparisons.

use super::{Allowed, Generator};
use crate::random::tree::Operator::*;
use crate::random::tree::{Expression, Kind, Operator};
use crate::random::types::{DINT, LINT, NUMBERS, Type, Value};

impl Generator {
    pub(super) fn binary(
        &mut self,
        ty: &Type,
        operator: Operator,
        mut operands: Vec<Expression>,
    ) -> Expression {
        if matches!(operator, Divide | Modulo) {
            let is_zero = |value: &Value| *value == Value::Integer(0) || *value == Value::Real(0.0);
            operands[1] = self.hidden_if(operands[1].clone(), is_zero);
        }
        self.operation(operands, |both| Expression::binary(ty, operator, both[0].clone(), both[1].clone()))
    }

    pub(super) fn arithmetic(&mut self, ty: &Type, depth: u32) -> Expression {
        if self.percent(8) && !matches!(ty, Type::Unsigned(_)) {
            let operand = self.exactly(ty, depth);
            let negate = |one: Vec<Expression>| Expression {
                ty: ty.clone(),
                kind: Kind::Negate(one[0].clone().into()),
            };
            return self.operation(vec![operand], negate);
        }
        let (common, operands) = self.operands(ty, depth);
        let operators = [Add, Add, Subtract, Subtract, Multiply, Multiply, Divide, Modulo];
        let operator = self.pick(&operators[..if common.is_integer() { 8 } else { 7 }]);
        let result = self.binary(&common, operator, operands);
        self.converted(result, ty)
    }

    /// Two operands that are mostly no wider than `ty`, and the type of an operator between them.
    fn operands(&mut self, ty: &Type, depth: u32) -> (Type, Vec<Expression>) {
        let first = if self.percent(70) { self.exactly(ty, depth) } else { self.expression(ty, depth) };
        let second = match self.random.u32(..10) {
            0..3 if first.ty.is_integer() => self.literal_beside(&first.ty),
            0..2 if matches!(first.ty, Type::Bits(_)) => {
                Expression::untyped(&first.ty, self.integer(&first.ty))
            }
            0 if matches!(first.ty, Type::Real(_)) => {
                Expression::untyped(&first.ty, self.random.i128(-9..100))
            }
            3 if NUMBERS.contains(ty) => {
                let other = self.type_that(|other| other.common(&first.ty).is_some()).base().clone();
                self.exactly(&other, depth)
            }
            _ => self.expression(ty, depth),
        };
        let common = first.ty.common(&second.ty).expect("both convert to one type");
        let mut operands = vec![first, second];
        self.random.shuffle(&mut operands);
        (common, operands)
    }

    /// An untyped literal, which is wider than the other operand only if it has to be.
    fn literal_beside(&mut self, ty: &Type) -> Expression {
        let source = if ty.bits() < 64 && self.percent(20) {
            self.pick(&[Type::Signed(16), DINT, LINT])
        } else {
            ty.clone()
        };
        let number = self.integer(&source);
        Expression::untyped([ty, &DINT].into_iter().find(|each| each.holds(number)).unwrap_or(&LINT), number)
    }

    pub(super) fn time_arithmetic(&mut self, depth: u32) -> Expression {
        let operator = self.pick(&[Add, Subtract, Multiply, Divide]);
        let factor = self.type_that(|ty| ty.is_integer() && ty.converts_to(&LINT));
        let second = if matches!(operator, Add | Subtract) { Type::Time } else { factor };
        let operands = vec![self.exactly(&Type::Time, depth), self.exactly(&second, depth)];
        self.binary(&Type::Time, operator, operands)
    }

    pub(super) fn logic(&mut self, ty: &Type, depth: u32) -> Expression {
        if self.percent(25) {
            return Expression { ty: ty.clone(), kind: Kind::Not(self.exactly(ty, depth).into()) };
        }
        let (common, operands) = self.operands(ty, depth);
        let operator = self.pick(&[And, Or, Xor]);
        let result = self.binary(&common, operator, operands);
        self.converted(result, ty)
    }

    pub(super) fn comparison(&mut self, depth: u32) -> Expression {
        let special = match self.random.u32(..10) {
            _ if self.allowed == Allowed::Constants => None,
            0..2 => self.address_comparison(depth),
            2..4 => self.bound_comparison(depth),
            _ => None,
        };
        special.unwrap_or_else(|| self.value_comparison(depth))
    }

    /// A bound keeps its value beside an integer of any type.
    fn bound_comparison(&mut self, depth: u32) -> Option<Expression> {
        let array = self.any_place(|route| matches!(route.place.ty, Type::Open { .. }), 0)?;
        let bound = Expression { ty: LINT, ..Expression::bound(&array, 0, self.percent(40)) };
        let ty = self.type_that(|ty| ty.is_integer() && ty.converts_to(&LINT));
        let operands = vec![self.exactly(&ty, depth), bound];
        let operator = self.pick(&[Less, GreaterOrEqual, Equal]);
        Some(self.binary(&Type::Bool, operator, operands))
    }

    fn value_comparison(&mut self, depth: u32) -> Expression {
        let ty = self.type_that(Type::is_printable).base().clone();
        let operators = [Equal, Unequal, Less, LessOrEqual, Greater, GreaterOrEqual];
        let operator = self.pick(&operators[..if matches!(ty, Type::Derived(_)) { 2 } else { 6 }]);
        let (_, operands) = self.operands(&ty, depth);
        self.binary(&Type::Bool, operator, operands)
    }
}
