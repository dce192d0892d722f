//! Checking the operands of one operator together, so that each can lend the others its type.

use super::{Hint, Operand};
use crate::check::build::after;
use crate::check::{Checked, Checker, Reported, all, standard};
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Link, Literal};
use crate::types::{Kind, TypeId};

/// A longer chain is broken into statements, so that no later stage meets a deep tree.
const LONGEST_CHAIN: usize = 16;

/// How much an expression's type depends on its context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Freedom {
    Fixed,
    /// An enumerator that one type lists.
    Likely,
    Open,
}

impl<'a> Checker<'a> {
    fn freedom(&self, source: &ast::Expr) -> Freedom {
        match &source.kind {
            ExprKind::Literal(Literal::Bool(_) | Literal::Time { .. }) => Freedom::Fixed,
            ExprKind::Literal(_) | ExprKind::Aggregate(_) => Freedom::Open,
            ExprKind::Paren(inner) | ExprKind::Unary { operand: inner, .. } => self.freedom(inner),
            ExprKind::Chain { rest, .. } if is_comparison(rest[0].op) => Freedom::Fixed,
            ExprKind::Chain { first, rest } => {
                self.least_freedom(std::iter::once(&**first).chain(rest.iter().map(|link| &link.operand)))
            }
            ExprKind::Name(name)
                if self.find_variable(*name).or_else(|| self.global_variable(*name)).is_some()
                    || (self.has_member_named(*name) && !self.types_listing(*name).is_empty()) =>
            {
                Freedom::Fixed
            }
            ExprKind::Name(name) if self.types_listing(*name).len() == 1 => Freedom::Likely,
            ExprKind::Name(_) => Freedom::Open,
            ExprKind::Call { callee, arguments } => match callee.kind {
                ExprKind::Name(name) if !self.is_declared_callable(name) => {
                    match standard::typing_arguments(name, arguments) {
                        Some(deciding) => {
                            self.least_freedom(deciding.iter().filter_map(|argument| argument.value.as_ref()))
                        }
                        None => Freedom::Fixed,
                    }
                }
                _ => Freedom::Fixed,
            },
            _ => Freedom::Fixed,
        }
    }

    fn least_freedom<'e>(&self, mut sources: impl Iterator<Item = &'e ast::Expr>) -> Freedom {
        if sources.all(|source| self.freedom(source) == Freedom::Open) {
            Freedom::Open
        } else {
            Freedom::Fixed
        }
    }

    /// Checks operands that are to meet in one type. Those whose type is their own go first.
    pub(in crate::check) fn peers(
        &mut self,
        sources: &[&'a ast::Expr],
        outer: Hint,
    ) -> Checked<Vec<Operand>> {
        let mut order: Vec<(Freedom, usize)> =
            sources.iter().map(|source| self.freedom(source)).zip(0..).collect();
        order.sort_unstable();
        let mut results: Vec<Checked<Operand>> = sources.iter().map(|_| Err(Reported)).collect();
        let mut anchor = None;
        for (freedom, index) in order {
            let hint = match anchor {
                Some(ty) if freedom != Freedom::Fixed || matches!(self.types.kind(ty), Kind::Enum(_)) => {
                    self.hint_beside(ty, outer)
                }
                _ => outer.inner(),
            };
            results[index] = self.value(sources[index], hint);
            anchor = match (&results[index], anchor) {
                (Err(_), _) => Some(TypeId::ERROR),
                (Ok(value), _) if freedom == Freedom::Open && (value.untyped || self.is_number(value.ty)) => {
                    anchor
                }
                (Ok(value), Some(ty)) if !self.types.same(ty, value.ty) => {
                    self.common_type(ty, value.ty).or(anchor)
                }
                (Ok(value), _) => Some(value.ty),
            };
        }
        all(results)
    }

    /// The outer context decides a real literal's type, and the neighbour any other's.
    fn hint_beside(&self, neighbour: TypeId, outer: Hint) -> Hint {
        match outer.ty().filter(|&outer| self.is_real(outer) && self.is_number(neighbour)) {
            Some(real) if self.types.base(neighbour) != TypeId::LREAL => Hint::Beside(real),
            _ => Hint::Beside(neighbour),
        }
    }

    pub(super) fn chain(&mut self, first: &'a ast::Expr, rest: &'a [Link], hint: Hint) -> Checked<Operand> {
        // The result of a comparison says nothing of its operands.
        let hint =
            if is_comparison(rest[0].op) && hint.ty() != Some(TypeId::ERROR) { Hint::None } else { hint };
        let sources: Vec<_> = std::iter::once(first).chain(rest.iter().map(|link| &link.operand)).collect();
        let operands = match is_comparison(rest[0].op) && rest.len() > 1 {
            true => {
                let (pair, others) = (
                    self.peers(&sources[..2], hint),
                    all(sources[2..].iter().map(|source| self.value(source, Hint::Beside(TypeId::BOOL)))),
                );
                [pair?, others?].concat()
            }
            false => self.peers(&sources, hint)?,
        };
        self.accumulate(operands, |checker, index, left, right| {
            checker.operate(rest[index].op, left, right, rest[index].op_span, hint)
        })
    }

    /// Combines operands from left to right.
    pub(in crate::check) fn accumulate(
        &mut self,
        operands: Vec<Operand>,
        mut combine: impl FnMut(&mut Self, usize, Operand, Operand) -> Checked<Operand>,
    ) -> Checked<Operand> {
        let mut operands = operands.into_iter();
        let mut result = operands.next().ok_or(Reported)?;
        let mut earlier = Vec::new();
        for (index, operand) in operands.enumerate() {
            if index % LONGEST_CHAIN == LONGEST_CHAIN - 1 {
                result.expr = self.spill(result.expr, &mut earlier);
            }
            result = combine(self, index, result, operand)?;
        }
        result.expr = after(earlier, result.expr);
        Ok(result)
    }

    /// `at` is where the operator stands.
    pub(in crate::check) fn operate(
        &mut self,
        op: BinaryOp,
        left: Operand,
        right: Operand,
        at: Span,
        hint: Hint,
    ) -> Checked<Operand> {
        match op {
            BinaryOp::Power => self.power(left, right, at, hint),
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Modulo => {
                self.arithmetic(op, left, right, at)
            }
            BinaryOp::And | BinaryOp::AndThen | BinaryOp::Or | BinaryOp::OrElse | BinaryOp::Xor => {
                self.logic(op, left, right, at, true)
            }
            _ => self.comparison(op, left, right, at),
        }
    }
}

pub(in crate::check) fn is_comparison(op: BinaryOp) -> bool {
    super::comparison::comparison_of(op).is_some()
}
