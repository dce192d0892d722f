//! From a real to an integer.

use crate::check::body::{Body, Hint, Operand};
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{after, int};
use crate::ir::{BinaryOp, Comparison, Expr, ExprKind, Math, UnaryOp, Value};
use crate::source::Span;
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    pub fn round_to_integer(&mut self, value: Expr, to: TypeId, span: Span) -> Expr {
        let mode = if self.has(Rule::RoundHalfAway) { Math::RoundHalfAway } else { Math::RoundHalfEven };
        self.whole_part(value, Some(mode), to, span)
    }

    /// Rounds, or with no `mode` truncates. Out of range it faults, or in CODESYS wraps.
    fn whole_part(&mut self, value: Expr, mode: Option<Math>, to: TypeId, span: Span) -> Expr {
        let mut before = Vec::new();
        let (real, value) = (value.ty, self.stabilize_value(value, &mut before));
        let whole = mode.map_or(value.clone(), |mode| self.ir().unary(UnaryOp::Math(mode), value.clone()));
        let whole = if mode.is_some() { self.stabilize_value(whole, &mut before) } else { whole };
        let in_range = |cx: &Self, ty| {
            cx.ir().make(ty, ExprKind::Unary(UnaryOp::ConvertInRange, Box::new(whole.clone())))
        };
        if self.has(Rule::RoundHalfAway) {
            let is_small = self.compare(
                Comparison::Less,
                self.ir().unary(UnaryOp::Abs, whole.clone()),
                self.ir().real(real, 2f64.powi(63)),
            );
            let large = if self.types.width(to) == 64 {
                self.ir().cast(self.ir().cast(whole.clone(), TypeId::ULINT), TypeId::LINT)
            } else {
                int(TypeId::LINT, 0)
            };
            return after(
                before,
                self.ir().cast(self.ir().conditional(is_small, in_range(self, TypeId::LINT), large), to),
            );
        }
        // Both limits are powers of two or zero, so they are exact. One less than the lower may not be.
        let (low, high) = self.types.range_of(to);
        let (floor, below) = (self.ir().real(real, low as f64), self.ir().real(real, (low - 1) as f64));
        let is_above = match floor.as_const() == below.as_const() {
            true => self.compare(Comparison::GreaterOrEqual, whole.clone(), floor),
            false => self.compare(Comparison::Greater, whole.clone(), below),
        };
        let is_below = self.compare(Comparison::Less, whole.clone(), self.ir().real(real, (high + 1) as f64));
        let is_outside = self.ir().unary(UnaryOp::Not, self.ir().binary(BinaryOp::And, is_above, is_below));
        self.ir().fault_if(
            is_outside,
            span,
            format!("%f does not fit in {}", self.show(to)),
            vec![value],
            &mut before,
        );
        after(before, in_range(self, to))
    }

    /// A constant that is sure to fault is worth a warning; the language makes it no error.
    pub(super) fn warn_of_certain_fault(&mut self, value: &Expr, to: TypeId, span: Span) {
        if let Some(&Value::Real(number)) = value.as_const()
            && !self.has(Rule::RoundHalfAway)
            && (number.is_nan() || !self.types.fits(number.round_ties_even() as i128, to))
        {
            self.report(span, Problem::CertainFault { what: self.quote(span), ty: self.show(to) });
        }
    }

    pub fn truncate(&mut self, value: Expr, to: Option<TypeId>, hint: Hint, span: Span) -> Checked<Operand> {
        let value = Operand::new(value, span);
        let real = self.real_type_for(&value, Hint::None).unwrap_or(TypeId::LREAL);
        let value = self.coerce(value, real, span)?;
        let wanted = hint
            .ty()
            .map(|ty| self.types.base(ty))
            .filter(|&ty| matches!(self.types.kind(ty), Kind::Int { .. }));
        let needed = match hint {
            Hint::Stored(_) => wanted,
            _ => wanted.filter(|&ty| self.types.width(ty) >= 32),
        };
        match to.or(needed) {
            Some(to) if !self.types.is_integral(to) => {
                self.error(span, Problem::NoConversion { from: self.show(real), to: self.show(to) })
            }
            Some(to) => Ok(Operand::new(self.whole_part(value, None, self.types.base(to), span), span)),
            None => {
                let whole = self.whole_part(value, None, TypeId::DINT, span);
                Ok(self.signed_in_context(whole, hint, span))
            }
        }
    }
}
