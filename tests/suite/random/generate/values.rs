//! Values that favour the edges of their types, and the leaves that carry them.

use super::{Allowed, Generator};
use crate::oracle::strings;
use crate::random::model::{Stop, is_nan};
use crate::random::tree::{Expression, Kind};
use crate::random::types::{CALENDAR, Type, Value};

impl Generator {
    pub(super) fn value(&mut self, ty: &Type) -> Value {
        match ty {
            Type::Real(32) => Value::Real((self.real(30) as f32).into()),
            Type::Real(_) => Value::Real(self.real(300)),
            Type::Text { wide, capacity } => {
                Value::Text(strings::cut(&strings::random(&mut self.random, 7), *wide, *capacity))
            }
            Type::Time if self.percent(80) => {
                let unit = self.pick(&[1, 1000, 1_000_000, 1_000_000_000, 60_000_000_000]);
                Value::Integer(self.random.i128(-2000..5000) * unit)
            }
            _ if CALENDAR.contains(ty) => Value::Integer(self.moment(ty)),
            _ => Value::Integer(self.integer(ty)),
        }
    }

    pub(super) fn integer(&mut self, ty: &Type) -> i128 {
        let (low, high) = ty.range();
        let small = if self.program.checks_overflow { 55 } else { 30 };
        let number = match self.random.u32(..10) {
            _ if self.percent(small) => self.random.i128(-9..=12),
            0..2 => low + self.random.i128(0..2),
            2..4 => high - self.random.i128(0..2),
            4..6 => self.pick(&[1, -1]) * (1 << self.random.u32(..ty.bits())) + self.random.i128(-1..=1),
            _ => self.random.i128(low..=high),
        };
        (number - low).rem_euclid(high - low + 1) + low
    }

    fn real(&mut self, highest_exponent: i32) -> f64 {
        let magnitude = match self.random.u32(..10) {
            0..3 => f64::from(self.random.u32(..20)) / 2.0,
            3..7 => f64::from(self.random.u32(..100_000)) / 100.0,
            7 => {
                (1_u128 << self.pick(&[7, 8, 15, 16, 24, 31, 32, 53, 63, 64])) as f64
                    - self.pick(&[0.0, 0.5, 1.0])
            }
            // The second is too small for a normal `REAL`.
            8 => self.random.f64() * self.pick(&[1.0, 1.0e-39]),
            _ => {
                let exponent = self.random.i32(-highest_exponent..highest_exponent);
                format!("{}e{exponent}", self.random.u32(1..1000)).parse().expect("it is a number")
            }
        };
        if self.percent(35) { -magnitude } else { magnitude }
    }

    /// An operand, or now and then a typed literal.
    pub(super) fn given(&mut self, ty: &Type, value: Value) -> Expression {
        // A literal of one character could also be a `CHAR`.
        let is_character = matches!(&value, Value::Text(text) if strings::len(text) == 1);
        if self.percent(15) && !is_character {
            return Expression { ty: ty.base().clone(), kind: Kind::Literal(value) };
        }
        let hidden = self.allowed > Allowed::Constants && self.percent(20);
        self.operand(ty, value, hidden)
    }

    fn operand(&mut self, ty: &Type, value: Value, hidden: bool) -> Expression {
        self.program.operands.push((ty.clone(), value.clone()));
        let index = self.program.operands.len() - 1;
        Expression { ty: ty.base().clone(), kind: Kind::Operand { index, value, hidden } }
    }

    /// A constant that is sure to fault is a compile error. Where `refused` says so, this gives a variable.
    pub(super) fn hidden_if(
        &mut self,
        expression: Expression,
        refused: impl FnOnce(&Value) -> bool,
    ) -> Expression {
        if !expression.is_constant() {
            return expression;
        }
        match self.machine().evaluate(&expression) {
            Ok(value) if !refused(&value) => expression,
            Ok(Value::Integer(number)) if expression.ty.holds(number) => {
                self.operand(&expression.ty, Value::Integer(number), true)
            }
            _ => self.any_variable_operand(&expression.ty),
        }
    }

    /// Likewise for a value that is stored in a `to`.
    pub(super) fn storable(&mut self, expression: Expression, to: &Type) -> Expression {
        let refused = expression.is_constant() && self.machine().passed(&expression, to).is_err();
        self.hidden_if(expression, |_| refused)
    }

    /// Likewise for an operation, which `build` makes from its operands.
    pub(super) fn operation(
        &mut self,
        mut operands: Vec<Expression>,
        build: impl Fn(Vec<Expression>) -> Expression,
    ) -> Expression {
        let whole = build(operands.clone());
        if !whole.is_constant() {
            return whole;
        }
        match self.machine().evaluate(&whole) {
            // The compiler does not promise to keep a constant NaN's bits.
            Ok(value) if is_nan(&value) && matches!(operands[0].ty, Type::Bits(_)) => {
                self.any_variable_operand(&whole.ty)
            }
            Ok(_) => whole,
            Err(Stop::Undecided) => self.any_variable_operand(&whole.ty),
            Err(Stop::Fault) => {
                operands = operands.into_iter().map(|each| self.hidden_if(each, |_| true)).collect();
                build(operands)
            }
        }
    }

    fn any_variable_operand(&mut self, ty: &Type) -> Expression {
        let value = self.value(ty);
        self.operand(ty, value, true)
    }
}
