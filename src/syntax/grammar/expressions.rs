//! Operators and their precedence.

use chumsky::pratt::{infix, left};

use super::operands::{literal, operand, variable_or_typed};
use super::prelude::*;

/// The levels of the binary operators, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Or,
    Xor,
    And,
    Equality,
    Comparison,
    Sum,
    Product,
    Power,
}

fn level(op: BinaryOp) -> Level {
    use BinaryOp::*;
    match op {
        Or | OrElse => Level::Or,
        Xor => Level::Xor,
        And | AndThen => Level::And,
        Equal | NotEqual => Level::Equality,
        Less | LessOrEqual | Greater | GreaterOrEqual => Level::Comparison,
        Add | Subtract => Level::Sum,
        Multiply | Divide | Modulo => Level::Product,
        Power => Level::Power,
    }
}

fn binary_op(ahead: Ahead<'_>) -> Option<BinaryOp> {
    Some(match ahead.kind() {
        Kind::Or => BinaryOp::Or,
        Kind::OrElse => BinaryOp::OrElse,
        Kind::Xor => BinaryOp::Xor,
        Kind::And | Kind::Ampersand => BinaryOp::And,
        Kind::AndThen => BinaryOp::AndThen,
        Kind::Equal => BinaryOp::Equal,
        Kind::NotEqual => BinaryOp::NotEqual,
        Kind::Less => BinaryOp::Less,
        Kind::LessOrEqual => BinaryOp::LessOrEqual,
        Kind::Greater => BinaryOp::Greater,
        Kind::GreaterOrEqual => BinaryOp::GreaterOrEqual,
        Kind::Plus if !ahead.is_increment() => BinaryOp::Add,
        Kind::Minus if !ahead.is_increment() => BinaryOp::Subtract,
        Kind::Star => BinaryOp::Multiply,
        Kind::Slash => BinaryOp::Divide,
        Kind::Mod => BinaryOp::Modulo,
        Kind::Power => BinaryOp::Power,
        _ => return None,
    })
}

fn operator<'t>(wanted: Level) -> impl Grammar<'t, (BinaryOp, Span)> {
    rule(move |input| {
        let op = binary_op(input.ahead()).filter(|&op| level(op) == wanted).ok_or_else(EmptyErr::default)?;
        let token = input.bump();
        Ok((op, input.shared().span(token)))
    })
}

/// Extends a chain of the same level, so that its length adds nothing to the tree's depth.
fn join(mut left: Expr, (op, op_span): (BinaryOp, Span), operand: Expr) -> Expr {
    let span = left.span.to(operand.span);
    let link = Link { op, op_span, operand };
    match &mut left.kind {
        ExprKind::Chain { rest, .. } if level(rest[0].op) == level(op) => {
            rest.push(link);
            Expr { span, ..left }
        }
        _ => Expr { kind: ExprKind::Chain { first: Box::new(left), rest: vec![link] }, span },
    }
}

/// expression = unary {operator unary}
///
/// Every operator associates to the left. The rule never fails: it reports a missing operand.
pub fn expression<'t>() -> Rule<'t, Expr> {
    recursive(|expression| {
        let entry = |level: Level| {
            infix(left(level as u16), operator(level), |left, op, right, _: &mut _| join(left, op, right))
        };
        let operators = unary(operand(expression.boxed())).pratt((
            entry(Level::Or),
            entry(Level::Xor),
            entry(Level::And),
            entry(Level::Equality),
            entry(Level::Comparison),
            entry(Level::Sum),
            entry(Level::Product),
            entry(Level::Power),
        ));
        dispatch!(|input| _ if is_one_token(input.ahead()) => step(one_token), _ => operators)
    })
    .boxed()
}

/// Most expressions are a lone name or literal, which need not visit each precedence level.
fn is_one_token(ahead: Ahead<'_>) -> bool {
    use Kind::*;
    (ahead.kind().is_name() || ahead.kind().is_literal())
        && matches!(
            ahead.nth(1),
            Semicolon | Comma | Colon | Assign | CloseParen | CloseBracket | DotDot | Then | To | Do | Of
        )
}

fn one_token(input: &mut Cursor<'_, '_>) -> Expr {
    let span = input.here();
    Expr { kind: if input.kind().is_name() { variable_or_typed(input) } else { literal(input) }, span }
}

/// unary = (`-` | `+` | `NOT`) unary | operand
///
/// A minus before a number is part of the literal.
fn unary<'t>(operand: Rule<'t, Expr>) -> Rule<'t, Expr> {
    let sign = step(|input| match input.bump().kind {
        Kind::Minus => UnaryOp::Minus,
        Kind::Plus => UnaryOp::Plus,
        _ => UnaryOp::Not,
    });
    let has_sign = |input: &mut Cursor<'t, '_>| match input.kind() {
        Kind::Minus => input.nth(1) != Kind::Number,
        Kind::Not => !input.ahead().calls_not(input.shared().source.text),
        kind => kind == Kind::Plus,
    };
    let signed = recursive(|signed| {
        sign.then(dispatch!(|input| _ if has_sign(input) => signed, _ => operand.clone()))
            .map(|(op, operand)| ExprKind::Unary { op, operand: Box::new(operand) })
            .nested(Nesting::Signs, || ExprKind::Error)
            .located(|kind, span| Expr { kind, span })
    });
    dispatch!(|input| _ if has_sign(input) => signed, _ => operand).boxed()
}

/// value = expression [`:=` value]
pub fn value<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Expr> {
    let assign = |(target, value): (Expr, Option<Option<Expr>>)| match value {
        None => target,
        Some(None) => error_at(target.span),
        Some(Some(value)) => Expr {
            span: target.span.to(value.span),
            kind: ExprKind::Assign {
                target: Box::new(target),
                value: Box::new(super::aggregates::as_value(value)),
            },
        },
    };
    let further = recursive(|further| {
        let value = expression.clone().then(further).map(assign);
        token(Kind::Assign).ignore_then(value.map(Some).nested(Nesting::Brackets, || None)).or_not()
    });
    expression
        .then(when(|input| input.kind() == Kind::Assign).ignore_then(further).or_not().map(Option::flatten))
        .map(assign)
        .boxed()
}
