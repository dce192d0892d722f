//! Subscripts that a `FOR` loop is sure to take out of their array.

use super::{Facts, Findings, walk};
use crate::check::VarId;
use crate::diagnostics::LintProblem;
use crate::source::Span;
use crate::syntax::ast::{ArgumentKind, BinaryOp, Expr, ExprKind, ForLoop, Stmt, StmtKind};
use crate::types::Kind;

pub fn check(facts: &Facts, list: &[Stmt], found: &mut Findings) {
    walk::statements(list, &mut |statement| {
        if let StmtKind::For(counted) = &statement.kind
            && let Some(passes) = Passes::of(facts, counted)
        {
            passes.check_statements(&counted.body, found);
        }
    });
}

/// A loop whose first pass is sure to come.
struct Passes<'f, 'r, 'a> {
    facts: &'f Facts<'r, 'a>,
    control: VarId,
    heading: Span,
    first: i128,
    /// The last value that the control variable is sure to take.
    last: i128,
}

impl<'f, 'r, 'a> Passes<'f, 'r, 'a> {
    fn of(facts: &'f Facts<'r, 'a>, counted: &ForLoop) -> Option<Self> {
        let control = facts.variable(&counted.control)?;
        let (first, limit) = (facts.constant(&counted.start)?, facts.constant(&counted.limit)?);
        let step = counted.step.as_ref().map_or(Some(1), |step| facts.constant(step))?;
        let is_assigned =
            || walk::targets(&counted.body).iter().any(|it| facts.variable(it) == Some(control));
        if step == 0 || (limit - first).signum() == -step.signum() || is_assigned() {
            return None;
        }
        let last = if may_jump(&counted.body) { first } else { limit - (limit - first) % step };
        Some(Self { facts, control, heading: counted.control.span.to(counted.limit.span), first, last })
    }

    /// Looks only at what each pass evaluates, since a condition may keep the subscript in range.
    fn check_statements(&self, list: &[Stmt], found: &mut Findings) {
        for statement in list {
            match &statement.kind {
                StmtKind::If { branches, .. } => {
                    branches.iter().take(1).for_each(|(condition, _)| self.check_expr(condition, found));
                }
                StmtKind::Repeat { body, .. } => self.check_statements(body, found),
                StmtKind::For(inner) if Passes::of(self.facts, inner).is_some() => {
                    self.check_statements(&inner.body, found);
                }
                _ => walk::own_expressions(statement, &mut |expr| self.check_expr(expr, found)),
            }
            if may_jump(std::slice::from_ref(statement)) {
                return;
            }
        }
    }

    fn check_expr(&self, expr: &Expr, found: &mut Findings) {
        match &expr.kind {
            ExprKind::Index { base, subscripts } => self.check_element(base, subscripts, found),
            ExprKind::Chain { first, rest } if rest.iter().any(|link| may_stop_early(link.op)) => {
                return self.check_expr(first, found);
            }
            ExprKind::Call { callee, arguments } => {
                let has_enable = arguments
                    .iter()
                    .any(|each| matches!(each.kind, ArgumentKind::Input(name) if name.name.upper() == "EN"));
                let function = self.facts.standard_function(callee);
                if has_enable || matches!(function, Some("SEL" | "MUX" | "SIZEOF")) {
                    return;
                }
            }
            _ => {}
        }
        walk::operands(expr, &mut |operand| self.check_expr(operand, found));
    }

    fn check_element(&self, array: &Expr, subscripts: &[Expr], found: &mut Findings) {
        let types = self.facts.types;
        let Some(ty) = self.facts.type_of(array) else { return };
        let Kind::Array { dimensions, .. } = types.kind(types.auto_target(ty).unwrap_or(ty)) else { return };
        for (subscript, dimension) in subscripts.iter().zip(dimensions.iter()) {
            let (low, high) = (i128::from(dimension.low), i128::from(dimension.high));
            let mut values = [self.first, self.last].into_iter().filter_map(|at| self.value(subscript, at));
            if let Some(value) = values.find(|value| !(low..=high).contains(value)) {
                let problem = LintProblem::LoopLeavesArray { value, low, high, heading: self.heading };
                found.push((subscript.span, problem));
            }
        }
    }

    /// The value of a sum or product of constants and the control variable, unless it would wrap.
    fn value(&self, expr: &Expr, control: i128) -> Option<i128> {
        let expr = walk::unwrapped(expr);
        if self.facts.variable(expr) == Some(self.control) {
            return Some(control);
        }
        let ExprKind::Chain { first, rest } = &expr.kind else { return self.facts.constant(expr) };
        let value = rest.iter().try_fold(self.value(first, control)?, |left, link| {
            let right = self.value(&link.operand, control)?;
            match link.op {
                BinaryOp::Add => left.checked_add(right),
                BinaryOp::Subtract => left.checked_sub(right),
                BinaryOp::Multiply => left.checked_mul(right),
                _ => None,
            }
        })?;
        self.facts.types.fits(value, self.facts.type_of(expr)?).then_some(value)
    }
}

fn may_stop_early(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::And | BinaryOp::AndThen | BinaryOp::Or | BinaryOp::OrElse)
}

fn may_jump(list: &[Stmt]) -> bool {
    let mut jumps = false;
    walk::statements(list, &mut |statement| jumps |= !walk::is_structured(statement));
    jumps
}
