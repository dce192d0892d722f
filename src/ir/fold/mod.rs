//! The one constant evaluator. It gives the IR's operations the meaning that `codegen` gives them,
//! and leaves alone whatever would fault.

pub mod conversions;
pub mod text;

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::{BinaryOp, Comparison, Expr, ExprKind, GlobalId, Init, Math, Place, PlaceKind, UnaryOp, Value};
use crate::types::{Scalar, Types};

/// Folds an expression whose operands are folded already.
pub fn fold(types: &Types, expr: Expr) -> Expr {
    if let Some(value) = evaluate(types, &expr) {
        return Expr { ty: expr.ty, kind: ExprKind::Const(value) };
    }
    match expr.kind {
        ExprKind::Conditional(operands) if operands[0].as_int().is_some() => {
            let [condition, then, otherwise] = *operands;
            Expr { ty: expr.ty, ..if condition.as_int() == Some(0) { otherwise } else { then } }
        }
        _ => expr,
    }
}

/// What a place in a constant holds.
pub fn at(types: &Types, constants: &FxHashMap<GlobalId, Init>, place: &Place) -> Option<Init> {
    match &place.kind {
        PlaceKind::Global(global) => constants.get(global).cloned(),
        PlaceKind::Member { base, index } => {
            let whole = at(types, constants, base)?;
            let is_plain = !types.record(base.ty)?.kind.shares_bytes()
                && types.members(base.ty)[*index as usize].bit.is_none();
            (is_plain || whole.is_zero()).then(|| whole.member(*index))
        }
        PlaceKind::Element { base, index, .. } => {
            let whole = at(types, constants, base)?;
            types.as_array(base.ty)?;
            Some(whole.element(u64::try_from(index.as_int()?).ok()?))
        }
        PlaceKind::Part { base, shift } => {
            if let PlaceKind::Member { base: record, index } = &base.kind
                && types.members(record.ty)[*index as usize].bit.is_some()
            {
                return Some(at(types, constants, record)?.member(*index));
            }
            match at(types, constants, base)? {
                Init::Value(Value::Int(bits)) => {
                    Some(Init::value(Value::Int(types.scalar(place.ty)?.wrap(bits >> shift.as_int()?))))
                }
                _ => Some(Init::Zero),
            }
        }
        PlaceKind::Local(_)
        | PlaceKind::Deref { .. }
        | PlaceKind::Overlay { .. }
        | PlaceKind::After { .. } => None,
    }
}

fn evaluate(types: &Types, expr: &Expr) -> Option<Value> {
    let result = || types.scalar(expr.ty);
    match &expr.kind {
        ExprKind::Unary(op, operand) => unary(*op, operand.as_const()?, types.scalar(operand.ty)?, result()?),
        ExprKind::Binary(op, operands) => match (operands[0].as_const()?, operands[1].as_const()?) {
            (&Value::Int(a), &Value::Int(b)) => integer(*op, a, b, result()?).map(Value::Int),
            (&Value::Real(a), &Value::Real(b)) => Some(rounded(real(*op, a, b)?, result()?)),
            _ => None,
        },
        ExprKind::CheckedBinary(op, operands, _) => {
            let (a, b) = (operands[0].as_int()?, operands[1].as_int()?);
            let exact = match op {
                BinaryOp::Add => a + b,
                BinaryOp::Subtract => a - b,
                _ => a.checked_mul(b)?,
            };
            (result()?.wrap(exact) == exact).then_some(Value::Int(exact))
        }
        ExprKind::Compare(op, operands) => {
            let order = match (operands[0].as_const()?, operands[1].as_const()?) {
                (Value::Int(a), Value::Int(b)) => a.partial_cmp(b),
                (Value::Real(a), Value::Real(b)) => a.partial_cmp(b),
                (Value::Text(a), Value::Text(b)) => a.partial_cmp(b),
                _ => return None,
            };
            Some(Value::Int(holds(*op, order).into()))
        }
        ExprKind::Select(operands) => {
            let (then, otherwise) = (operands[1].as_const()?, operands[2].as_const()?);
            Some(if operands[0].as_int()? == 0 { otherwise } else { then }.clone())
        }
        ExprKind::InRange(operands, _) => {
            let value = operands[0].as_int()?;
            (operands[1].as_int()?..=operands[2].as_int()?).contains(&value).then_some(Value::Int(value))
        }
        ExprKind::NonZero(operand, _) => operand.as_const().filter(|value| **value != Value::Int(0)).cloned(),
        ExprKind::Text(operation) => text::evaluate(types, operation),
        ExprKind::Runtime(function, arguments) => text::evaluate_runtime(function.0, arguments),
        _ => None,
    }
}

