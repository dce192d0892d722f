//! Arithmetic on durations, dates and times of day.

use super::Operand;
use crate::check::build::{self, after, retyped};
use crate::check::{Checked, Checker, Rule};
use crate::ir::{self, Comparison, Expr, ExprKind, Value};
use crate::source::Span;
use crate::syntax::ast::BinaryOp;
use crate::types::{Kind, TimeKind, TypeId};

pub(in crate::check) const DAY: i64 = 86_400_000_000_000;

impl Checker<'_> {
    pub(in crate::check) fn time_kind(&self, ty: TypeId) -> Option<(TimeKind, bool)> {
        match *self.types.kind(ty) {
            Kind::Time { kind, long } => Some((kind, long)),
            _ => None,
        }
    }

    pub(super) fn time_arithmetic(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
    ) -> Checked<Operand> {
        use TimeKind::{Date, Duration, TimeOfDay};
        let span = left.span.to(right.span);
        let (first, second) = (self.time_kind(left.ty), self.time_kind(right.ty));
        let long = [first, second].iter().flatten().any(|&(_, long)| long);
        let problem = |checker: &Self| checker.wrong_operands(op, &left, &right);
        let kind = match (op, first.map(|(kind, _)| kind), second.map(|(kind, _)| kind)) {
            (BinaryOp::Multiply | BinaryOp::Divide, Some(Duration), None) if self.is_number(right.ty) => {
                return self.scale_duration(op, left, right, at, false);
            }
            (BinaryOp::Multiply, None, Some(Duration)) if self.is_number(left.ty) => {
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
            return Ok(Operand::new(self.exact(op, a, b, at), span));
        }
        // A clock goes round.
        let [a, b] = [a, b].map(|operand| self.binary_with(ir::BinaryOp::Remainder, operand, DAY));
        Ok(Operand::new(self.floor_remainder(self.binary(op, a, b), DAY), span))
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
        let expr = if self.is_real(factor.ty) {
            let (a, b) =
                ordered(self.cast(duration.expr, TypeId::LREAL), self.cast(factor.expr, TypeId::LREAL));
            let op = if op == BinaryOp::Multiply { ir::BinaryOp::Multiply } else { ir::BinaryOp::Divide };
            self.round_to_integer(self.binary(op, a, b), ty, at)
        } else {
            let factor = self.require_integer(factor)?.expr;
            let factor = if op == BinaryOp::Divide { self.as_count(factor) } else { factor };
            let (a, b) = ordered(retyped(duration.expr, ty), self.cast(factor, ty));
            match op {
                BinaryOp::Multiply => self.exact(ir::BinaryOp::Multiply, a, b, at),
                _ => self.divide(ir::BinaryOp::Divide, a, b, at, factor_span)?,
            }
        };
        Ok(Operand::new(expr, span))
    }

    /// The remainder that is never negative.
    pub(in crate::check) fn floor_remainder(&mut self, value: Expr, modulus: i64) -> Expr {
        let mut before = Vec::new();
        let remainder = self.spill(self.binary_with(ir::BinaryOp::Remainder, value, modulus), &mut before);
        let is_negative = self.compare_with(Comparison::Less, remainder.clone(), 0);
        let raised = self.binary_with(ir::BinaryOp::Add, remainder.clone(), modulus);
        after(before, self.make(remainder.ty, ExprKind::Select(Box::new([is_negative, raised, remainder]))))
    }

    /// The quotient rounded towards the past.
    pub(in crate::check) fn floor_quotient(&mut self, value: Expr, divisor: i64) -> Expr {
        let mut before = Vec::new();
        let value = self.spill(value, &mut before);
        let is_negative = self.compare_with(
            Comparison::Less,
            self.binary_with(ir::BinaryOp::Remainder, value.clone(), divisor),
            0,
        );
        let borrow = self.cast(is_negative, value.ty);
        after(
            before,
            self.binary(
                ir::BinaryOp::Subtract,
                self.binary_with(ir::BinaryOp::Divide, value, divisor),
                borrow,
            ),
        )
    }

    pub(in crate::check) fn real(&self, ty: TypeId, value: f64) -> Expr {
        self.cast(build::constant(TypeId::LREAL, Value::Real(value)), ty)
    }
}
