//! Literals, variables and calls.

use super::prelude::*;
use super::{aggregates, recovery, types};
use crate::syntax::{DEEPEST_NESTING, literal};

enum Suffix {
    Member(Ident),
    Part(Width, Expr),
    Index(Vec<Expr>),
    Call(Vec<Argument>),
    Deref,
    Error,
}

/// operand = primary {suffix}
/// suffix = `.` selector | `[` expression {`,` expression} `]` | arguments | `^`
pub fn operand<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Expr> {
    let primary = primary(expression.clone());
    let subscripts = bracketed(expression.clone().with_commas()).nested(Nesting::Brackets, Vec::new);
    let suffix = dispatch!(|input|
        Kind::Dot => step(selector),
        Kind::OpenBracket => subscripts.map(Suffix::Index),
        Kind::OpenParen => arguments(expression).map(Suffix::Call),
        Kind::Caret => skip(1).map(|()| Suffix::Deref),
    );
    rule(move |input| {
        let first = input.ahead().position;
        let siblings = std::mem::take(&mut input.shared().suffixes);
        let mut expr = Expr { kind: input.parse(&primary)?, span: input.since(first) };
        let mut follows_name = true;
        while takes_suffix(&expr.kind, input.kind()) {
            // A name and its first suffix, as in `next^` or `row[1]`, make one level.
            let is_selector = input.kind() == Kind::Dot;
            let is_level = is_selector || !follows_name;
            follows_name = is_selector;
            if is_level && input.shared().suffixes >= DEEPEST_NESTING {
                recovery::too_deep(input, Nesting::Brackets);
                expr = error_at(expr.span);
                break;
            }
            expr = Expr { kind: attach(Box::new(expr), input.parse(&suffix)?), span: input.since(first) };
            input.shared().suffixes += usize::from(is_level);
        }
        let state = input.shared();
        state.suffixes = state.suffixes.max(siblings);
        Ok(expr)
    })
    .boxed()
}

/// After a number, a parenthesis repeats array elements: `[3(0)]`.
fn takes_suffix(base: &ExprKind, next: Kind) -> bool {
    match next {
        Kind::OpenParen => {
            !matches!(base, ExprKind::Literal(_) | ExprKind::Typed { .. } | ExprKind::Paren(_))
        }
        _ => matches!(next, Kind::Dot | Kind::OpenBracket | Kind::Caret),
    }
}

fn attach(base: Box<Expr>, suffix: Suffix) -> ExprKind {
    match suffix {
        Suffix::Member(member) => ExprKind::Member { base, member },
        Suffix::Part(width, index) => ExprKind::Part { base, width, index: Box::new(index) },
        Suffix::Index(subscripts) => ExprKind::Index { base, subscripts },
        Suffix::Call(arguments) => ExprKind::Call { callee: base, arguments },
        Suffix::Deref => ExprKind::Deref(base),
        Suffix::Error => ExprKind::Error,
    }
}

/// selector = name | digits | `%` size (digits | name)
fn selector(input: &mut Cursor<'_, '_>) -> Suffix {
    input.bump();
    let (text, span) = (input.text(), input.here());
    match input.kind() {
        kind if kind.is_name() => Suffix::Member(input.take_name()),
        Kind::Number => Suffix::Part(Width::Bit, Expr { kind: literal(input), span }),
        Kind::Address => {
            input.bump();
            let index = |text: &str| match text.chars().next()? {
                '0'..='9' => literal::number(text, false).ok().map(ExprKind::Literal),
                _ => Some(ExprKind::Name(Name::new(text))),
            };
            let part = literal::width(&text[1..]).and_then(|(width, rest)| Some((width, index(rest)?)));
            let Some((width, kind)) = part else {
                let examples = "`.%X0`, `.%B1`, `.%W0` and `.%D1`";
                input
                    .shared()
                    .note(span, SyntaxProblem::MalformedAddress { text: text.to_owned(), examples });
                return Suffix::Error;
            };
            Suffix::Part(width, Expr { kind, span })
        }
        _ => {
            input.expected("a member's name after `.`");
            Suffix::Error
        }
    }
}

/// primary = literal | path `#` (literal | name) | [`.`] name | address | parentheses | array | structure
fn primary<'t>(expression: Rule<'t, Expr>) -> impl Grammar<'t, ExprKind> {
    let global = skip(1).ignore_then(name("a name")).map(|global| ExprKind::GlobalName(global.name));
    let address =
        step(|input| address(input).map_or(ExprKind::Error, |found| ExprKind::Address(Box::new(found))));
    dispatch!(|input|
        kind if kind.is_name() => step(variable_or_typed),
        kind if kind.is_literal() || kind == Kind::Minus => step(literal),
        Kind::OpenParen | Kind::OpenBracket => aggregates::bracketed_value(expression.clone()),
        Kind::Struct if input.nth(1) == Kind::OpenParen => aggregates::marked_structure(expression),
        kind if (kind.is_operator_word() || kind == Kind::Not) && input.nth(1) == Kind::OpenParen => {
            step(|input| ExprKind::Name(input.take_name().name))
        },
        Kind::Dot if input.nth(1).is_name() => global,
        Kind::Address => address,
        _ => step(missing_operand),
    )
}

