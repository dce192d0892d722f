//! `= <> < <= > >=`.

use super::Operand;
use crate::check::Rule;
use crate::check::body::Body;
use crate::check::{Checked, Context, Reported};
use crate::ir::{Comparison, Expr};
use crate::source::Span;
use crate::syntax::ast::BinaryOp;
use crate::types::{Kind, Scalar, TypeId};

pub fn comparison_of(op: BinaryOp) -> Option<Comparison> {
    Some(match op {
        BinaryOp::Equal => Comparison::Equal,
        BinaryOp::NotEqual => Comparison::NotEqual,
        BinaryOp::Less => Comparison::Less,
        BinaryOp::LessOrEqual => Comparison::LessOrEqual,
        BinaryOp::Greater => Comparison::Greater,
        BinaryOp::GreaterOrEqual => Comparison::GreaterOrEqual,
        _ => return None,
    })
}

impl Body<'_, '_> {
    pub fn comparison(&mut self, op: BinaryOp, left: Operand, right: Operand, at: Span) -> Checked<Operand> {
        let span = left.span.to(right.span);
        let is_pointer = |operand: &Operand| self.types.scalar(operand.ty) == Some(Scalar::Pointer);
        let (a, b) = match is_pointer(&left) || is_pointer(&right) {
            true => self.comparable_references(op, left, right, at)?,
            false => self.comparable_values(op, left, right, at)?,
        };
        Ok(Operand::new(self.compare(comparison_of(op).ok_or(Reported)?, a, b), span))
    }

    fn comparable_values(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
    ) -> Checked<(Expr, Expr)> {
        let (left, right) = self.match_literals(left, right);
        let problem = |cx: &Self| cx.wrong_operands(op, &left, &right);
        if self.is_chained(op, &left, &right) {
            return self.error(at, problem(self));
        }
        let sides = [&left, &right].map(|side| self.types.base(side.ty));
        if matches!(
            sides,
            [TypeId::DINT, TypeId::UDINT | TypeId::DWORD] | [TypeId::UDINT | TypeId::DWORD, TypeId::DINT]
        ) && !left.untyped
            && !right.untyped
            && self.has(Rule::RegisterArithmetic)
        {
            return Ok((self.ir().cast(left.expr, TypeId::DINT), self.ir().cast(right.expr, TypeId::DINT)));
        }
        let ty = self.operator_type(left.ty, right.ty, at, problem)?;
        match self.types.kind(ty) {
            Kind::Array { .. } | Kind::Record(_) => self.error(at, problem(self)),
            Kind::String { .. } => Ok((self.coerce(left, ty, at)?, self.coerce(right, ty, at)?)),
            _ => {
                // A result that is not yet cut is compared as it is.
                let is_uncut = left.expr.ty != left.ty || right.expr.ty != right.ty;
                if [&left, &right].iter().any(|side| side.ty == TypeId::ULINT && side.expr.ty == TypeId::DINT)
                {
                    return Ok((self.ir().as_count(left.expr), self.ir().as_count(right.expr)));
                }
                let ty = match self.types.width(ty) {
                    _ if !is_uncut || !self.types.is_integral(ty) => ty,
                    8 | 16 => TypeId::DINT,
                    32 if self.types.range_of(ty).0 == 0 => TypeId::LINT,
                    _ => ty,
                };
                Ok((self.ir().cast(left.expr, ty), self.ir().cast(right.expr, ty)))
            }
        }
    }
}
