//! `+ - * / MOD **` and the unary operators, on numbers.

use super::{Hint, Operand};
use crate::check::body::Body;
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{after, int};
use crate::ir::{self, Check, Comparison, Expr};
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, UnaryOp};
use crate::types::{Kind, TimeKind, TypeId};

impl<'a> Body<'_, 'a> {
    pub fn arithmetic(&mut self, op: BinaryOp, left: Operand, right: Operand, at: Span) -> Checked<Operand> {
        let span = left.span.to(right.span);
        match (self.types.kind(left.ty), self.types.kind(right.ty)) {
            (Kind::Time { .. }, _) | (_, Kind::Time { .. }) => {
                return self.time_arithmetic(op, left, right, at);
            }
            (Kind::Reference { .. }, _) | (_, Kind::Reference { .. }) => {
                return self.pointer_arithmetic(op, left, right, at);
            }
            _ => {}
        }
        let untyped = left.untyped && right.untyped;

        let named = [&left, &right]
            .into_iter()
            .map(|operand| operand.ty)
            .find(|&ty| matches!(self.types.kind(ty), Kind::Named { .. }));
        let (left, right) = self.match_literals(left, right);
        let problem = |cx: &Self| cx.wrong_operands(op, &left, &right);
        let mut ty = self.operator_type(left.ty, right.ty, at, problem)?;
        match *self.types.kind(ty) {
            Kind::Int { .. } => {}
            Kind::Real { .. } if op == BinaryOp::Modulo => {
                self.permit(Rule::LooseConversions, at, problem)?
            }
            Kind::Real { .. } => {}
            Kind::Bits { bits } if untyped => ty = TypeId::integer(bits, false),
            Kind::Bool if untyped => ty = TypeId::DINT,
            Kind::Bits { .. } if named.is_some() => {
                ty = named.filter(|&named| self.types.base(named) == ty).unwrap_or(ty)
            }
            Kind::Bits { bits } => self.permit(Rule::ArithmeticOnBitStrings, at, |cx| {
                Problem::ArithmeticOnBits { ty: cx.show(ty), integer: cx.show(TypeId::integer(bits, false)) }
            })?,
            Kind::Enum(_) | Kind::Bool => {
                self.permit(Rule::LooseConversions, at, problem)?;
                ty = TypeId::DINT;
            }
            _ => return self.error(at, problem(self)),
        }
        let promoted_type = self.types.promoted_type(ty);
        let divisor_span = right.span;
        let (a, b) = (self.ir().cast(left.expr, promoted_type), self.ir().cast(right.expr, promoted_type));
        let expr = match op {
            BinaryOp::Add => self.ir().exact(ir::BinaryOp::Add, a, b, at),
            BinaryOp::Subtract => self.ir().exact(ir::BinaryOp::Subtract, a, b, at),
            BinaryOp::Multiply => self.ir().exact(ir::BinaryOp::Multiply, a, b, at),
            BinaryOp::Divide => self.divide(ir::BinaryOp::Divide, a, b, at, divisor_span)?,
            _ => self.divide(ir::BinaryOp::Remainder, a, b, at, divisor_span)?,
        };
        Ok(Operand { untyped: untyped && expr.as_const().is_some(), expr, ty, span })
    }

    pub(super) fn divide(
        &mut self,
        op: ir::BinaryOp,
        a: Expr,
        b: Expr,
        at: Span,
        divisor_span: Span,
    ) -> Checked<Expr> {
        if self.types.is_real(a.ty) {
            return Ok(self.ir().binary(op, a, b));
        }
        if b.as_int() == Some(0) {
            return self.error(divisor_span, Problem::DivisionByZero);
        }
        let (lowest, _) = self.types.range_of(a.ty);
        let can_overflow = op == ir::BinaryOp::Divide && lowest < 0 && self.ir().checks(Check::Overflow);
        if !(self.ir().checks(Check::Division) || can_overflow)
            || b.as_int().is_some_and(|b| b != -1 || !can_overflow)
        {
            return Ok(self.ir().binary(op, a, b));
        }
        let mut before = Vec::new();
        let (a, b) = (self.stabilize_value(a, &mut before), self.stabilize_value(b, &mut before));
        let (value, sign) =
            (if lowest < 0 { "%d" } else { "%u" }, if op == ir::BinaryOp::Divide { "/" } else { "MOD" });
        let is_zero = self.ir().compare_with(Comparison::Equal, b.clone(), 0);
        self.ir().checking(Check::Division).fault_if(
            is_zero,
            at,
            format!("division by zero: {value} {sign} 0"),
            vec![a.clone()],
            &mut before,
        );
        if can_overflow {
            let (is_lowest, is_minus_one) = (
                self.ir().compare_with(Comparison::Equal, a.clone(), lowest),
                self.ir().compare_with(Comparison::Equal, b.clone(), -1),
            );
            let message = format!("%d / -1 overflows {}", self.show(self.types.base(a.ty)));
            self.ir().checking(Check::Overflow).fault_if(
                self.ir().binary(ir::BinaryOp::And, is_lowest, is_minus_one),
                at,
                message,
                vec![a.clone()],
                &mut before,
            );
        }
        Ok(after(before, self.ir().binary(op, a, b)))
    }

    /// The real type that a function of this number is computed in.
    pub fn real_type_for(&mut self, value: &Operand, hint: Hint) -> Option<TypeId> {
        let wanted = hint.ty().map(|ty| self.types.base(ty)).filter(|&ty| self.types.is_real(ty));
        match self.types.base_kind(value.ty) {
            _ if value.untyped && self.types.is_number(value.ty) => wanted.or(Some(TypeId::LREAL)),
            Kind::Real { .. } => Some(self.types.base(value.ty)),
            Kind::Int { .. } | Kind::Bits { .. } if self.types.width(value.ty) <= 16 => {
                wanted.or(Some(TypeId::REAL))
            }
            Kind::Int { .. } | Kind::Bits { .. } => Some(TypeId::LREAL),
            _ => None,
        }
    }

    pub(super) fn power(
        &mut self,
        base: Operand,
        exponent: Operand,
        at: Span,
        hint: Hint,
    ) -> Checked<Operand> {
        let span = base.span.to(exponent.span);
        let hint =
            if base.untyped && self.types.is_real(exponent.ty) && !exponent.untyped && hint.ty().is_none() {
                Hint::Beside(exponent.ty)
            } else {
                hint
            };
        let Some(mut ty) = self.real_type_for(&base, hint).filter(|_| self.types.is_number(exponent.ty))
        else {
            return self.error(at, self.wrong_operands(BinaryOp::Power, &base, &exponent));
        };
        if self.types.base(exponent.ty) == TypeId::LREAL && !exponent.untyped {
            ty = TypeId::LREAL;
        }
        let exponent = if self.types.is_real(exponent.ty) {
            exponent
        } else {
            self.require_integer(self.without_context(exponent))?
        };
        let untyped = base.untyped && exponent.untyped && ty == TypeId::LREAL && hint.ty() != Some(ty);
        // CODESYS works in `LREAL` unless both operands are `REAL`s. A context that wants a `REAL` still gets one.
        let is_wide = self.has(Rule::RegisterArithmetic) && !self.types.is_real(exponent.ty);
        let working = if is_wide { TypeId::LREAL } else { ty };
        let base = self.coerce(base, ty, at)?;
        let power = self.ir().binary(
            ir::BinaryOp::Power,
            self.ir().cast(base, working),
            self.ir().cast(exponent.expr, working),
        );
        let is_wanted_wide = hint.ty().is_some_and(|wanted| self.types.base(wanted) == working);
        Ok(Operand {
            untyped,
            ..Operand::new(self.ir().cast(power, if is_wanted_wide { working } else { ty }), span)
        })
    }

    pub(super) fn unary_operator(
        &mut self,
        op: UnaryOp,
        source: &'a ast::Expr,
        hint: Hint,
        span: Span,
    ) -> Checked<Operand> {
        let operand = Operand { span, ..self.value(source, hint.inner())? };
        if op == UnaryOp::Not {
            return self.complement(operand);
        }
        // `-(1)` is negative whatever its context.
        let operand =
            if self.types.range_of(operand.ty).0 < 0 { operand } else { self.without_context(operand) };
        let problem = |cx: &Self| Problem::WrongOperand { op: op.symbol(), ty: cx.show(operand.ty) };
        let mut ty = self.types.base(operand.ty);
        match self.types.kind(ty) {
            Kind::Int { .. } | Kind::Real { .. } | Kind::Time { kind: TimeKind::Duration, .. } => {}
            Kind::Bits { .. } if matches!(self.types.kind(operand.ty), Kind::Named { .. }) => ty = operand.ty,
            Kind::Bits { .. } => self.permit(Rule::ArithmeticOnBitStrings, span, problem)?,
            Kind::Enum(_) => {
                self.permit(Rule::LooseConversions, span, problem)?;
                ty = TypeId::DINT;
            }
            _ => return self.error(span, problem(self)),
        }
        let is_wide_unsigned =
            self.types.is_integral(ty) && self.types.range_of(ty).0 == 0 && self.types.width(ty) >= 32;
        if op == UnaryOp::Minus && is_wide_unsigned && !operand.untyped && self.has(Rule::RegisterArithmetic)
        {
            ty = TypeId::integer(self.types.width(ty), true);
        }
        let value = self.ir().cast(operand.expr, self.types.promoted_type(ty));
        let expr = match op {
            UnaryOp::Plus => value,
            _ if self.types.is_real(ty) => self.ir().unary(ir::UnaryOp::Negate, value),
            _ => self.ir().exact(ir::BinaryOp::Subtract, int(value.ty, 0), value, span),
        };
        Ok(Operand { untyped: operand.untyped && expr.as_const().is_some(), expr, ty, span })
    }
}
