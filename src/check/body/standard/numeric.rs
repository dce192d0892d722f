//! The operators as functions, and the functions on numbers and bits.

use super::BoundCall;
use crate::check::body::{Body, Operand, is_comparison};
use crate::check::{Checked, Context, all};
use crate::ir::build::{after, boolean};
use crate::ir::{self, Check, Comparison, Expr, UnaryOp};
use crate::source::Span;
use crate::syntax::ast::BinaryOp;
use crate::types::TypeId;

impl<'a> Body<'_, 'a> {
    pub(super) fn operator_function(&mut self, op: BinaryOp, call: BoundCall<'a>) -> Checked<Operand> {
        let (at, hint) = (call.name.span, call.hint);
        let passed = |cx: &Self, operand: Operand| {
            if operand.untyped {
                operand
            } else {
                Operand::new(cx.truncate_to_own_type(operand.clone()), operand.span)
            }
        };
        let operands: Vec<Operand> = call.operands.into_iter().map(|operand| passed(self, operand)).collect();
        match op {
            _ if is_comparison(op) && operands.len() > 2 => self.ordered_sequence(op, operands, at),
            BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                self.accumulate(operands, |cx, _, a, b| cx.logic(op, a, b, at, false))
            }
            _ => self.accumulate(operands, |cx, _, a, b| cx.operate(op, a, b, at, hint)),
        }
    }

    /// `GT(a, b, c)`: each is greater than the next.
    fn ordered_sequence(&mut self, op: BinaryOp, operands: Vec<Operand>, at: Span) -> Checked<Operand> {
        let mut before = Vec::new();
        let values: Vec<Operand> = operands
            .into_iter()
            .map(|operand| Operand { expr: self.stabilize_value(operand.expr, &mut before), ..operand })
            .collect();
        let pairs =
            all(values.windows(2).map(|pair| self.comparison(op, pair[0].clone(), pair[1].clone(), at)))?;
        let result = self.accumulate(pairs, |cx, _, a, b| cx.logic(BinaryOp::And, a, b, at, false))?;
        Ok(Operand { expr: after(before, result.expr), ..result })
    }

    pub(super) fn absolute(&mut self, value: Expr, span: Span) -> Expr {
        let (lowest, highest) = self.types.range_of(value.ty);
        if lowest == 0 && !self.types.is_real(value.ty) {
            return value;
        }
        let ty = self.show(value.ty);
        let value = match self.ir().checks(Check::Overflow) && lowest < 0 {
            true => self
                .ir()
                .checking(Check::Overflow)
                .within(value, (-highest, highest), span, |value| format!("ABS({value}) overflows {ty}")),
            false => value,
        };
        self.ir().unary(UnaryOp::Abs, value)
    }

    pub(super) fn shift(&mut self, op: ir::BinaryOp, value: Expr, count: Expr) -> Expr {
        if value.ty != TypeId::BOOL {
            return self.ir().binary(op, value, count);
        }
        // One bit is shifted out by any count but 0, and rotated onto itself.
        let stays = match op {
            ir::BinaryOp::ShiftLeft | ir::BinaryOp::ShiftRight => {
                self.ir().compare_with(Comparison::Equal, count, 0)
            }
            _ if count.as_const().is_some() => boolean(true),
            _ => after(vec![ir::Stmt::Evaluate(count)], boolean(true)),
        };
        self.ir().binary(ir::BinaryOp::And, value, stays)
    }

    pub fn is_finite(&mut self, value: Expr) -> Expr {
        let infinity = self.ir().real(value.ty, f64::INFINITY);
        self.compare(Comparison::Less, self.ir().unary(UnaryOp::Abs, value), infinity)
    }
}
