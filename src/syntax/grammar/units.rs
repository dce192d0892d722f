//! Functions, blocks, programs, classes, interfaces and tests, with their methods, actions and properties.

use super::blocks::{self, block};
use super::cursor::UnitState;
use super::headings::{Heading, Modifiers, empty_pou, heading, using};
use super::prelude::*;
use super::recovery::{self, Within};
use super::statements::ends_statements;

/// The rules that units share.
#[derive(Clone)]
pub struct Parts<'t> {
    pub ty: Rule<'t, TypeExpr>,
    pub var_block: Rule<'t, Option<VarBlock>>,
    pub statements: Rule<'t, Vec<Stmt>>,
}

enum Part {
    Variables(Option<VarBlock>),
    Usings(Vec<Path>),
    Members(Vec<Heading>),
    Statements(Vec<Stmt>),
    Nothing,
}

pub fn starts_member(ahead: Ahead<'_>) -> bool {
    matches!(
        ahead.unit(),
        Some(Kind::Method | Kind::Action | Kind::Property | Kind::PropertyGet | Kind::PropertySet)
    )
}

/// unit = heading {var_block | using | member | statements} closer
pub fn unit<'t>(parts: &Parts<'t>, member: Rule<'t, Vec<Heading>>) -> Rule<'t, Pou> {
    let member = when(|input| starts_member(input.ahead())).ignore_then(member);
    with_body(heading(parts.ty.clone()), parts, Some(member.boxed())).map(|unit| unit.pou).boxed()
}

/// member = property | heading {var_block | using | statements} closer
///
/// A property gives a member for each accessor.
pub fn member<'t>(parts: &Parts<'t>) -> Rule<'t, Vec<Heading>> {
    dispatch!(|input|
        _ if input.ahead().unit() == Some(Kind::Property) => property(parts),
        _ => with_body(heading(parts.ty.clone()), parts, None).map(|member| vec![member]),
    )
    .boxed()
}

fn with_body<'t>(
    heading: Rule<'t, Heading>,
    parts: &Parts<'t>,
    member: Option<Rule<'t, Vec<Heading>>>,
) -> Rule<'t, Heading> {
    let part = dispatch!(|input|
        Kind::Semicolon => skip(1).map(|()| Part::Nothing),
        kind if kind.opens_variables() => parts.var_block.clone().map(Part::Variables),
        _ if input.ahead().starts_using() => using().map(Part::Usings),
        _ if !ends_statements(input) => parts.statements.clone().map(Part::Statements),
    );
    let part = match member {
        Some(member) => part.or(member.map(Part::Members)).boxed(),
        None => part.boxed(),
    };
    let whole = block(heading.then(part.many())).with_damage();
    rule(move |input| {
        let outer =
            std::mem::replace(&mut input.shared().unit, UnitState { is_open: true, ..UnitState::default() });
        let whole = input.parse(&whole);
        let own = std::mem::replace(&mut input.shared().unit, outer);
        input.shared().blocks.forget_mistakes();
        let (((Heading { owner, pou }, parts), end), damaged) = whole?;
        let mut pou = Pou { end, damaged, uses_eno: own.uses_eno, ..pou };
        parts.into_iter().for_each(|part| add(input, &mut pou, part));
        pou.blocks.extend(own.late_blocks);
        Ok(Heading { owner, pou })
    })
    .boxed()
}

fn add(input: &mut Cursor<'_, '_>, pou: &mut Pou, part: Part) {
    let mut misplaced = |span, what, place, advice| {
        input.shared().note(span, SyntaxProblem::Misplaced { what, place, advice })
    };
    match part {
        Part::Variables(block) => pou.blocks.extend(block),
        Part::Usings(paths) => pou.usings.extend(paths),
        Part::Members(members) => {
            for Heading { owner, pou: member } in members {
                if matches!(pou.kind, PouKind::Function | PouKind::Test) {
                    let advice =
                        "only a `FUNCTION_BLOCK`, a `CLASS`, a `PROGRAM` or an `INTERFACE` has members";
                    misplaced(
                        member.name.span,
                        "a method, an action or a property",
                        "in a function or a test",
                        advice,
                    );
                    pou.damaged = true;
                } else if let Some(owner) = owner.filter(|owner| owner.name != pou.name.name) {
                    misplaced(
                        owner.span,
                        "another unit's member",
                        "here",
                        "move it below this unit's closing keyword",
                    );
                } else {
                    pou.members.push(member);
                }
            }
        }
        Part::Statements(statements) => match (pou.kind, statements.first()) {
            (PouKind::Class | PouKind::Interface, Some(first)) => {
                misplaced(
                    first.span,
                    "statements",
                    "directly in a class or an interface",
                    "put them in a class's `METHOD`",
                );
            }
            _ if pou.body.is_empty() => pou.body = statements,
            _ => pou.body.extend(statements),
        },
        Part::Nothing => {}
    }
}