fn missing_operand(input: &mut Cursor<'_, '_>) -> ExprKind {
    let ahead = input.ahead();
    if ahead.kind() == Kind::Dot && ahead.nth(1) == Kind::Number {
        let digits = ahead.token(1).text(input.shared().source.text);
        input.report_here(SyntaxProblem::MalformedNumber {
            text: format!(".{digits}"),
            advice: format!("write `0.{digits}`"),
        });
    } else {
        input.expected("a value");
        input.eat(Kind::Bad);
    }
    ExprKind::Error
}

pub fn variable_or_typed(input: &mut Cursor<'_, '_>) -> ExprKind {
    let mut last = input.ahead();
    while last.nth(1) == Kind::Dot && last.nth(2).is_name() {
        last = last.after(2);
    }
    if last.nth(1) != Kind::Hash {
        input.shared().unit.uses_eno |= input.kind() == Kind::Eno;
        return ExprKind::Name(input.take_name().name);
    }
    let ty = take_path(input, "a type");
    input.eat(Kind::Hash);
    let first = input.ahead().position;
    let kind = match input.kind() {
        Kind::Plus | Kind::Minus if input.nth(1) == Kind::Number => literal(input),
        kind if kind.is_literal() => literal(input),
        kind if kind.is_name() => ExprKind::Name(input.take_name().name),
        _ => {
            input.expected("a literal or a value's name after `#`");
            ExprKind::Error
        }
    };
    match kind {
        ExprKind::Error => kind,
        _ => ExprKind::Typed { ty, value: Box::new(Expr { kind, span: input.since(first) }) },
    }
}

/// literal = [sign] number | string | time | `TRUE` | `FALSE` | `NULL`
pub fn literal(input: &mut Cursor<'_, '_>) -> ExprKind {
    let negative = !input.eat(Kind::Plus) && input.eat(Kind::Minus);
    let (text, mut span) = (input.text(), input.here());
    let value = match input.bump().kind {
        Kind::Number => literal::number(text, negative),
        Kind::Time => literal::time(text),
        Kind::Text => literal::string(text).map_err(|escape| {
            (span.start, span.end) = (span.start + escape.start as u32, span.start + escape.end as u32);
            SyntaxProblem::UnknownEscape { text: text[escape].to_owned() }
        }),
        Kind::Null => Ok(Literal::Null),
        kind => Ok(Literal::Bool(kind == Kind::True)),
    };
    value.map(ExprKind::Literal).unwrap_or_else(|problem| {
        // What follows a broken literal on its line may be the rest of it: `DT#2024-01-15 08:00:00`.
        let is_continued = input.kind() == Kind::Number && !input.ahead().starts_line();
        let state = input.shared();
        if !state.recovering {
            state.note(span, problem);
        }
        state.recovering |= is_continued;
        ExprKind::Error
    })
}

/// Takes the address token that comes next.
pub fn address(input: &mut Cursor<'_, '_>) -> Option<Address> {
    let text = input.text();
    let address = literal::address(text, input.here());
    if address.is_none() {
        let examples = "`%IX0.1`, `%QW2`, `%MD4` and `%I*`";
        input.note(SyntaxProblem::MalformedAddress { text: text.to_owned(), examples });
    }
    input.bump();
    address
}

/// arguments = `(` [argument {`,` argument}] `)`
/// argument = name `:=` [expression] | [`NOT`] name `=>` [expression] | expression | type
pub fn arguments<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Vec<Argument>> {
    let output = |negated| {
        name("an output").map(move |name| ArgumentKind::Output { name, negated }).then_ignore(skip(1))
    };
    let label = dispatch!(|input|
        _ if input.ahead().name_then(Kind::Assign) => name("an input").map(ArgumentKind::Input).then_ignore(skip(1)),
        _ if input.ahead().name_then(Kind::Arrow) => output(false),
        Kind::Not if input.ahead().after(1).name_then(Kind::Arrow) => skip(1).ignore_then(output(true)),
    );
    let ty = types::argument_type(expression.clone())
        .map(|ty| Expr { span: ty.span, kind: ExprKind::Type(Box::new(ty)) });
    let value = dispatch!(|input|
        _ if types::starts_type_only(input.ahead()) => ty,
        _ => expression.map(aggregates::as_value),
    )
    .boxed();
    let is_given = when(|input| !matches!(input.kind(), Kind::Comma | Kind::CloseParen));
    let named = label.then(is_given.ignore_then(value.clone()).or_not());
    let positional = value.map(|value| (ArgumentKind::Positional, Some(value)));
    list(named.or(positional).located(|(kind, value), span| Argument { kind, value, span }))
}