fn holds(op: Comparison, order: Option<Ordering>) -> bool {
    let Some(order) = order else { return op == Comparison::NotEqual };
    match op {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}

/// Rounding a double result to single precision is exact for `+ - * /` and the square root.
fn rounded(value: f64, to: Scalar) -> Value {
    Value::Real(if to == (Scalar::Real { bits: 32 }) { f64::from(value as f32) } else { value })
}

fn unary(op: UnaryOp, operand: &Value, from: Scalar, to: Scalar) -> Option<Value> {
    match *operand {
        Value::Int(value) if from != Scalar::Pointer => unary_on_integer(op, value, to),
        Value::Real(value) => unary_on_real(op, value, from, to),
        _ => None,
    }
}

fn unary_on_integer(op: UnaryOp, value: i128, to: Scalar) -> Option<Value> {
    let wrapped = |value| Value::Int(to.wrap(value));
    Some(match (op, to) {
        (UnaryOp::Convert, Scalar::Real { bits: 32 }) => Value::Real(f64::from(value as f32)),
        (UnaryOp::Convert, Scalar::Real { .. }) => Value::Real(value as f64),
        (UnaryOp::Convert, Scalar::Bool) => Value::Int((value != 0).into()),
        (_, Scalar::Pointer) => return None,
        // A signalling NaN's bits would not survive the trip through a double.
        (UnaryOp::Reinterpret, Scalar::Real { bits: 32 }) => Value::Real(
            Some(f64::from(f32::from_bits(value as u32)))
                .filter(|real| !real.is_nan() || value & 1 << 22 != 0)?,
        ),
        (UnaryOp::Reinterpret, Scalar::Real { .. }) => Value::Real(f64::from_bits(value as u64)),
        (UnaryOp::Convert | UnaryOp::Reinterpret, _) => wrapped(value),
        (UnaryOp::Negate, _) => wrapped(-value),
        (UnaryOp::Not, _) => wrapped(!value),
        (UnaryOp::Abs, _) => wrapped(value.abs()),
        (UnaryOp::SwapBytes, Scalar::Int { bits, .. }) => {
            wrapped(((value as u64).swap_bytes() >> (64 - bits)).into())
        }
        _ => return None,
    })
}

fn unary_on_real(op: UnaryOp, value: f64, from: Scalar, to: Scalar) -> Option<Value> {
    let result = match (op, to.range()) {
        (UnaryOp::Convert | UnaryOp::ConvertInRange, Some((low, high))) => {
            return Some(Value::Int((value as i128).clamp(low, high)));
        }
        (UnaryOp::Reinterpret, _) => {
            let single = from == Scalar::Real { bits: 32 };
            let bits = if single { (value as f32).to_bits().into() } else { value.to_bits() };
            return Some(Value::Int(to.wrap(bits.into())));
        }
        (UnaryOp::Convert, None) => value,
        (UnaryOp::Negate, _) => -value,
        (UnaryOp::Abs, _) => value.abs(),
        (UnaryOp::Math(function), _) => math(function, value),
        _ => return None,
    };
    Some(rounded(result, to))
}

fn math(function: Math, x: f64) -> f64 {
    match function {
        Math::Sqrt => x.sqrt(),
        Math::Ln => x.ln(),
        Math::Log => x.log10(),
        Math::Exp => x.exp(),
        Math::Sin => x.sin(),
        Math::Cos => x.cos(),
        Math::Tan => x.tan(),
        Math::Asin => x.asin(),
        Math::Acos => x.acos(),
        Math::Atan => x.atan(),
        Math::RoundHalfEven => x.round_ties_even(),
        Math::RoundHalfAway => x.round(),
    }
}

fn integer(op: BinaryOp, a: i128, b: i128, ty: Scalar) -> Option<i128> {
    let width = match ty {
        Scalar::Int { bits, .. } => i128::from(bits),
        Scalar::Bool => 1,
        Scalar::Real { .. } | Scalar::Pointer => return None,
    };
    let rotated_left = |count: i128| {
        let (bits, count) = ((a & ((1 << width) - 1)) as u128, count.rem_euclid(width));
        (bits << count | bits >> (width - count)) as i128
    };
    Some(ty.wrap(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a.wrapping_mul(b),
        BinaryOp::Divide => a.checked_div(b)?,
        BinaryOp::Remainder => a.checked_rem(b)?,
        BinaryOp::Min => a.min(b),
        BinaryOp::Max => a.max(b),
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::ShiftLeft | BinaryOp::ShiftRight if !(0..width).contains(&b) => 0,
        BinaryOp::ShiftLeft => a << b,
        BinaryOp::ShiftRight => a >> b,
        BinaryOp::RotateLeft => rotated_left(b),
        BinaryOp::RotateRight => rotated_left(-b),
        BinaryOp::Power | BinaryOp::Atan2 | BinaryOp::Offset => return None,
    }))
}

fn real(op: BinaryOp, a: f64, b: f64) -> Option<f64> {
    Some(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide => a / b,
        BinaryOp::Remainder => a % b,
        BinaryOp::Power => a.powf(b),
        BinaryOp::Atan2 => a.atan2(b),
        BinaryOp::Min if b < a => b,
        BinaryOp::Max if b > a => b,
        BinaryOp::Min | BinaryOp::Max => a,
        _ => return None,
    })
}