/// property = heading {accessor} `END_PROPERTY`
/// accessor = modifiers (`GET` | `SET`) modifiers {var_block | statements} (`END_GET` | `END_SET`)
fn property<'t>(parts: &Parts<'t>) -> Rule<'t, Vec<Heading>> {
    let accessor_heading = step(|input| {
        let mut modifiers = Modifiers::default();
        modifiers.take(input, |_| true);
        let kind = if input.kind() == Kind::Get { PouKind::Getter } else { PouKind::Setter };
        let mut pou = empty_pou(kind, input.take_name());
        modifiers.take_trailing(input);
        // TwinCAT keeps an accessor's access on a line of its own.
        modifiers.take(input, |at| at.token(1).starts_line && !at.nth(1).follows_variable());
        modifiers.apply(&mut pou);
        Heading { owner: None, pou }
    });
    let shared_block = parts.var_block.clone().finish(|block, input| {
        if let Some(block) = block.filter(|block| !block.declarations.is_empty()) {
            let advice = "move this block into the `GET` or the `SET` that uses it";
            let state = input.shared();
            state.note(
                block.span,
                SyntaxProblem::Misplaced { what: "variables", place: "outside an accessor", advice },
            );
            state.damaged = true;
        }
    });
    let entry = dispatch!(|input|
        _ if starts_accessor(input.ahead()) => with_body(accessor_heading.boxed(), parts, None).map(|own| Some(own.pou)),
        Kind::Semicolon => skip(1).map(|()| None),
        kind if kind.opens_variables() => shared_block.map(|()| None),
        kind if kind.is_closer() && !ends_statements(input) => step(blocks::stray).map(|()| None),
        _ if !ends_statements(input) => step(outside_accessor).map(|()| None),
    );
    block(heading(parts.ty.clone()).then(entry.many())).with_damage().finish(
        |(((property, accessors), end), damaged), input| {
            let mut accessors: Vec<Pou> = accessors.into_iter().flatten().collect();
            if accessors.is_empty() {
                if !damaged && !property.pou.is_abstract && !input.shared().blocks.is_open(Kind::EndInterface)
                {
                    let problem = SyntaxProblem::Expected {
                        what: "`GET` or `SET`",
                        found: "the property's end".to_owned(),
                    };
                    input.shared().note(end, problem);
                }
                accessors = [PouKind::Getter, PouKind::Setter]
                    .map(|kind| Pou { end, ..empty_pou(kind, property.pou.name) })
                    .into();
            }
            accessors.into_iter().map(|accessor| complete_accessor(&property, accessor, damaged)).collect()
        },
    )
}

fn starts_accessor(ahead: Ahead<'_>) -> bool {
    matches!(ahead.past_modifiers().kind(), Kind::Get | Kind::Set)
}

fn outside_accessor(input: &mut Cursor<'_, '_>) {
    input.unexpected("`GET`, `SET` or `END_PROPERTY`");
    loop {
        recovery::discard(input, Within::Statement);
        let ahead = input.ahead();
        if starts_accessor(ahead)
            || ahead.kind().closes_unit()
            || ahead.kind() == Kind::EndOfFile
            || ahead.unit().is_some()
        {
            break;
        }
    }
    let state = input.shared();
    state.blocks.lose_opener();
    (state.damaged, state.recovering) = (true, false);
}

fn complete_accessor(Heading { owner, pou: property }: &Heading, accessor: Pou, damaged: bool) -> Heading {
    let pou = Pou {
        name: property.name,
        attributes: property.attributes.clone(),
        access: accessor.access.or(property.access),
        is_abstract: accessor.is_abstract || property.is_abstract,
        is_final: accessor.is_final || property.is_final,
        is_override: accessor.is_override || property.is_override,
        generics: property.generics.clone(),
        extends: property.extends.clone(),
        implements: property.implements.clone(),
        usings: [&property.usings[..], &accessor.usings[..]].concat(),
        result: property.result.clone(),
        damaged: accessor.damaged || damaged,
        ..accessor
    };
    Heading { owner: *owner, pou }
}
