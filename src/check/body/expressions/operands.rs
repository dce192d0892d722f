//! Checking the operands of one operator together, so that each can lend the others its type.

use super::{Hint, Operand};
use crate::check::body::{Body, standard};
use crate::check::resolver::Layer;
use crate::check::{Checked, Context, Reported, all};
use crate::check::{Problem, Rule};
use crate::ir::build::after;
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOp, ExprKind, Link, Literal};
use crate::types::{Kind, TypeId};

/// A longer chain is broken into statements, so that no later stage meets a deep tree.
const LONGEST_CHAIN: usize = 16;

/// How much an expression's type depends on its context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ContextDependence {
    Fixed,
    /// An enumerator that one type lists.
    Likely,
    Open,
}

impl<'a> Body<'_, 'a> {
    fn dependence(&self, source: &ast::Expr) -> ContextDependence {
        match &source.kind {
            ExprKind::Literal(Literal::Bool(_) | Literal::Time { .. } | Literal::LooseDuration { .. }) => {
                ContextDependence::Fixed
            }
            ExprKind::Literal(_) | ExprKind::Aggregate(_) => ContextDependence::Open,
            ExprKind::Paren(inner) | ExprKind::Unary { operand: inner, .. } => self.dependence(inner),
            ExprKind::Chain { rest, .. } if is_comparison(rest[0].op) => ContextDependence::Fixed,
            ExprKind::Chain { first, rest } => {
                self.least_dependence(std::iter::once(&**first).chain(rest.iter().map(|link| &link.operand)))
            }
            ExprKind::Name(name) => match self.resolver().resolve(*name, |layer| layer <= Layer::Global) {
                Some((Layer::Local | Layer::Global, _)) => ContextDependence::Fixed,
                found => match (found, self.resolver().types_listing(*name).len()) {
                    (Some((Layer::Method | Layer::Property, _)), 1..) => ContextDependence::Fixed,
                    (_, 1) => ContextDependence::Likely,
                    _ => ContextDependence::Open,
                },
            },
            ExprKind::Call { callee, arguments } => match callee.kind {
                ExprKind::Name(name) if !self.resolver().is_declared_callable(name) => {
                    match standard::typing_arguments(name, arguments) {
                        Some(deciding) => self
                            .least_dependence(deciding.iter().filter_map(|argument| argument.value.as_ref())),
                        None => ContextDependence::Fixed,
                    }
                }
                _ => ContextDependence::Fixed,
            },
            _ => ContextDependence::Fixed,
        }
    }

    fn least_dependence<'e>(&self, mut sources: impl Iterator<Item = &'e ast::Expr>) -> ContextDependence {
        if sources.all(|source| self.dependence(source) == ContextDependence::Open) {
            ContextDependence::Open
        } else {
            ContextDependence::Fixed
        }
    }

    /// Checks operands that are to meet in one type. Those whose type is their own go first.
    pub fn unify_operands(&mut self, sources: &[&'a ast::Expr], outer: Hint) -> Checked<Vec<Operand>> {
        let mut order: Vec<(ContextDependence, usize)> =
            sources.iter().map(|source| self.dependence(source)).zip(0..).collect();
        order.sort_unstable();
        let mut results: Vec<Checked<Operand>> = sources.iter().map(|_| Err(Reported)).collect();
        let mut anchor = None;
        for (freedom, index) in order {
            let hint = match anchor {
                Some(ty)
                    if freedom != ContextDependence::Fixed
                        || matches!(self.types.kind(ty), Kind::Enum(_)) =>
                {
                    self.hint_beside(ty, outer)
                }
                _ => outer.inner(),
            };
            results[index] = self.value(sources[index], hint);
            anchor = match (&results[index], anchor) {
                (Err(_), _) => Some(TypeId::ERROR),
                (Ok(value), _)
                    if freedom == ContextDependence::Open
                        && (value.untyped || self.types.is_number(value.ty)) =>
                {
                    anchor
                }
                (Ok(value), Some(ty)) if !self.types.same(ty, value.ty) => {
                    self.types.common_type(ty, value.ty).or(anchor)
                }
                (Ok(value), _) => Some(value.ty),
            };
        }
        all(results)
    }

    /// The outer context decides a real literal's type, and the neighbour any other's.
    fn hint_beside(&self, neighbour: TypeId, outer: Hint) -> Hint {
        match outer.ty().filter(|&outer| self.types.is_real(outer) && self.types.is_number(neighbour)) {
            Some(real) if self.types.base(neighbour) != TypeId::LREAL => Hint::Beside(real),
            _ => Hint::Beside(neighbour),
        }
    }

    /// Checks a run of binary operators, from left to right.
    pub fn chain(&mut self, first: &'a ast::Expr, rest: &'a [Link], hint: Hint) -> Checked<Operand> {
        // The result of a comparison says nothing of its operands.
        let hint =
            if is_comparison(rest[0].op) && hint.ty() != Some(TypeId::ERROR) { Hint::None } else { hint };
        for link in rest.iter().filter(|link| link.op == BinaryOp::Or) {
            if let ExprKind::Chain { rest: inner, .. } = &link.operand.kind
                && inner[0].op == BinaryOp::Xor
                && self.has(Rule::EagerLogic)
            {
                self.report(inner[0].op_span, Problem::XorBesideOr);
            }
        }
        let sources: Vec<_> = std::iter::once(first).chain(rest.iter().map(|link| &link.operand)).collect();
        let operands = match is_comparison(rest[0].op) && rest.len() > 1 {
            true => {
                let (pair, others) = (
                    self.unify_operands(&sources[..2], hint),
                    all(sources[2..].iter().map(|source| self.value(source, Hint::Beside(TypeId::BOOL)))),
                );
                [pair?, others?].concat()
            }
            false => self.unify_operands(&sources, hint)?,
        };
        self.accumulate(operands, |cx, index, left, right| {
            cx.operate(rest[index].op, left, right, rest[index].op_span, hint)
        })
    }

    /// Combines operands from left to right.
    pub fn accumulate(
        &mut self,
        operands: Vec<Operand>,
        mut combine: impl FnMut(&mut Self, usize, Operand, Operand) -> Checked<Operand>,
    ) -> Checked<Operand> {
        let mut operands = operands.into_iter();
        let mut result = operands.next().ok_or(Reported)?;
        let mut earlier = Vec::new();
        for (index, operand) in operands.enumerate() {
            if index % LONGEST_CHAIN == LONGEST_CHAIN - 1 {
                result.expr = self.stabilize_value(result.expr, &mut earlier);
            }
            result = combine(self, index, result, operand)?;
        }
        result.expr = after(earlier, result.expr);
        Ok(result)
    }

    /// `at` is where the operator stands.
    pub fn operate(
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

pub fn is_comparison(op: BinaryOp) -> bool {
    super::comparison::comparison_of(op).is_some()
}
