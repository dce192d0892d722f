//! Quick forms of the conversions from a real to an integer.
//!
//! The IR spells a conversion out: round, compare with both limits, truncate. That is always right,
//! but takes a dozen instructions or a call of the C library. These forms give the same results.

use inkwell::values::{BasicValueEnum, FloatValue, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::Built;
use super::analysis::is_same_place;
use super::function::Emitter;
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Fault, Math, Place, PlaceKind, Stmt, UnaryOp, Value};
use crate::types::{Architecture, Scalar, TypeId};

/// A conversion that rounds half to even, to an integer narrow enough for [`Emitter::round_by_bias`].
pub(super) struct Rounding<'p> {
    /// The statements before the rounding itself.
    pub before: &'p [Stmt],
    /// The real. It is a temporary.
    value: &'p Expr,
    pub fault: Option<&'p Fault>,
    /// The width of the reals in which the rounding is done.
    pub bits: u32,
    result: TypeId,
}

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// The value of `After(statements, value)`, if that is a conversion that has a quick form.
    pub fn try_quick_conversion(
        &mut self,
        statements: &'p [Stmt],
        value: &'p Expr,
    ) -> Built<Option<BasicValueEnum<'ctx>>> {
        if !self.unit.is_optimized() {
            return Ok(None);
        }
        match self.match_rounding(statements, value) {
            Some(rounding) => self.round_by_bias(&rounding).map(|result| Some(result.into())),
            None => self.try_wrapping_conversion(statements, value),
        }
    }

    pub fn match_rounding(&self, statements: &'p [Stmt], value: &'p Expr) -> Option<Rounding<'p>> {
        let ExprKind::Unary(UnaryOp::ConvertInRange, operand) = &value.kind else { return None };
        let (whole, (low, high)) = (operand.as_place()?, self.type_interval(value.ty)?);
        let (rounded, fault) = match statements.split_last()? {
            (Stmt::If { branches, otherwise }, rest) => match (&branches[..], &otherwise[..]) {
                ([(condition, then)], []) if is_range_test(condition, whole, (low, high)) => {
                    match &then[..] {
                        [Stmt::Fault(fault, _)] => (rest, Some(fault)),
                        _ => return None,
                    }
                }
                _ => return None,
            },
            _ => (statements, None),
        };
        let (last, before) = rounded.split_last()?;
        let real = rounded_operand(last, whole, Math::RoundHalfEven)?;
        let bits = match (self.types.size(real.ty), self.types.size(value.ty)) {
            (4, ..=2) => 32,
            // AArch64 rounds and converts in one instruction.
            (4, 4) if self.unit.target.architecture() == Architecture::Aarch64 => return None,
            (4, 4) if self.unit.has_real_unit(64) => 64,
            (8, ..=4) => 64,
            _ => return None,
        };
        Some(Rounding { before, value: real, fault, bits, result: value.ty })
    }

    /// Adding 1.5 * 2^23 to a `REAL`, or 1.5 * 2^52 to an `LREAL`, rounds it half to even and leaves
    /// the integer in the sum's low bits. The sum's bits grow with the value, so one unsigned
    /// comparison of them refuses all that is out of range, and NaN.
    fn round_by_bias(&mut self, rounding: &Rounding<'p>) -> Built<IntValue<'ctx>> {
        self.statements(rounding.before)?;
        let value = self.scalar(rounding.value)?;
        let (bias, bias_bits) = match rounding.bits {
            32 => (12_582_912.0, u64::from(12_582_912f32.to_bits())),
            _ => (6_755_399_441_055_744.0, 6_755_399_441_055_744f64.to_bits()),
        };
        let real = self.unit.scalar_type(Scalar::Real { bits: rounding.bits }).into_float_type();
        let integer = self.unit.int_type(rounding.bits);
        let widened = self.builder.build_float_cast(value.into_float_value(), real, "")?;
        let sum = self.builder.build_float_add(widened, real.const_float(bias), "")?;
        let bits = self.builder.build_bit_cast(sum, integer, "")?.into_int_value();
        if let Some((fault, (low, high))) = rounding.fault.zip(self.type_interval(rounding.result)) {
            let lowest = integer.const_int(bias_bits.wrapping_add(low as u64), false);
            let distance = self.builder.build_int_sub(bits, lowest, "")?;
            if !self.defer_check(fault, distance)? {
                let span = integer.const_int((high - low) as u64, false);
                let holds = self.builder.build_int_compare(IntPredicate::ULE, distance, span, "")?;
                self.require(holds, fault, &[(value, rounding.value.ty)])?;
            }
        }
        Ok(self.builder.build_int_truncate(
            bits,
            self.unit.stored_type(rounding.result).into_int_type(),
            "",
        )?)
    }

    /// The `codesys` dialect converts through 64 bits and wraps. A value that fits 32 needs neither.
    fn try_wrapping_conversion(
        &mut self,
        statements: &'p [Stmt],
        value: &'p Expr,
    ) -> Built<Option<BasicValueEnum<'ctx>>> {
        let is_integer = matches!(self.types.scalar(value.ty), Some(Scalar::Int { .. }));
        let Some(whole) = wrapped_operand(value).filter(|_| is_integer) else { return Ok(None) };
        let rounded = statements.last().zip(whole.as_place());
        let rounded = rounded.and_then(|(last, whole)| rounded_operand(last, whole, Math::RoundHalfAway));
        let (before, rounding) = statements.split_at(statements.len() - usize::from(rounded.is_some()));
        self.statements(before)?;
        let real = self.scalar(rounded.unwrap_or(whole))?.into_float_value();
        let magnitude = self.intrinsic("llvm.fabs", &[real.into()])?.into_float_value();
        let limit = real.get_type().const_float(2f64.powi(30));
        let is_small = self.builder.build_float_compare(FloatPredicate::OLT, magnitude, limit, "")?;
        let ty = self.unit.stored_type(value.ty).into_int_type();
        let quick = |emitter: &mut Self| {
            let real = if rounded.is_some() { emitter.plus_half(real, whole.ty)? } else { real };
            let number =
                emitter.builder.build_float_to_signed_int(real, emitter.unit.context.i32_type(), "")?;
            Ok([emitter.resized(number, TypeId::DINT, ty)?])
        };
        let general = |emitter: &mut Self| {
            emitter.statements(rounding)?;
            Ok([emitter.integer(value)?])
        };
        let [result] = self.mostly(is_small, quick, general)?;
        Ok(Some(result.into()))
    }

    /// Moves a real away from zero by just under a half, so that truncating rounds half away.
    fn plus_half(&self, real: FloatValue<'ctx>, ty: TypeId) -> Built<FloatValue<'ctx>> {
        let half = if self.types.size(ty) == 4 { f64::from(0.5f32.next_down()) } else { 0.5f64.next_down() };
        let addend =
            self.intrinsic("llvm.copysign", &[real.get_type().const_float(half).into(), real.into()])?;
        Ok(self.builder.build_float_add(real, addend.into_float_value(), "")?)
    }
}

