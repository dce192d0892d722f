//! What to do about operands or a value of the wrong type.

use super::{Operand, is_comparison};
use crate::check::body::Body;
use crate::check::{Context, Problem};
use crate::diagnostics::Advice;
use crate::ir::{ExprKind, UnaryOp};
use crate::syntax::ast::BinaryOp;
use crate::types::{Kind, Role, TypeId};

impl Body<'_, '_> {
    /// A literal's length is nothing that its author wrote.
    pub fn show_operand(&self, value: &Operand) -> String {
        match self.types.as_string(value.ty).filter(|_| value.expr.as_place().is_none()) {
            Some((wide, _)) => self.show(if wide { TypeId::WSTRING } else { TypeId::STRING }),
            None => self.show(value.ty),
        }
    }

    pub(super) fn wrong_operands(&self, op: BinaryOp, left: &Operand, right: &Operand) -> Problem {
        let is_text =
            |value: &Operand| matches!(self.types.kind(value.ty), Kind::String { .. } | Kind::Char { .. });
        let has_no_unit = |time: &Operand, number: &Operand| {
            self.types.time_kind(time.ty).is_some() && self.types.is_number(number.ty)
        };
        let advice = match () {
            () if self.is_chained(op, left, right) => Advice::Chained,
            () if self.is_half_compared(op, left, right) => Advice::CompareBoth,
            () if op == BinaryOp::Add && (is_text(left) || is_text(right)) => {
                Advice::Join { converts: is_text(left) != is_text(right) }
            }
            () if has_no_unit(left, right) => self.advice_for(right, left.ty),
            () if has_no_unit(right, left) => self.advice_for(left, right.ty),
            () if self.types.is_block(left.ty) => self.advice_for(left, right.ty),
            () => self.advice_for_pair(left, right),
        };
        Problem::WrongOperands {
            op: op.symbol(),
            left: (left.span, self.show_operand(left)),
            right: (right.span, self.show_operand(right)),
            advice,
        }
    }

    /// `1 < x < 9`, which no dialect should take for a comparison with a `BOOL`.
    pub(super) fn is_chained(&self, op: BinaryOp, left: &Operand, right: &Operand) -> bool {
        let is_ordering = is_comparison(op) && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        is_ordering && matches!(left.expr.kind, ExprKind::Compare(..)) && self.types.is_number(right.ty)
    }

    /// `x = 1 OR 2`.
    pub(super) fn is_half_compared(&self, op: BinaryOp, left: &Operand, right: &Operand) -> bool {
        matches!(op, BinaryOp::And | BinaryOp::Or)
            && matches!(left.expr.kind, ExprKind::Compare(..))
            && right.untyped
            && self.types.is_number(right.ty)
    }

    /// How to give two numbers one type, losing the least.
    pub fn advice_for_pair(&self, a: &Operand, b: &Operand) -> Advice {
        let (value, to) = match (self.types.is_real(a.ty), self.types.is_real(b.ty)) {
            _ if !self.types.is_number(a.ty)
                || !self.types.is_number(b.ty)
                || self.types.base(a.ty) == self.types.base(b.ty) =>
            {
                return Advice::None;
            }
            (true, false) => (b, TypeId::LREAL),
            (false, true) => (a, TypeId::LREAL),
            _ if self.types.width(a.ty) < self.types.width(b.ty) || b.untyped => (a, b.ty),
            _ => (b, a.ty),
        };
        let function = self.conversion_name(self.types.base(value.ty), self.types.base(to));
        function.map_or(Advice::None, |function| Advice::Convert { function, what: self.quote(value.span) })
    }

    /// How to make a `to` of the value.
    pub(super) fn advice_for(&self, value: &Operand, to: TypeId) -> Advice {
        let (from, to, what) = (self.types.base(value.ty), self.types.base(to), self.quote(value.span));
        if let Some((kind, _)) =
            self.types.time_kind(to).filter(|_| value.untyped && self.types.is_number(from))
        {
            return Advice::Unit { kind, what };
        }
        let outputs = self.types.members(from).iter().filter(|member| member.role == Role::Output);
        if let Some(output) =
            outputs.clone().find(|output| self.types.widens(output.ty, to)).or(outputs.clone().next())
        {
            return Advice::ReadOutput { instance: what, output: output.name };
        }
        if let (TypeId::REAL, ExprKind::Binary(_, operands)) = (to, &value.expr.kind) {
            let sources = operands.iter().filter_map(|operand| match &operand.kind {
                ExprKind::Unary(UnaryOp::Convert, inner) => Some(inner.ty),
                _ => None,
            });
            if let [a, b] = sources.collect::<Vec<_>>()[..] {
                return Advice::WidenedToLreal {
                    integer: self.show(self.types.base(if self.types.is_real(a) { b } else { a })),
                };
            }
        }
        self.conversion_name(from, to).map_or(Advice::None, |function| Advice::Convert { function, what })
    }
}
