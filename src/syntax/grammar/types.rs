//! Types, and the `TYPE` blocks that name them.

use super::blocks::block;
use super::operands::arguments;
use super::prelude::*;
use super::recovery::{self, Within};
use super::{aggregates, variables};

/// A type starts here that no expression resembles.
pub fn starts_type_only(ahead: Ahead<'_>) -> bool {
    let is_string = matches!(ahead.kind(), Kind::String | Kind::WString) && ahead.nth(1) == Kind::OpenParen;
    ahead.kind() == Kind::Array || is_string || reference_kind(ahead).is_some()
}

fn reference_kind(ahead: Ahead<'_>) -> Option<ReferenceKind> {
    match ahead.kind() {
        Kind::RefTo => Some(ReferenceKind::RefTo),
        Kind::Pointer if ahead.nth(1) == Kind::To => Some(ReferenceKind::PointerTo),
        Kind::Reference if ahead.nth(1) == Kind::To => Some(ReferenceKind::ReferenceTo),
        _ => None,
    }
}

/// A type as the argument of `SIZEOF`.
pub fn argument_type<'t>(expression: Rule<'t, Expr>) -> Rule<'t, TypeExpr> {
    let named = path("a type").map(TypeKind::Named).boxed();
    recursive(|ty| common(expression, ty.boxed(), named).located(|kind, span| TypeExpr { kind, span }))
        .boxed()
}

/// type = (array | reference | string | structure | enumeration | named) [`...`] | `...`
pub fn type_expr<'t>(expression: Rule<'t, Expr>) -> Rule<'t, TypeExpr> {
    recursive(|ty| {
        let ty = ty.boxed();
        let other = dispatch!(|input|
            _ if starts_structure(input.ahead()) => structure(expression.clone(), ty.clone()),
            Kind::OpenParen => enumeration(expression.clone()),
            Kind::Ellipsis => empty().map(|()| TypeKind::Error),
            _ => named(expression.clone()),
        );
        let plain = common(expression, ty, other.boxed());
        rule(move |input| {
            let first = input.ahead().position;
            let is_sized =
                input.attributes_since(first).iter().any(|attribute| attribute.name.upper() == "SIZED");
            let ty = TypeExpr { kind: input.parse(&plain)?, span: input.since(first) };
            let has_element = input.ahead().position > first;
            if !input.eat(Kind::Ellipsis) {
                return Ok(ty);
            }
            let kind = TypeKind::Variadic { element: has_element.then(|| Box::new(ty)), sized: is_sized };
            Ok(TypeExpr { kind, span: input.since(first) })
        })
    })
    .boxed()
}

/// reference = (`REF_TO` | `POINTER TO` | `REFERENCE TO`) type
/// string = (`STRING` | `WSTRING`) (`[` expression `]` | `(` expression `)`)
fn common<'t>(
    expression: Rule<'t, Expr>,
    ty: Rule<'t, TypeExpr>,
    other: Rule<'t, TypeKind>,
) -> Rule<'t, TypeKind> {
    let keywords = rule(|input| {
        let kind = reference_kind(input.ahead()).ok_or_else(EmptyErr::default)?;
        input.advance(if kind == ReferenceKind::RefTo { 1 } else { 2 });
        Ok(kind)
    });
    let reference = keywords
        .then(ty.clone())
        .map(|(kind, target)| TypeKind::Reference { kind, target: Box::new(target) });
    let string = step(|input| input.bump().kind == Kind::WString)
        .then(bracketed(expression.clone()))
        .map(|(wide, length)| TypeKind::String { wide, length: Box::new(length) });
    dispatch!(|input|
        Kind::Array => array(expression, ty).nested(Nesting::Types, || TypeKind::Error),
        _ if reference_kind(input.ahead()).is_some() => reference.nested(Nesting::Types, || TypeKind::Error),
        Kind::String | Kind::WString if matches!(input.nth(1), Kind::OpenBracket | Kind::OpenParen) => string,
        _ => other,
    )
    .boxed()
}

/// range = expression `..` expression
fn range<'t>(expression: Rule<'t, Expr>) -> Rule<'t, Range> {
    let dots = step(|input| {
        if !input.eat(Kind::DotDot) {
            input.report_here(SyntaxProblem::ArrayBounds);
        }
    });
    expression.clone().then_ignore(dots).then(expression).map(|(low, high)| Range { low, high }).boxed()
}