/// `x`, if the statement is `whole := round(x)` and `x` can be read again.
fn rounded_operand<'p>(statement: &'p Stmt, whole: &Place, mode: Math) -> Option<&'p Expr> {
    match statement {
        Stmt::Assign(place, Expr { kind: ExprKind::Unary(UnaryOp::Math(used), operand), .. })
            if *used == mode && is_same_place(place, whole) =>
        {
            operand.as_place().filter(|place| matches!(place.kind, PlaceKind::Local(_))).map(|_| &**operand)
        }
        _ => None,
    }
}

/// Whether the condition says that the whole number in `whole` lies outside the interval.
fn is_range_test(condition: &Expr, whole: &Place, (low, high): (i128, i128)) -> bool {
    let bound = |test: &Expr| match &test.kind {
        ExprKind::Compare(comparison, operands) => match (operands[0].as_place(), operands[1].as_const()) {
            (Some(place), Some(&Value::Real(bound))) if is_same_place(place, whole) => {
                Some((*comparison, bound))
            }
            _ => None,
        },
        _ => None,
    };
    let ExprKind::Unary(UnaryOp::Not, inside) = &condition.kind else { return false };
    let ExprKind::Binary(BinaryOp::And, tests) = &inside.kind else { return false };
    let floors = [(Comparison::GreaterOrEqual, low as f64), (Comparison::Greater, (low - 1) as f64)];
    bound(&tests[0]).is_some_and(|floor| floors.contains(&floor))
        && bound(&tests[1]) == Some((Comparison::Less, (high + 1) as f64))
}

/// `x`, if the value is `x` truncated to a `LINT` when `ABS(x) < 2^63`, perhaps then narrowed.
fn wrapped_operand(value: &Expr) -> Option<&Expr> {
    let wide = if let ExprKind::Unary(UnaryOp::Convert, inner) = &value.kind { inner } else { value };
    let ExprKind::Conditional(operands) = &wide.kind else { return None };
    let (ExprKind::Compare(Comparison::Less, test), ExprKind::Unary(UnaryOp::ConvertInRange, whole)) =
        (&operands[0].kind, &operands[1].kind)
    else {
        return None;
    };
    let ExprKind::Unary(UnaryOp::Abs, tested) = &test[0].kind else { return None };
    let is_conversion = operands[1].ty == TypeId::LINT
        && test[1].as_const() == Some(&Value::Real(2f64.powi(63)))
        && is_same_place(tested.as_place()?, whole.as_place()?);
    is_conversion.then_some(whole)
}
