//! Operators and implicit conversions.

use std::cmp::Ordering;

use super::{Machine, Outcome, Stop, undecided_if};
use crate::oracle::strings;
use crate::random::tree::{Expression, Kind, Operator, Place};
use crate::random::types::{CALENDAR, DINT, Type, Value};

impl Machine<'_> {
    /// The value before any cut: a sum of two `INT`s may lie outside `INT`.
    pub fn evaluate(&mut self, expression: &Expression) -> Outcome<Value> {
        let value = self.computed(expression)?;
        if expression.ty.is_address() {
            self.referent(&value)?;
        }
        Ok(value)
    }

    fn computed(&mut self, expression: &Expression) -> Outcome<Value> {
        let ty = &expression.ty;
        match &expression.kind {
            Kind::Literal(value) | Kind::Operand { value, .. } => Ok(value.clone()),
            Kind::Untyped(value) => Ok(as_real_in(ty, value.clone())),
            Kind::Read(place) => self.locate(place).map(|slot| self.memory.read(&slot)),
            Kind::Character(place, position) => self.character(place, position),
            Kind::Negate(operand) => match self.evaluate(operand)? {
                Value::Real(number) => Ok(Value::Real(-number)),
                value => self.overflowed(carrier(ty), -value.integer()),
            },
            Kind::Not(operand) => Ok(Value::Integer(ty.wrap(!self.evaluate(operand)?.integer()))),
            Kind::Binary(operator, left, right) => self.binary(ty, *operator, left, right),
            Kind::Standard(function, arguments) => self.standard(ty, *function, arguments),
            Kind::Call(call) => Ok(self.call(call)?.expect("only a routine with a result is an operand")),
            Kind::AddressOf(place) => self.address_of(place),
            Kind::Bound { array, dimension, is_upper } => self.bound(array, *dimension, *is_upper),
            Kind::Aggregate(value) => self.create_value(ty, Some(value)).map(|slot| self.memory.read(&slot)),
            Kind::Move(enable, place) => {
                let slot =
                    if self.holds(enable)? { self.locate(place) } else { self.create_value(&place.ty, None) };
                Ok(self.memory.read(&slot?))
            }
        }
    }

    /// The value that a variable or parameter of type `to` receives.
    pub fn passed(&mut self, expression: &Expression, to: &Type) -> Outcome<Value> {
        let value = self.evaluate(expression)?;
        self.cut(value, to)
    }

    pub(super) fn cut(&self, value: Value, to: &Type) -> Outcome<Value> {
        match (as_real_in(to, value), to) {
            (Value::Integer(number), Type::Derived(_)) if !to.holds(number) => Err(Stop::Fault),
            (Value::Integer(number), _) => self.overflowed(to, number),
            (Value::Text(text), Type::Text { wide, capacity }) => {
                Ok(Value::Text(strings::cut(&text, *wide, *capacity)))
            }
            (value, _) => Ok(value),
        }
    }

    /// The value where the rules do not say whether it is cut to its own type first.
    pub(super) fn uncontested(&mut self, expression: &Expression) -> Outcome<Value> {
        let value = self.evaluate(expression)?;
        undecided_if(matches!(value, Value::Integer(number) if !expression.ty.holds(number)))?;
        Ok(value)
    }

    pub(super) fn overflowed(&self, ty: &Type, number: i128) -> Outcome<Value> {
        if self.program.checks_overflow && !ty.holds(number) {
            undecided_if(*ty == Type::Time)?;
            return Err(Stop::Fault);
        }
        Ok(Value::Integer(ty.wrap(number)))
    }

    fn character(&mut self, place: &Place, position: &Expression) -> Outcome<Value> {
        let slot = self.locate(place)?;
        let position = self.evaluate(position)?.integer();
        let found = strings::mid(self.memory.read(&slot).text(), 1, position);
        let highest = if matches!(place.ty, Type::Text { wide: true, .. }) { '\u{FFFF}' } else { '\u{FF}' };
        if found.starts_with(|character| character <= highest) {
            Ok(Value::Text(found))
        } else {
            Err(Stop::Fault)
        }
    }

    fn operand(&mut self, expression: &Expression, ty: &Type) -> Outcome<Value> {
        let value = self.evaluate(expression)?;
        // A negative difference of two narrow unsigned numbers, beside a wide unsigned one.
        undecided_if(ty.is_integer() && !carrier(ty).holds(value.integer()))?;
        Ok(as_real_in(ty, value))
    }

    fn binary(
        &mut self,
        ty: &Type,
        operator: Operator,
        left: &Expression,
        right: &Expression,
    ) -> Outcome<Value> {
        use Operator::*;
        let common = left.ty.common(&right.ty).unwrap_or(Type::Time);
        let first = self.operand(left, &common)?;
        if *ty == Type::Bool
            && matches!((operator, &first), (And, Value::Integer(0)) | (Or, Value::Integer(1)))
        {
            return Ok(first);
        }
        let second =
            if common == Type::Time { self.uncontested(right)? } else { self.operand(right, &common)? };
        let order = || compare(&first, &second);
        Ok(match (operator, &first, &second) {
            (Equal, ..) => order().is_some_and(Ordering::is_eq).into(),
            (Unequal, ..) => order().is_none_or(Ordering::is_ne).into(),
            (Less, ..) => order().is_some_and(Ordering::is_lt).into(),
            (LessOrEqual, ..) => order().is_some_and(Ordering::is_le).into(),
            (Greater, ..) => order().is_some_and(Ordering::is_gt).into(),
            (GreaterOrEqual, ..) => order().is_some_and(Ordering::is_ge).into(),
            // Rounding twice is harmless for these four, as a double has over twice a single's digits.
            (Add, Value::Real(a), Value::Real(b)) => rounded(ty, a + b),
            (Subtract, Value::Real(a), Value::Real(b)) => rounded(ty, a - b),
            (Multiply, Value::Real(a), Value::Real(b)) => rounded(ty, a * b),
            (Divide, Value::Real(a), Value::Real(b)) => rounded(ty, a / b),
            _ if CALENDAR.contains(&left.ty) => moved(ty, operator, first.integer(), second.integer())?,
            _ => self.integers(carrier(ty), operator, first.integer(), second.integer())?,
        })
    }

    fn integers(&self, ty: &Type, operator: Operator, a: i128, b: i128) -> Outcome<Value> {
        let exact = match operator {
            Operator::Divide | Operator::Modulo if b == 0 => return Err(Stop::Fault),
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            // A product that wraps here is negative, so it is still outside `ULINT`.
            Operator::Multiply => a.wrapping_mul(b),
            Operator::Divide => a / b,
            Operator::Modulo => a % b,
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            _ => unreachable!("comparisons are not arithmetic"),
        };
        self.overflowed(ty, exact)
    }
}