/// array = `ARRAY` `[` (range {`,` range} | `*` {`,` `*`}) `]` `OF` type
fn array<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, TypeKind> {
    let element = expect(Kind::Of, "`OF` and the type of the elements").ignore_then(ty).map(Box::new).boxed();
    let open = bracketed(expect(Kind::Star, "`*`, as in the other dimensions").with_commas())
        .then(element.clone())
        .map(|(stars, element)| TypeKind::OpenArray { dimensions: stars.len() as u32, element });
    let fixed = bracketed(range(expression).with_commas())
        .then(element)
        .map(|(ranges, element)| TypeKind::Array { ranges, element });
    let unbounded = step(|input| {
        input.report_here(SyntaxProblem::ArrayBounds);
        TypeKind::Error
    });
    skip(1)
        .ignore_then(dispatch!(|input|
            Kind::OpenBracket if input.nth(1) == Kind::Star => open,
            Kind::OpenBracket if input.nth(1) != Kind::CloseBracket => fixed,
            _ => unbounded,
        ))
        .boxed()
}

/// named = path [`(` range `)` | arguments | `[` arguments {`,` arguments} `]`]
fn named<'t>(expression: Rule<'t, Expr>) -> Rule<'t, TypeKind> {
    let subrange = bracketed(range(expression.clone()));
    let arguments = arguments(expression);
    let lists = list(when(|input| input.kind() == Kind::OpenParen).ignore_then(arguments.clone()));
    rule(move |input| {
        if !input.kind().is_name() {
            input.expected("a type");
            return Ok(TypeKind::Error);
        }
        let base = take_path(input, "a type");
        Ok(match input.kind() {
            Kind::OpenParen if input.ahead().parenthesis_holds(Kind::DotDot) => {
                TypeKind::Subrange { base, range: Box::new(input.parse(&subrange)?) }
            }
            Kind::OpenParen => TypeKind::Applied { base, arguments: input.parse(&arguments)? },
            Kind::OpenBracket if input.nth(1) == Kind::OpenParen => {
                TypeKind::AppliedEach { base, lists: input.parse(&lists)? }
            }
            Kind::OpenBracket => {
                input.report_here(SyntaxProblem::ArrayBounds);
                TypeKind::Error
            }
            _ => TypeKind::Named(base),
        })
    })
    .boxed()
}

/// enumeration = `(` name [`:=` expression] {`,` name [`:=` expression]} `)` [path]
fn enumeration<'t>(expression: Rule<'t, Expr>) -> Rule<'t, TypeKind> {
    let value = name("a value's name").then(when(assign_sign).ignore_then(expression).or_not());
    let has_base = when(|input| {
        let ahead = input.ahead();
        ahead.kind().is_name() && !ahead.is_being_declared() && !ahead.is_sync_token()
    });
    let is_filled = step(|input| {
        if input.nth(1) == Kind::CloseParen {
            input.unexpected("at least one value between `(` and `)`");
        }
    });
    is_filled
        .ignore_then(list(value))
        .then(has_base.ignore_then(path("a type")).or_not())
        .map(|(values, base)| TypeKind::Enumeration { values, base })
        .boxed()
}

fn starts_structure(ahead: Ahead<'_>) -> bool {
    let has_members =
        ahead.nth(1) == Kind::EndUnion || ahead.nth(1).is_name() && ahead.after(1).is_being_declared();
    ahead.kind() == Kind::Struct || ahead.kind() == Kind::Union && has_members
}

/// structure = `STRUCT` [`OVERLAP`] {declaration} `END_STRUCT` | `UNION` {declaration} `END_UNION`
fn structure<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, TypeKind> {
    let keywords = step(|input| {
        let union = input.bump().kind == Kind::Union;
        input.shared().recovering = false;
        let overlap = !union && !input.ahead().is_being_declared() && input.eat(Kind::Overlap);
        let is_qualified =
            input.text().eq_ignore_ascii_case("PERSISTENT") && !input.ahead().is_being_declared();
        let qualifier = is_qualified.then(|| input.take_name().span);
        (union, overlap, qualifier)
    });
    block(keywords.then(variables::declarations(expression, ty)))
        .with_damage()
        .map(|((((union, overlap, qualifier), members), _), damaged)| {
            TypeKind::Struct(Struct { overlap, union, qualifier, base: None, members, damaged })
        })
        .nested(Nesting::Types, || TypeKind::Error)
}

