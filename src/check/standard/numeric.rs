//! The operators as functions, and the functions on numbers and bits.

use super::Given;
use crate::check::build::{after, boolean, int};
use crate::check::expressions::{Operand, is_comparison};
use crate::check::{Checked, Checker, Checks, all};
use crate::ir::{self, Comparison, Expr, ExprKind, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::BinaryOp;
use crate::types::TypeId;

impl<'a> Checker<'a> {
    pub(super) fn operator_function(&mut self, op: BinaryOp, given: Given<'a>) -> Checked<Operand> {
        let (at, hint) = (given.name.span, given.hint);
        let passed = |checker: &Self, operand: Operand| {
            if operand.untyped {
                operand
            } else {
                Operand::new(checker.settle(operand.clone()), operand.span)
            }
        };
        let operands: Vec<Operand> =
            given.operands.into_iter().map(|operand| passed(self, operand)).collect();
        match op {
            _ if is_comparison(op) && operands.len() > 2 => self.ordered_sequence(op, operands, at),
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                self.accumulate(operands, |checker, _, a, b| checker.logic(op, a, b, at, false))
            }
            _ => self.accumulate(operands, |checker, _, a, b| checker.operate(op, a, b, at, hint)),
        }
    }

    /// `GT(a, b, c)`: each is greater than the next.
    fn ordered_sequence(&mut self, op: BinaryOp, operands: Vec<Operand>, at: Span) -> Checked<Operand> {
        let mut before = Vec::new();
        let values: Vec<Operand> = operands
            .into_iter()
            .map(|operand| Operand { expr: self.spill(operand.expr, &mut before), ..operand })
            .collect();
        let pairs =
            all(values.windows(2).map(|pair| self.comparison(op, pair[0].clone(), pair[1].clone(), at)))?;
        let result =
            self.accumulate(pairs, |checker, _, a, b| checker.logic(BinaryOp::And, a, b, at, false))?;
        Ok(Operand { expr: after(before, result.expr), ..result })
    }

    pub(super) fn absolute(&mut self, value: Expr, span: Span) -> Expr {
        let (lowest, highest) = self.range_of(value.ty);
        if lowest == 0 && !self.is_real(value.ty) {
            return value;
        }
        let ty = self.show(value.ty);
        let value = match self.checks(Checks::All) && lowest < 0 {
            true => {
                self.within(value, (-highest, highest), span, |value| format!("ABS({value}) overflows {ty}"))
            }
            false => value,
        };
        self.unary(UnaryOp::Abs, value)
    }

    pub(super) fn shift(&mut self, op: ir::BinaryOp, value: Expr, count: Expr) -> Expr {
        if value.ty != TypeId::BOOL {
            return self.binary(op, value, count);
        }
        // One bit is shifted out by any count but 0, and rotated onto itself.
        let stays = match op {
            ir::BinaryOp::ShiftLeft | ir::BinaryOp::ShiftRight => {
                self.compare_with(Comparison::Equal, count, 0)
            }
            _ if count.as_const().is_some() => boolean(true),
            _ => after(vec![ir::Stmt::Evaluate(count)], boolean(true)),
        };
        self.binary(ir::BinaryOp::And, value, stays)
    }

    pub(super) fn reinterpret(&self, value: Expr, ty: TypeId) -> Expr {
        self.make(ty, ExprKind::Unary(UnaryOp::Reinterpret, Box::new(value)))
    }

    pub(super) fn is_finite(&mut self, value: Expr) -> Expr {
        let infinity = self.real(value.ty, f64::INFINITY);
        self.compare(Comparison::Less, self.unary(UnaryOp::Abs, value), infinity)
    }

    pub(super) fn shifted(&self, op: ir::BinaryOp, value: Expr, count: u32) -> Expr {
        self.binary(op, value, int(TypeId::DINT, count))
    }
}
