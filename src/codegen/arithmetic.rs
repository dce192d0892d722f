//! Operations on scalars. None has undefined behaviour, whatever its operands.

use inkwell::values::{BasicValueEnum, FloatValue, IntValue};
use inkwell::{FloatPredicate, IntPredicate};

use super::function::Emitter;
use super::{Built, bug};
use crate::ir::{BinaryOp, Expr, Fault, Math, UnaryOp};
use crate::types::{Architecture, Scalar};

impl<'ctx, 'p> Emitter<'_, 'ctx, 'p> {
    /// An operation on one value, whose result is represented as `to`.
    pub fn unary(
        &mut self,
        op: UnaryOp,
        value: BasicValueEnum<'ctx>,
        from: Scalar,
        to: Scalar,
    ) -> Built<BasicValueEnum<'ctx>> {
        let ty = self.unit.scalar_type(to);
        Ok(match (op, value) {
            (UnaryOp::Convert, _) => self.convert(value, from, to)?,
            (UnaryOp::Reinterpret, _) => self.builder.build_bit_cast(value, ty, "")?,
            (UnaryOp::Negate, BasicValueEnum::IntValue(value)) => {
                self.builder.build_int_neg(value, "")?.into()
            }
            (UnaryOp::Not, BasicValueEnum::IntValue(value)) => self.builder.build_not(value, "")?.into(),
            (UnaryOp::Abs, BasicValueEnum::IntValue(_)) => {
                self.intrinsic("llvm.abs", &[value, self.unit.context.bool_type().const_zero().into()])?
            }
            (UnaryOp::SwapBytes, BasicValueEnum::IntValue(_)) => self.intrinsic("llvm.bswap", &[value])?,
            (UnaryOp::Negate, BasicValueEnum::FloatValue(value)) => {
                self.builder.build_float_neg(value, "")?.into()
            }
            (UnaryOp::Abs, BasicValueEnum::FloatValue(_)) => self.intrinsic("llvm.fabs", &[value])?,
            (UnaryOp::Math(function), BasicValueEnum::FloatValue(value)) => {
                self.math(function, value, from)?
            }
            (UnaryOp::ConvertInRange, BasicValueEnum::FloatValue(value)) if to.is_signed() => {
                self.builder.build_float_to_signed_int(value, ty.into_int_type(), "")?.into()
            }
            (UnaryOp::ConvertInRange, BasicValueEnum::FloatValue(value)) => {
                self.builder.build_float_to_unsigned_int(value, ty.into_int_type(), "")?.into()
            }
            _ => return bug("no such unary operation"),
        })
    }

    fn convert(
        &mut self,
        value: BasicValueEnum<'ctx>,
        from: Scalar,
        to: Scalar,
    ) -> Built<BasicValueEnum<'ctx>> {
        let (builder, ty, word) = (&self.builder, self.unit.scalar_type(to), self.unit.word);
        Ok(match (value, to) {
            (_, Scalar::Bool) => self.is_not_zero(value)?.into(),
            (BasicValueEnum::IntValue(value), Scalar::Int { .. }) => {
                builder.build_int_cast_sign_flag(value, ty.into_int_type(), from.is_signed(), "")?.into()
            }
            (BasicValueEnum::IntValue(value), Scalar::Real { .. }) if from.is_signed() => {
                builder.build_signed_int_to_float(value, ty.into_float_type(), "")?.into()
            }
            (BasicValueEnum::IntValue(value), Scalar::Real { .. }) => {
                builder.build_unsigned_int_to_float(value, ty.into_float_type(), "")?.into()
            }
            (BasicValueEnum::IntValue(value), Scalar::Pointer) => builder
                .build_int_to_ptr(
                    builder.build_int_cast_sign_flag(value, word, from.is_signed(), "")?,
                    self.unit.pointer,
                    "",
                )?
                .into(),
            (BasicValueEnum::PointerValue(value), Scalar::Int { .. }) => {
                builder.build_ptr_to_int(value, ty.into_int_type(), "")?.into()
            }
            (BasicValueEnum::FloatValue(value), Scalar::Real { .. }) => {
                builder.build_float_cast(value, ty.into_float_type(), "")?.into()
            }
            (BasicValueEnum::FloatValue(_), Scalar::Int { signed, .. }) => self.overloaded(
                if signed { "llvm.fptosi.sat" } else { "llvm.fptoui.sat" },
                &[ty, value.get_type()],
                &[value],
            )?,
            _ => return bug("no such conversion"),
        })
    }

    fn math(&mut self, function: Math, value: FloatValue<'ctx>, ty: Scalar) -> Built<BasicValueEnum<'ctx>> {
        let name = match function {
            Math::RoundHalfEven if self.unit.target.architecture() != Architecture::Aarch64 => {
                return self.round_by_adding(value, ty);
            }
            Math::RoundHalfEven => "llvm.roundeven",
            Math::RoundHalfAway => "llvm.round",
            Math::Sqrt => "llvm.sqrt",
            Math::Ln => "llvm.log",
            Math::Log => "llvm.log10",
            Math::Exp => "llvm.exp",
            Math::Sin => "llvm.sin",
            Math::Cos => "llvm.cos",
            Math::Tan => "llvm.tan",
            Math::Asin => "llvm.asin",
            Math::Acos => "llvm.acos",
            Math::Atan => "llvm.atan",
        };
        self.intrinsic(name, &[value.into()])
    }

    /// Where no instruction rounds: a sum this large has no fraction, and addition rounds half to even.
    fn round_by_adding(&mut self, value: FloatValue<'ctx>, ty: Scalar) -> Built<BasicValueEnum<'ctx>> {
        let large =
            value.get_type().const_float(2f64.powi(if ty == (Scalar::Real { bits: 32 }) { 23 } else { 52 }));
        let addend = self.intrinsic("llvm.copysign", &[large.into(), value.into()])?.into_float_value();
        let magnitude = self.intrinsic("llvm.fabs", &[value.into()])?.into_float_value();
        let rounded =
            self.builder.build_float_sub(self.builder.build_float_add(value, addend, "")?, addend, "")?;
        let has_fraction = self.builder.build_float_compare(FloatPredicate::OLT, magnitude, large, "")?;
        Ok(self.builder.build_select(has_fraction, rounded, value, "")?)
    }

    /// Evaluates two operands, and an operation on them.
    pub fn binary(&mut self, op: BinaryOp, operands: &'p [Expr; 2]) -> Built<BasicValueEnum<'ctx>> {
        let [left, right] = operands;
        match (self.scalar(left)?, self.scalar(right)?) {
            (BasicValueEnum::IntValue(a), BasicValueEnum::IntValue(b)) => {
                self.on_integers(op, a, b, operands).map(Into::into)
            }
            (BasicValueEnum::FloatValue(a), BasicValueEnum::FloatValue(b)) => self.on_reals(op, a, b),
            (BasicValueEnum::PointerValue(address), BasicValueEnum::IntValue(offset))
                if op == BinaryOp::Offset =>
            {
                let offset = self.resized(offset, right.ty, self.unit.word)?;
                // SAFETY: one index into bytes is valid for any pointer.
                Ok(unsafe { self.builder.build_gep(self.unit.context.i8_type(), address, &[offset], "") }?
                    .into())
            }
            _ => bug("the operands of an operation differ"),
        }
    }

    fn on_reals(
        &mut self,
        op: BinaryOp,
        a: FloatValue<'ctx>,
        b: FloatValue<'ctx>,
    ) -> Built<BasicValueEnum<'ctx>> {
        let builder = &self.builder;
        let second_if =
            |predicate| builder.build_select(builder.build_float_compare(predicate, b, a, "")?, b, a, "");
        Ok(match op {
            BinaryOp::Add => builder.build_float_add(a, b, "")?.into(),
            BinaryOp::Subtract => builder.build_float_sub(a, b, "")?.into(),
            BinaryOp::Multiply => builder.build_float_mul(a, b, "")?.into(),
            BinaryOp::Divide => builder.build_float_div(a, b, "")?.into(),
            BinaryOp::Remainder => builder.build_float_rem(a, b, "")?.into(),
            BinaryOp::Min => second_if(FloatPredicate::OLT)?,
            BinaryOp::Max => second_if(FloatPredicate::OGT)?,
            BinaryOp::Power => self.intrinsic("llvm.pow", &[a.into(), b.into()])?,
            BinaryOp::Atan2 => self.intrinsic("llvm.atan2", &[a.into(), b.into()])?,
            _ => return bug("no such operation on reals"),
        })
    }

    fn on_integers(
        &mut self,
        op: BinaryOp,
        a: IntValue<'ctx>,
        b: IntValue<'ctx>,
        [left, right]: &[Expr; 2],
    ) -> Built<IntValue<'ctx>> {
        let (builder, signed) = (&self.builder, self.scalar_of(left.ty)?.is_signed());
        Ok(match op {
            BinaryOp::Add => builder.build_int_add(a, b, "")?,
            BinaryOp::Subtract => builder.build_int_sub(a, b, "")?,
            BinaryOp::Multiply => builder.build_int_mul(a, b, "")?,
            BinaryOp::And => builder.build_and(a, b, "")?,
            BinaryOp::Or => builder.build_or(a, b, "")?,
            BinaryOp::Xor => builder.build_xor(a, b, "")?,
            BinaryOp::Divide if !signed => builder.build_int_unsigned_div(a, b, "")?,
            BinaryOp::Remainder if !signed => builder.build_int_unsigned_rem(a, b, "")?,
            BinaryOp::Divide | BinaryOp::Remainder => {
                self.signed_division(op, a, b, right.as_int().is_none_or(|divisor| divisor == -1))?
            }
            BinaryOp::Min => self.on_two(if signed { "llvm.smin" } else { "llvm.umin" }, a, b)?,
            BinaryOp::Max => self.on_two(if signed { "llvm.smax" } else { "llvm.umax" }, a, b)?,
            BinaryOp::RotateLeft | BinaryOp::RotateRight => {
                let (name, count) = (
                    if op == BinaryOp::RotateLeft { "llvm.fshl" } else { "llvm.fshr" },
                    self.resized(b, right.ty, a.get_type())?,
                );
                self.intrinsic(name, &[a.into(), a.into(), count.into()])?.into_int_value()
            }
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => {
                // Without its sign a negative count is too large, as every width is under 128.
                let width = b.get_type().const_int(a.get_type().get_bit_width().into(), false);
                let (is_inside, count) = (
                    builder.build_int_compare(IntPredicate::ULT, b, width, "")?,
                    self.resized(b, right.ty, a.get_type())?,
                );
                let shifted = if op == BinaryOp::ShiftLeft {
                    builder.build_left_shift(a, count, "")
                } else {
                    builder.build_right_shift(a, count, signed, "")
                }?;
                match is_inside.get_zero_extended_constant() {
                    Some(1) => shifted,
                    _ => builder
                        .build_select(is_inside, shifted, a.get_type().const_zero(), "")?
                        .into_int_value(),
                }
            }
            BinaryOp::Power | BinaryOp::Atan2 | BinaryOp::Offset => {
                return bug("no such operation on integers");
            }
        })
    }

    /// An intrinsic on two integers.
    pub fn on_two(&self, intrinsic: &str, a: IntValue<'ctx>, b: IntValue<'ctx>) -> Built<IntValue<'ctx>> {
        Ok(self.intrinsic(intrinsic, &[a.into(), b.into()])?.into_int_value())
    }

    /// The lowest value over -1 traps in the processor, so then both change sign first.
    fn signed_division(
        &self,
        op: BinaryOp,
        mut a: IntValue<'ctx>,
        mut b: IntValue<'ctx>,
        may_be_minus_one: bool,
    ) -> Built<IntValue<'ctx>> {
        let (builder, ty) = (&self.builder, a.get_type());
        if may_be_minus_one {
            let is_minus_one = builder.build_int_compare(IntPredicate::EQ, b, ty.const_all_ones(), "")?;
            b = builder.build_select(is_minus_one, ty.const_int(1, false), b, "")?.into_int_value();
            if op == BinaryOp::Divide {
                a = builder
                    .build_select(is_minus_one, builder.build_int_neg(a, "")?, a, "")?
                    .into_int_value();
            }
        }
        Ok(if op == BinaryOp::Divide {
            builder.build_int_signed_div(a, b, "")
        } else {
            builder.build_int_signed_rem(a, b, "")
        }?)
    }

    /// An operation on integers that faults if it overflows.
    pub fn checked_binary(
        &mut self,
        op: BinaryOp,
        [left, right]: &'p [Expr; 2],
        fault: &Fault,
    ) -> Built<IntValue<'ctx>> {
        let (a, b) = (self.scalar(left)?, self.scalar(right)?);
        let sign = if self.scalar_of(left.ty)?.is_signed() { 's' } else { 'u' };
        let name = match op {
            BinaryOp::Add => "add",
            BinaryOp::Subtract => "sub",
            _ => "mul",
        };
        let pair = self.intrinsic(&format!("llvm.{sign}{name}.with.overflow"), &[a, b])?.into_struct_value();
        let [result, overflowed] = [0, 1].map(|index| {
            self.builder.build_extract_value(pair, index, "").map(|field| field.into_int_value())
        });
        self.require(self.builder.build_not(overflowed?, "")?, fault, &[(a, left.ty), (b, left.ty)])?;
        Ok(result?)
    }
}
