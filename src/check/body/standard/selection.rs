//! `MIN`, `MAX`, `LIMIT`, `SEL` and `MUX`.

use super::BoundCall;
use crate::check::body::{Body, Hint, Operand};
use crate::check::{Checked, Context, Problem, Rule};
use crate::ir::build::{after, deref, read, retyped};
use crate::ir::{Arm, BinaryOp, Comparison, Expr, ExprKind, Node, Stmt, UnaryOp};
use crate::types::TypeId;

impl<'a> Body<'_, 'a> {
    pub(super) fn extreme(&mut self, op: BinaryOp, operands: Vec<Operand>) -> Checked<Expr> {
        let result = self.accumulate(operands, |cx, _, a, b| {
            Ok(Operand::new(cx.extreme_of(op, a.expr, b.expr), a.span))
        })?;
        Ok(result.expr)
    }

    fn extreme_of(&mut self, op: BinaryOp, a: Expr, b: Expr) -> Expr {
        if self.types.scalar(a.ty).is_some() {
            return self.ir().binary(op, a, b);
        }
        let mut before = Vec::new();
        let (a, b) = (self.stabilize_value(a, &mut before), self.stabilize_value(b, &mut before));
        let order = if op == BinaryOp::Min { Comparison::Less } else { Comparison::Greater };
        let second_wins = self.compare(order, b.clone(), a.clone());
        after(before, self.choose(second_wins, b, a, Hint::None))
    }

    pub(super) fn limit(&mut self, mut call: BoundCall<'a>) -> Checked<Expr> {
        let [low, value, high] = call.values()?;
        let mut before = Vec::new();
        let low = self.stabilize_value(low, &mut before);
        let raised = self.extreme_of(BinaryOp::Max, value, low);
        Ok(after(before, self.extreme_of(BinaryOp::Min, raised, high)))
    }

    pub(super) fn select(&mut self, mut call: BoundCall<'a>) -> Checked<Expr> {
        let may_skip = self.has(Rule::LazySelection);
        let [gate, when_false, when_true] = call.values()?;
        if may_skip && self.types.scalar(when_true.ty).is_some() {
            return Ok(self.ir().conditional(gate, when_true, when_false));
        }
        if let Some(gate) = gate.as_int().filter(|_| may_skip) {
            return Ok(if gate == 0 { when_false } else { when_true });
        }
        if may_skip && !self.types.contents(when_true.ty).instance {
            let result = self.temporary(self.widest_type(&[&when_false, &when_true]));
            let [then, otherwise] =
                [when_true, when_false].map(|value| vec![Stmt::Assign(result.clone(), value)]);
            return Ok(after(vec![Stmt::If { branches: vec![(gate, then)], otherwise }], read(result)));
        }
        Ok(self.choose(self.ir().unary(UnaryOp::Not, gate), when_false, when_true, call.hint))
    }

    /// Whether a selection gives a value, which a later input must not change. Where an instance is
    /// not stored or passed, as before a method's name, it gives the instance itself.
    fn gives_value(&self, ty: TypeId, hint: Hint) -> bool {
        !self.types.contents(ty).instance
            || (!self.defs.is_abstract(ty)
                && hint.ty().is_some_and(|wanted| self.types.contents(wanted).instance))
    }

    /// Evaluates all three, of any type.
    fn choose(&mut self, condition: Expr, mut then: Expr, mut otherwise: Expr, hint: Hint) -> Expr {
        let ty = self.widest_type(&[&then, &otherwise]);
        if self.types.scalar(ty).is_some() || self.types.as_string(ty).is_some() {
            self.keep_order(vec![&mut then, &mut otherwise]);
            return self.ir().make(ty, ExprKind::Select(Box::new([condition, then, otherwise])));
        }
        let is_instance = self.types.contents(ty).instance;
        if self.gives_value(ty, hint) && self.has_effects(Node::Expr(&otherwise)) {
            let mut before = Vec::new();
            let copy = self.stabilize_value(then, &mut before);
            then = after(before, copy);
        }
        let [then, otherwise] = [then, otherwise].map(|value| {
            let place = self.materialize(value);
            self.address(place)
        });
        read(deref(
            self.ir().make(then.ty, ExprKind::Select(Box::new([condition, then, otherwise]))),
            ty,
            is_instance,
        ))
    }

    /// Strings keep their own lengths when they are converted to one type.
    fn widest_type(&self, values: &[&Expr]) -> TypeId {
        values.iter().map(|value| value.ty).max_by_key(|&ty| self.types.size(ty)).unwrap_or(TypeId::ERROR)
    }

    pub(super) fn multiplex(&mut self, mut call: BoundCall<'a>) -> Checked<Expr> {
        let ty = call.operands.last().map_or(TypeId::ERROR, |operand| operand.ty);
        if self.types.contents(ty).instance {
            let last_effect =
                call.operands.iter().rposition(|operand| self.has_effects(Node::Expr(&operand.expr)));
            for (at, operand) in call.operands.iter_mut().enumerate().skip(1) {
                let (value, mut before) = (operand.expr.clone(), Vec::new());
                let may_change = last_effect > Some(at) && self.gives_value(ty, call.hint);
                let place = if may_change {
                    self.store_in_temporary(value, &mut before)
                } else {
                    self.materialize(value)
                };
                *operand = Operand::new(after(before, self.address(place)), operand.span);
            }
            return self.multiplex(call).map(|address| read(deref(address, ty, true)));
        }
        let selector = call.operands.remove(0);
        let may_skip = self.has(Rule::LazySelection);
        let last = call.operands.len() as i128 - 1;
        let ty = self.widest_type(&call.operands.iter().map(|operand| &operand.expr).collect::<Vec<_>>());
        let is_outside = |value: i128| !(0..=last).contains(&value);
        if let Some(value) = selector.expr.as_int().filter(|&value| is_outside(value)) {
            self.report(selector.span, Problem::NoSuchInput { value, last });
        }
        let mut before = Vec::new();
        let selector = self.stabilize_value(selector.expr, &mut before);
        let mut values: Vec<Expr> = call
            .operands
            .into_iter()
            .map(
                |operand| {
                    if may_skip { operand.expr } else { self.stabilize_value(operand.expr, &mut before) }
                },
            )
            .collect();
        if let Some(index) = selector.as_int().filter(|&index| !is_outside(index)) {
            let chosen = values.swap_remove(index as usize);
            return Ok(after(
                before,
                if self.types.scalar(ty).is_some() { retyped(chosen, ty) } else { chosen },
            ));
        }
        let selector = self.ir().within(selector, (0, last), call.span, |value| {
            format!("the MUX selector {value} is outside 0..{last}")
        });
        let (result, reach) = (self.temporary(ty), self.types.range_of(selector.ty).1);
        let mut stores = values.into_iter().map(|value| vec![Stmt::Assign(result.clone(), value)]);
        let otherwise = stores.next().unwrap_or_default();
        let arms =
            stores.zip(1..=reach).map(|(body, index)| Arm { ranges: vec![(index, index)], body }).collect();
        before.push(Stmt::Case { selector, arms, otherwise });
        Ok(after(before, read(result)))
    }
}
