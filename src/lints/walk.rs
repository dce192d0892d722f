//! Going through statements and expressions.

use crate::syntax::ast::{ArgumentKind, Expr, ExprKind, Stmt, StmtKind};

/// Whether it is an assignment, a call, a choice or a loop, and so neither a jump nor a jump's target.
pub fn is_structured(statement: &Stmt) -> bool {
    use StmtKind::*;
    matches!(
        statement.kind,
        Assign { .. }
            | AssignChain { .. }
            | Expr(_)
            | If { .. }
            | Case { .. }
            | For(_)
            | While { .. }
            | Repeat { .. }
    )
}

/// The lists of statements directly inside it. A missing `ELSE` is an empty one.
pub fn bodies(statement: &Stmt) -> Vec<&[Stmt]> {
    match &statement.kind {
        StmtKind::If { branches, otherwise } => {
            branches.iter().map(|(_, body)| &body[..]).chain([&otherwise[..]]).collect()
        }
        StmtKind::Case { arms, otherwise, .. } => {
            arms.iter().map(|arm| &arm.body[..]).chain([&otherwise[..]]).collect()
        }
        StmtKind::For(counted) => vec![&counted.body],
        StmtKind::While { body, .. } | StmtKind::Repeat { body, .. } => vec![body],
        _ => Vec::new(),
    }
}

/// Visits each statement, at any depth.
pub fn statements<'t>(list: &'t [Stmt], visit: &mut impl FnMut(&'t Stmt)) {
    for statement in list {
        visit(statement);
        bodies(statement).into_iter().for_each(|body| statements(body, visit));
    }
}

/// Visits the expressions that a statement holds itself, and not those of its bodies.
pub fn own_expressions<'t>(statement: &'t Stmt, visit: &mut impl FnMut(&'t Expr)) {
    match &statement.kind {
        StmtKind::Assign { target, value, .. } => [target, value].into_iter().for_each(visit),
        StmtKind::AssignChain { targets, value } => {
            targets.iter().map(|(target, _)| target).chain([value]).for_each(visit)
        }
        StmtKind::If { branches, .. } => branches.iter().for_each(|(condition, _)| visit(condition)),
        StmtKind::For(counted) => [&counted.control, &counted.start, &counted.limit]
            .into_iter()
            .chain(&counted.step)
            .for_each(visit),
        StmtKind::Expr(only)
        | StmtKind::Case { selector: only, .. }
        | StmtKind::While { condition: only, .. }
        | StmtKind::Repeat { until: only, .. } => visit(only),
        _ => {}
    }
}

/// Visits the expressions directly inside one, but for the items of an array's or a structure's value.
pub fn operands<'t>(expr: &'t Expr, visit: &mut dyn FnMut(&'t Expr)) {
    match &expr.kind {
        ExprKind::Member { base: inner, .. }
        | ExprKind::Unary { operand: inner, .. }
        | ExprKind::Deref(inner)
        | ExprKind::Paren(inner) => visit(inner),
        ExprKind::Part { base: first, index: second, .. }
        | ExprKind::Assign { target: first, value: second } => {
            visit(first);
            visit(second);
        }
        ExprKind::Index { base, subscripts } => {
            visit(base);
            subscripts.iter().for_each(visit);
        }
        ExprKind::Call { callee, arguments } => {
            visit(callee);
            arguments.iter().filter_map(|argument| argument.value.as_ref()).for_each(visit);
        }
        ExprKind::Chain { first, rest } => {
            visit(first);
            rest.iter().for_each(|link| visit(&link.operand));
        }
        _ => {}
    }
}

fn subexpressions<'t>(expr: &'t Expr, visit: &mut dyn FnMut(&'t Expr)) {
    visit(expr);
    operands(expr, &mut |operand| subexpressions(operand, visit));
}

/// Visits each expression of the statements, at any depth.
pub fn expressions<'t>(list: &'t [Stmt], visit: &mut impl FnMut(&'t Expr)) {
    statements(list, &mut |statement| own_expressions(statement, &mut |expr| subexpressions(expr, visit)));
}

/// What the statements assign to, with `:=`, `=>` or `FOR`.
pub fn targets(list: &[Stmt]) -> Vec<&Expr> {
    let mut targets = Vec::new();
    statements(list, &mut |statement| match &statement.kind {
        StmtKind::Assign { target, .. } => targets.push(target),
        StmtKind::AssignChain { targets: chained, .. } => {
            targets.extend(chained.iter().map(|(target, _)| target))
        }
        StmtKind::For(counted) => targets.push(&counted.control),
        _ => {}
    });
    expressions(list, &mut |expr| match &expr.kind {
        ExprKind::Assign { target, .. } => targets.push(target),
        ExprKind::Call { arguments, .. } => {
            let outputs = arguments.iter().filter(|each| matches!(each.kind, ArgumentKind::Output { .. }));
            targets.extend(outputs.filter_map(|output| output.value.as_ref()));
        }
        _ => {}
    });
    targets
}

/// The expression inside any parentheses.
pub fn unwrapped(mut expr: &Expr) -> &Expr {
    while let ExprKind::Paren(inner) = &expr.kind {
        expr = inner;
    }
    expr
}
