//! `AND`, `OR`, `XOR` and `NOT`, on `BOOL` and on bit strings.

use super::Operand;
use crate::check::body::Body;
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::boolean;
use crate::ir::{self, Expr, ExprKind, Node, PlaceKind};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, UnaryOp};
use crate::types::{Kind, TypeId};

impl Body<'_, '_> {
    /// The function form, `AND(a, b)`, never stops early.
    pub fn logic(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
        may_stop: bool,
    ) -> Checked<Operand> {
        let (span, untyped) = (left.span.to(right.span), left.untyped && right.untyped);
        let (left, right) = self.match_literals(left, right);
        let problem = |cx: &Self| cx.wrong_operands(op, &left, &right);
        let is_conditional = matches!(op, BinaryOp::AndThen | BinaryOp::OrElse);
        let widest = TypeId::bit_string(
            self.types.width(left.ty).max(self.types.width(right.ty)).clamp(8, 64).next_power_of_two(),
        );
        let ty = match (self.types.base_kind(left.ty), self.types.base_kind(right.ty)) {
            (Kind::Bool, Kind::Bool) => TypeId::BOOL,
            _ if is_conditional || self.is_half_compared(op, &left, &right) => {
                return self.error(at, problem(self));
            }
            (Kind::Bits { .. }, Kind::Bits { .. }) => widest,
            (Kind::Int { .. }, Kind::Int { .. }) if untyped => {
                self.types.common_type(left.ty, right.ty).unwrap_or(widest)
            }
            (Kind::Int { signed: a, .. }, Kind::Int { signed: b, .. }) => {
                let ty = self.types.common_type(left.ty, right.ty).filter(|_| a == b).unwrap_or(widest);
                self.permit(Rule::BitOperationsOnIntegers, at, |cx| Problem::BitsOfInteger {
                    ty: cx.show(left.ty),
                    bits: cx.show(widest),
                })?;
                ty
            }
            (
                Kind::Int { .. } | Kind::Bits { .. } | Kind::Enum(_) | Kind::Bool,
                Kind::Int { .. } | Kind::Bits { .. } | Kind::Enum(_) | Kind::Bool,
            ) => {
                self.permit(Rule::BitOperationsOnIntegers, at, problem)?;
                widest
            }
            _ => return self.error(at, problem(self)),
        };
        // CODESYS keeps what a shift has moved past a narrow type's end.
        let is_shifted = |side: &Operand| side.expr.ty != side.ty && side.expr.ty == TypeId::UDINT;
        let working = if self.types.width(ty) < 32 && (is_shifted(&left) || is_shifted(&right)) {
            TypeId::UDINT
        } else {
            ty
        };
        let [a, b] = [left, right].map(|side| {
            self.ir()
                .cast(if is_shifted(&side) { side.expr } else { self.truncate_to_own_type(side) }, working)
        });
        let makes_every_call =
            !is_conditional && self.has(Rule::EagerLogic) && self.has_effects(Node::Expr(&b));
        let stops =
            may_stop && ty == TypeId::BOOL && !makes_every_call && (a.as_int().is_some() || !is_harmless(&b));
        let expr = match op {
            BinaryOp::And | BinaryOp::AndThen if stops => self.ir().conditional(a, b, boolean(false)),
            BinaryOp::Or | BinaryOp::OrElse if stops => self.ir().conditional(a, boolean(true), b),
            BinaryOp::And | BinaryOp::AndThen => self.ir().binary(ir::BinaryOp::And, a, b),
            BinaryOp::Or | BinaryOp::OrElse => self.ir().binary(ir::BinaryOp::Or, a, b),
            _ => self.ir().binary(ir::BinaryOp::Xor, a, b),
        };
        Ok(Operand { untyped, ty, ..Operand::new(expr, span) })
    }

    pub fn complement(&mut self, operand: Operand) -> Checked<Operand> {
        let (span, ty) = (operand.span, self.types.base(operand.ty));
        let problem =
            |cx: &Self| Problem::WrongOperand { op: UnaryOp::Not.symbol(), ty: cx.show(operand.ty) };
        match *self.types.kind(ty) {
            Kind::Bool | Kind::Bits { .. } => {}
            Kind::Int { .. } if operand.untyped => {}
            Kind::Int { .. } => self.permit(Rule::BitOperationsOnIntegers, span, problem)?,
            _ => return self.error(span, problem(self)),
        }
        let value = self.ir().cast(self.truncate_to_own_type(operand), ty);
        Ok(Operand::new(self.ir().unary(ir::UnaryOp::Not, value), span))
    }
}

/// Whether it is quicker to evaluate than to jump over, and can neither fault nor change anything.
fn is_harmless(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Const(_) => true,
        ExprKind::Unary(ir::UnaryOp::Not, inner) => is_harmless(inner),
        ExprKind::Load(place) => place.outwards().all(|place| {
            matches!(place.kind, PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Member { .. })
        }),
        _ => false,
    }
}
