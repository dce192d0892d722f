//! Parentheses, and the array and structure values that look like them. All are read as
//! expressions, so that nothing has to be known before the first comma.

use super::expressions::value;
use super::prelude::*;

/// Where a structure value may stand, `(a := 1)` is one. Elsewhere it is an assignment.
fn as_initializer(expr: Expr) -> Initializer {
    let Expr { kind, span } = expr;
    match kind {
        ExprKind::Aggregate(aggregate) => *aggregate,
        ExprKind::Paren(inner) => match *inner {
            Expr { kind: ExprKind::Assign { target, value }, .. }
                if matches!(target.kind, ExprKind::Name(_)) =>
            {
                let member = as_ident(&target).map(|member| (member, as_initializer(*value)));
                Initializer::Struct { members: member.into_iter().collect(), span }
            }
            inner => Initializer::Expr(Expr { kind: ExprKind::Paren(Box::new(inner)), span }),
        },
        kind => Initializer::Expr(Expr { kind, span }),
    }
}

fn as_ident(expr: &Expr) -> Option<Ident> {
    if let ExprKind::Name(name) = expr.kind { Some(Ident { name, span: expr.span }) } else { None }
}

fn as_expr(initializer: Initializer) -> Expr {
    match initializer {
        Initializer::Expr(expr) => expr,
        aggregate => Expr { span: aggregate.span(), kind: ExprKind::Aggregate(Box::new(aggregate)) },
    }
}

/// For the right of an assignment, and for an argument.
pub fn as_value(expr: Expr) -> Expr {
    if matches!(expr.kind, ExprKind::Paren(_)) { as_expr(as_initializer(expr)) } else { expr }
}

fn starts_members(input: &mut Cursor<'_, '_>) -> bool {
    input.kind() == Kind::OpenParen && input.ahead().after(1).name_then(Kind::Assign)
}

/// members = `(` [name `:=` expression {`,` name `:=` expression}] `)`
fn members<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Initializer> {
    let sign = step(|input| {
        if !assign_sign(input) {
            input.expected("`:=` and the member's value");
        }
    });
    // CoDeSys 2 leaves out the brackets of an array's value: `(data := 1, 3(0), id := 7)`.
    let plain = value(expression);
    let repeated = when(|input| input.kind() == Kind::OpenParen)
        .ignore_then(list(plain.clone().map(|each| ArrayItem::One(as_initializer(each)))));
    let comma = when(|input| {
        let next = input.ahead().after(1);
        let is_member = next.name_then(Kind::Assign) || next.name_then(Kind::Equal);
        !is_member && next.kind() != Kind::CloseParen && input.eat(Kind::Comma)
    });
    let items = collect(plain.then(repeated.or_not()).map(build_item).separated_by(comma), Some);
    let initializer =
        items.located(|items, span| single(items).unwrap_or_else(|items| Initializer::Array { items, span }));
    let member = name("a member's name").then_ignore(sign).then(initializer);
    list(member).located(|members, span| Initializer::Struct { members, span })
}

/// item = value | count `(` [item {`,` item}] `)` | count members
fn item<'t>(expression: Rule<'t, Expr>) -> Rule<'t, ArrayItem> {
    let repeated = recursive(|repeated| {
        let item = value(expression.clone()).then(repeated).map(build_item);
        dispatch!(|input|
            _ if starts_members(input) => members(expression.clone()).map(|members| vec![ArrayItem::One(members)]),
            Kind::OpenParen => list(item),
        )
        .or_not()
    });
    value(expression).then(repeated).map(build_item).boxed()
}

fn build_item((first, repeated): (Expr, Option<Vec<ArrayItem>>)) -> ArrayItem {
    match repeated {
        Some(items) => ArrayItem::Repeat { count: first, items },
        None => ArrayItem::One(as_initializer(first)),
    }
}

/// The only item of a list, if it is a plain value.
fn single(items: Vec<ArrayItem>) -> Result<Initializer, Vec<ArrayItem>> {
    match <[ArrayItem; 1]>::try_from(items)? {
        [ArrayItem::One(only)] => Ok(only),
        repeat => Err(repeat.into()),
    }
}

fn aggregate(initializer: Initializer) -> ExprKind {
    ExprKind::Aggregate(Box::new(initializer))
}

/// array = `[` [item {`,` item}] `]`
/// parentheses = `(` item {`,` item} `)` | members
pub fn bracketed_value<'t>(expression: Rule<'t, Expr>) -> Rule<'t, ExprKind> {
    let items = list(item(expression.clone()));
    let parentheses = items.clone().located(|items, span| match single(items) {
        Ok(inner) => ExprKind::Paren(Box::new(as_expr(inner))),
        Err(items) if items.is_empty() => aggregate(Initializer::Struct { members: Vec::new(), span }),
        Err(items) => aggregate(Initializer::Array { items, span }),
    });
    dispatch!(|input|
        Kind::OpenBracket => items.located(|items, span| aggregate(Initializer::Array { items, span })),
        _ if starts_members(input) => members(expression).map(assignment_or_structure),
        _ => parentheses,
    )
    .boxed()
}

/// `as_initializer` undoes this where a structure value may stand.
fn assignment_or_structure(mut structure: Initializer) -> ExprKind {
    if let Initializer::Struct { members, .. } = &mut structure
        && members.len() == 1
        && let Some((member, value)) = members.pop()
    {
        let target = Box::new(Expr { kind: ExprKind::Name(member.name), span: member.span });
        let span = member.span.to(value.span());
        let kind = ExprKind::Assign { target, value: Box::new(as_expr(value)) };
        return ExprKind::Paren(Box::new(Expr { kind, span }));
    }
    aggregate(structure)
}

/// structure = `STRUCT` members
pub fn marked_structure<'t>(expression: Rule<'t, Expr>) -> Rule<'t, ExprKind> {
    skip(1).ignore_then(members(expression)).map(aggregate).boxed()
}

/// initial_value = [(`:=` | `REF=`) item {`,` item}]
pub fn initial_value<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Option<Initializer>> {
    let sign = when(|input| {
        let binds = input.ahead().assignment() == Some(AssignOp::Bind);
        input.advance(if binds { 2 } else { 0 });
        binds || assign_sign(input)
    });
    // A comma before the next declaration is a slip for `;`.
    let comma = when(|input| !input.ahead().after(1).name_then(Kind::Colon) && input.eat(Kind::Comma));
    let items = collect(item(expression).separated_by(comma), Some);
    let initializer =
        items.located(|items, span| single(items).unwrap_or_else(|items| Initializer::Array { items, span }));
    sign.ignore_then(initializer).or_not().boxed()
}