/// Reports and skips members that end at an `END_STRUCT`, with no `STRUCT` before them.
fn unopened_structure(input: &mut Cursor<'_, '_>) -> Option<TypeExpr> {
    let ahead = input.ahead();
    let member = ahead.after(usize::from(ahead.kind() == Kind::Overlap));
    if !member.kind().is_name() || !member.is_being_declared() || member.nth(2) == Kind::Struct {
        return None;
    }
    let end = variables::next_sync_token(input);
    let length = end.position - ahead.position;
    if end.kind() != Kind::EndStruct || (0..length).rev().any(|index| ahead.nth(index) == Kind::Struct) {
        return None;
    }
    let span = input.gap();
    input.report(span, SyntaxProblem::MissingWord { word: "STRUCT", after: "the `:`" });
    input.advance(length + 1);
    input.shared().recovering = false;
    Some(TypeExpr { kind: TypeKind::Error, span })
}

/// Replaces the type of a broken declaration. Names in it may have been an enumeration's values.
pub fn replace_with_error_type(input: &mut Cursor<'_, '_>, ty: &mut TypeExpr) {
    let lost = &mut input.shared().lost_names;
    match std::mem::replace(&mut ty.kind, TypeKind::Error) {
        TypeKind::Enumeration { values, .. } => lost.extend(values.iter().map(|(value, _)| value.name)),
        TypeKind::Applied { arguments, .. } => {
            lost.extend(arguments.iter().filter_map(|argument| match (argument.kind, &argument.value) {
                (ArgumentKind::Input(value), _) => Some(value.name),
                (_, Some(Expr { kind: ExprKind::Name(value), .. })) => Some(*value),
                _ => None,
            }));
        }
        _ => {}
    }
}

/// type_block = `TYPE` {[`INTERNAL`] name [`EXTENDS` path] `:` type initial_value `;`} `END_TYPE`
pub fn type_block<'t>(expression: Rule<'t, Expr>, ty: Rule<'t, TypeExpr>) -> Rule<'t, Vec<TypeDecl>> {
    let base = token(Kind::Extends).ignore_then(path("the name of a structure")).or_not();
    let definition = ty.then(aggregates::initial_value(expression));
    let declaration = rule(move |input| {
        let first = input.ahead().position;
        let internal = take_visibility(input);
        let name = input.take_name();
        let base = input.parse(&base)?;
        variables::colon(input);
        let attributes = input.attributes_since(first).to_vec();
        if let Some(ty) = unopened_structure(input) {
            return Ok(Some(TypeDecl { name, internal, attributes, ty, initial: None }));
        }
        let (mut ty, mut initial) = input.parse(&definition)?;
        match (&mut ty.kind, base) {
            (TypeKind::Struct(structure), base) => structure.base = base,
            (_, Some(base)) => input.report(
                base[0].span,
                SyntaxProblem::Misplaced {
                    what: "`EXTENDS`",
                    place: "before this type",
                    advice: "among data types, only a `STRUCT` can extend another",
                },
            ),
            (_, None) => {}
        }
        let may_end = input.kind() == Kind::EndType && !input.shared().recovering;
        if !may_end && !variables::end_declaration(input) {
            replace_with_error_type(input, &mut ty);
            initial = None;
        }
        Ok(Some(TypeDecl { name, internal, attributes, ty, initial }))
    });
    let entry = dispatch!(|input|
        Kind::Semicolon => skip(1).map(|()| None),
        kind if kind.is_name() && input.ahead().unit().is_none() => declaration,
        Kind::EndStruct | Kind::EndUnion if input.nth(1) != Kind::EndOfFile => step(super::blocks::stray).map(|()| None),
        _ if !input.ahead().is_sync_token() => step(|input| {
            input.unexpected("the name of a type");
            recovery::discard(input, Within::Declaration);
            recovery::skip_rest(input, Within::Declaration);
            None
        }),
    );
    let keyword = step(|input| {
        let first = input.ahead().position;
        let internal = take_visibility(input);
        let attributes = input.attributes_since(first);
        input.bump();
        (internal, attributes)
    });
    block(keyword.then(entry.many_kept()))
        .map(|(((internal, attributes), declarations), _)| {
            let complete = |own: TypeDecl| TypeDecl {
                internal: internal || own.internal,
                attributes: [attributes, &own.attributes].concat(),
                ..own
            };
            declarations.into_iter().map(complete).collect()
        })
        .boxed()
}

/// visibility = [`PUBLIC` | `INTERNAL`]; tells whether it is the latter.
pub fn take_visibility(input: &mut Cursor<'_, '_>) -> bool {
    let mut internal = false;
    while input.ahead().is_leading_modifier() {
        internal |= input.kind() == Kind::Internal;
        if !matches!(input.kind(), Kind::Internal | Kind::Public) {
            let advice = "only `PUBLIC` and `INTERNAL` apply to this declaration";
            input.note(SyntaxProblem::Misplaced { what: "this modifier", place: "here", advice });
        }
        input.bump();
    }
    internal
}
