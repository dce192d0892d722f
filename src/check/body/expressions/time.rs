//! Arithmetic on durations, dates and times of day.

use super::Operand;
use crate::check::body::Body;
use crate::check::{Checked, Context, Rule};
use crate::ir::build::{after, retyped};
use crate::ir::{self, Comparison, Expr, ExprKind};
use crate::source::Span;
use crate::syntax::ast::BinaryOp;
use crate::types::{TimeKind, TypeId};

pub const DAY: i64 = 86_400_000_000_000;

impl Body<'_, '_> {
    pub(super) fn time_arithmetic(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
    ) -> Checked<Operand> {
        use TimeKind::{Date, Duration, TimeOfDay};
        let span = left.span.to(right.span);
        let (first, second) = (self.types.time_kind(left.ty), self.types.time_kind(right.ty));
        let long = [first, second].iter().flatten().any(|&(_, long)| long);
        let problem = |cx: &Self| cx.wrong_operands(op, &left, &right);
        let kind = match (op, first.map(|(kind, _)| kind), second.map(|(kind, _)| kind)) {
            (BinaryOp::Multiply | BinaryOp::Divide, Some(Duration), None)
                if self.types.is_number(right.ty) =>
            {
                return self.scale_duration(op, left, right, at, false);
            }
            (BinaryOp::Multiply, None, Some(Duration)) if self.types.is_number(left.ty) => {
                return self.scale_duration(op, right, left, at, true);
            }
            (BinaryOp::Subtract, Some(a), Some(b)) if a == b => Duration,
            (BinaryOp::Add | BinaryOp::Subtract, Some(Date), Some(Duration))
            | (BinaryOp::Add, Some(Duration), Some(Date)) => {
                self.permit(Rule::LooseTime, at, problem).map(|()| Date)?
            }
            (BinaryOp::Add | BinaryOp::Subtract, Some(kind), Some(Duration))
            | (BinaryOp::Add, Some(Duration), Some(kind)) => kind,
            _ => return self.error(at, problem(self)),
        };
        let ty = TypeId::time(kind, long);
        let op = if op == BinaryOp::Add { ir::BinaryOp::Add } else { ir::BinaryOp::Subtract };
        let [a, b] = [left, right].map(|operand| retyped(operand.expr, ty));
        if kind != TimeOfDay {
            return Ok(Operand::new(self.ir().exact(op, a, b, at), span));
        }
        // A clock goes round.
        let [a, b] = [a, b].map(|operand| self.ir().binary_with(ir::BinaryOp::Remainder, operand, DAY));
        Ok(Operand::new(self.floor_remainder(self.ir().binary(op, a, b), DAY), span))
    }

    /// `swapped` says that the factor was written, and so is evaluated, first.
    fn scale_duration(
        &mut self,
        op: BinaryOp,
        duration: Operand,
        factor: Operand,
        at: Span,
        swapped: bool,
    ) -> Checked<Operand> {
        let (ty, factor_span) = (self.types.base(duration.ty), factor.span);
        let span = if swapped { factor.span.to(duration.span) } else { duration.span.to(factor.span) };
        let ordered = |duration, factor| if swapped { (factor, duration) } else { (duration, factor) };
        let expr = if self.types.is_real(factor.ty) {
            let (a, b) = ordered(
                self.ir().cast(duration.expr, TypeId::LREAL),
                self.ir().cast(factor.expr, TypeId::LREAL),
            );
            let op = if op == BinaryOp::Multiply { ir::BinaryOp::Multiply } else { ir::BinaryOp::Divide };
            self.round_to_integer(self.ir().binary(op, a, b), ty, at)
        } else {
            let factor = self.require_integer(factor)?.expr;
            let factor = if op == BinaryOp::Divide { self.ir().as_count(factor) } else { factor };
            let (a, b) = ordered(retyped(duration.expr, ty), self.ir().cast(factor, ty));
            match op {
                BinaryOp::Multiply => self.ir().exact(ir::BinaryOp::Multiply, a, b, at),
                _ => self.divide(ir::BinaryOp::Divide, a, b, at, factor_span)?,
            }
        };
        Ok(Operand::new(expr, span))
    }

    /// The remainder that is never negative.
    pub fn floor_remainder(&mut self, value: Expr, modulus: i64) -> Expr {
        let mut before = Vec::new();
        let remainder =
            self.stabilize_value(self.ir().binary_with(ir::BinaryOp::Remainder, value, modulus), &mut before);
        let is_negative = self.ir().compare_with(Comparison::Less, remainder.clone(), 0);
        let raised = self.ir().binary_with(ir::BinaryOp::Add, remainder.clone(), modulus);
        after(
            before,
            self.ir().make(remainder.ty, ExprKind::Select(Box::new([is_negative, raised, remainder]))),
        )
    }

    /// The quotient rounded towards the past.
    pub fn floor_quotient(&mut self, value: Expr, divisor: i64) -> Expr {
        let mut before = Vec::new();
        let value = self.stabilize_value(value, &mut before);
        let is_negative = self.ir().compare_with(
            Comparison::Less,
            self.ir().binary_with(ir::BinaryOp::Remainder, value.clone(), divisor),
            0,
        );
        let borrow = self.ir().cast(is_negative, value.ty);
        after(
            before,
            self.ir().binary(
                ir::BinaryOp::Subtract,
                self.ir().binary_with(ir::BinaryOp::Divide, value, divisor),
                borrow,
            ),
        )
    }
}
