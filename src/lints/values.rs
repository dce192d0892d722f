//! Comparisons and shifts whose result does not depend on their operand.

use super::{Facts, Findings, walk};
use crate::diagnostics::LintProblem;
use crate::syntax::ast::{Argument, ArgumentKind, BinaryOp, Expr, ExprKind, Literal, Stmt, StmtKind};
use crate::types::Kind;

pub fn check(facts: &Facts, list: &[Stmt], optional: bool, found: &mut Findings) {
    walk::expressions(list, &mut |expr| {
        if let ExprKind::Call { callee, arguments } = &expr.kind {
            found.extend(emptying_shift(facts, expr, callee, arguments).map(|problem| (expr.span, problem)));
        }
        found.extend(settled_comparison(facts, expr, false).map(|problem| (expr.span, problem)));
        if optional && is_real_equality(facts, expr) {
            found.push((expr.span, LintProblem::RealEquality));
        }
    });
    // `n >= 0 AND n <= 9` is a harmless habit, but a loop that cannot end is not.
    walk::statements(list, &mut |statement| {
        if let StmtKind::While { condition, .. } = &statement.kind {
            let settled = settled_comparison(facts, walk::unwrapped(condition), true);
            found.extend(settled.map(|problem| (condition.span, problem)));
        }
    });
}

fn binary(expr: &Expr) -> Option<(&Expr, BinaryOp, &Expr)> {
    let ExprKind::Chain { first, rest } = &expr.kind else { return None };
    let [link] = &rest[..] else { return None };
    Some((walk::unwrapped(first), link.op, walk::unwrapped(&link.operand)))
}

/// A named constant does not count: it may have another value on the next machine.
fn literal(expr: &Expr) -> Option<i128> {
    match &expr.kind {
        ExprKind::Literal(Literal::Integer(value)) => Some(*value),
        ExprKind::Typed { value, .. } => literal(value),
        _ => None,
    }
}

/// A comparison of a variable with a literal that gives `outcome` for every value of the variable's type.
fn settled_comparison(facts: &Facts, expr: &Expr, outcome: bool) -> Option<LintProblem> {
    let (left, op, right) = binary(expr)?;
    let (variable, bound, is_mirrored) = match literal(right) {
        Some(bound) => (left, bound, false),
        None => (right, literal(left)?, true),
    };
    // Arithmetic is done in a wider type than its operands'.
    let is_stored = matches!(
        variable.kind,
        ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. } | ExprKind::Deref(_)
    );
    let ty = facts.types.base(facts.type_of(variable).filter(|_| is_stored)?);
    if !matches!(facts.types.kind(ty), Kind::Int { .. } | Kind::Bits { .. })
        || facts.constant(variable).is_some()
    {
        return None;
    }
    let (low, high) = facts.types.range_of(ty);
    // CODESYS may convert between signed and unsigned before it compares.
    if facts.is_codesys() && (bound < low || (bound > high && low < 0)) {
        return None;
    }
    let holds = |value: i128| {
        let order = if is_mirrored { bound.cmp(&value) } else { value.cmp(&bound) };
        Some(match op {
            BinaryOp::Equal => order.is_eq(),
            BinaryOp::NotEqual => order.is_ne(),
            BinaryOp::Less => order.is_lt(),
            BinaryOp::LessOrEqual => order.is_le(),
            BinaryOp::Greater => order.is_gt(),
            BinaryOp::GreaterOrEqual => order.is_ge(),
            _ => return None,
        })
    };
    let is_settled =
        [low, bound.clamp(low, high), high].into_iter().all(|value| holds(value) == Some(outcome));
    is_settled.then(|| LintProblem::SettledComparison { outcome, ty: facts.types.show(ty), low, high })
}

fn emptying_shift(facts: &Facts, call: &Expr, callee: &Expr, arguments: &[Argument]) -> Option<LintProblem> {
    facts.standard_function(callee).filter(|name| matches!(*name, "SHL" | "SHR"))?;
    let is_count = |&(position, argument): &(usize, &Argument)| match argument.kind {
        ArgumentKind::Positional => position == 1,
        ArgumentKind::Input(name) => name.name.upper() == "N",
        ArgumentKind::Output { .. } => false,
    };
    let count = literal(arguments.iter().enumerate().find(is_count)?.1.value.as_ref()?)?;
    let ty = facts.types.base(facts.type_of(call)?);
    let (Kind::Bits { bits } | Kind::Int { bits, signed: false }) = *facts.types.kind(ty) else {
        return None;
    };
    (count >= bits.into()).then(|| LintProblem::EmptyingShift { count, bits, ty: facts.types.show(ty) })
}

/// A test for zero is exact, and guards a division.
fn is_real_equality(facts: &Facts, expr: &Expr) -> bool {
    let Some((left, BinaryOp::Equal | BinaryOp::NotEqual, right)) = binary(expr) else { return false };
    let is_real = |side: &Expr| facts.type_of(side).is_some_and(|ty| facts.types.is_real(ty));
    let is_zero = |side: &Expr| {
        literal(side) == Some(0) || matches!(side.kind, ExprKind::Literal(Literal::Real { double: 0.0, .. }))
    };
    (is_real(left) || is_real(right)) && !is_zero(left) && !is_zero(right)
}