/// A moment plus or minus a duration, or the difference of two moments.
fn moved(ty: &Type, operator: Operator, moment: i128, other: i128) -> Outcome<Value> {
    let exact = if operator == Operator::Add { moment + other } else { moment - other };
    undecided_if(*ty != Type::TimeOfDay && !ty.holds(exact))?;
    Ok(Value::Integer(ty.wrap(exact)))
}

/// The type in which arithmetic on `ty` is carried out.
fn carrier(ty: &Type) -> &Type {
    if ty.is_integer() && ty.bits() < 32 { &DINT } else { ty }
}

pub fn rounded(ty: &Type, number: f64) -> Value {
    Value::Real(if *ty == Type::Real(32) { (number as f32).into() } else { number })
}

/// Converts a number if `ty` is a real type.
pub fn as_real_in(ty: &Type, value: Value) -> Value {
    match (ty, value) {
        (Type::Real(32), Value::Integer(number)) => Value::Real((number as f32).into()),
        (Type::Real(_), Value::Integer(number)) => Value::Real(number as f64),
        (Type::Real(_), Value::Real(number)) => rounded(ty, number),
        (_, value) => value,
    }
}

pub fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    match (first, second) {
        (Value::Real(a), Value::Real(b)) => a.partial_cmp(b),
        (Value::Text(a), Value::Text(b)) => a.partial_cmp(b),
        _ => first.integer().partial_cmp(&second.integer()),
    }
}
