//! The first line of a unit, a method or a property.

use super::prelude::*;
use super::recovery::{self, Within};
use super::{operands, variables};

/// A unit with nothing in it yet, and the owner that its name states, as in `ACTION Owner.Name`.
pub struct Heading {
    pub owner: Option<Ident>,
    pub pou: Pou,
}

pub fn empty_pou(kind: PouKind, name: Ident) -> Pou {
    Pou {
        kind,
        name,
        attributes: Vec::new(),
        access: None,
        is_abstract: false,
        is_final: false,
        is_override: false,
        generics: Vec::new(),
        result: None,
        extends: Vec::new(),
        implements: Vec::new(),
        usings: Vec::new(),
        blocks: Vec::new(),
        members: Vec::new(),
        body: Vec::new(),
        uses_eno: false,
        damaged: false,
        end: name.span,
    }
}

#[derive(Default)]
pub struct Modifiers {
    access: Option<(Access, Span)>,
    is_abstract: bool,
    is_final: bool,
    is_override: bool,
}

impl Modifiers {
    /// modifiers = {access | `ABSTRACT` | `FINAL` | `OVERRIDE`}
    pub fn take(&mut self, input: &mut Cursor<'_, '_>, is_modifier: fn(Ahead<'_>) -> bool) {
        while input.kind().is_modifier() && is_modifier(input.ahead()) {
            if let Some(access) = variables::access(input.kind()) {
                variables::choose(input, &mut self.access, access);
            }
            let kind = input.bump().kind;
            self.is_abstract |= kind == Kind::Abstract;
            self.is_final |= kind == Kind::Final;
            self.is_override |= kind == Kind::Override;
        }
    }

    /// Those on the same line that cannot be the variable of a first statement.
    pub fn take_trailing(&mut self, input: &mut Cursor<'_, '_>) {
        self.take(input, |at| {
            !at.starts_line() && !at.nth(1).follows_variable() && at.after(1).assignment().is_none()
        });
    }

    pub fn apply(self, pou: &mut Pou) {
        pou.access = self.access.map(|(access, _)| access).or(pou.access);
        pou.is_abstract |= self.is_abstract;
        pou.is_final |= self.is_final;
        pou.is_override |= self.is_override;
    }
}

fn pou_kind(keyword: Kind) -> PouKind {
    match keyword {
        Kind::FunctionBlock => PouKind::FunctionBlock,
        Kind::Program => PouKind::Program,
        Kind::Class => PouKind::Class,
        Kind::Interface => PouKind::Interface,
        Kind::Method => PouKind::Method,
        Kind::Action => PouKind::Action,
        Kind::Property | Kind::PropertyGet => PouKind::Getter,
        Kind::PropertySet => PouKind::Setter,
        Kind::Test => PouKind::Test,
        _ => PouKind::Function,
    }
}

/// heading = modifiers keyword modifiers [owner `.`] name [generics] [`:` type] modifiers {clause}
///         | `ACTION` [owner `.`] name [`:`] | `TEST` string
/// generics = `<` name `:` name {`,` name `:` name} `>`
/// clause = (`EXTENDS` | `IMPLEMENTS`) path {`,` path} | using
pub fn heading<'t>(ty: Rule<'t, TypeExpr>) -> Rule<'t, Heading> {
    let generic = name("a type parameter")
        .then_ignore(expect(Kind::Colon, "`:`"))
        .then(name("a type such as `ANY_INT`"));
    let generics =
        generic.with_commas().delimited_by(token(Kind::Less), expect(Kind::Greater, "`>`")).or_not();
    let result = when(has_result).ignore_then(ty).or_not();
    // TwinCAT lets the list end with a comma.
    let comma = when(|input| input.kind() == Kind::Comma && !input.ahead().after(1).is_sync_token());
    let base = path("the name of a block, a class or an interface");
    let bases = skip(1)
        .ignore_then(collect(base.separated_by(comma.then(skip(1))), Some))
        .then_ignore(token(Kind::Comma).or_not());
    let usings = using();
    rule(move |input| {
        let first = input.ahead().position;
        let mut modifiers = Modifiers::default();
        modifiers.take(input, |_| true);
        let kind = pou_kind(input.bump().kind);
        modifiers.take(input, |at| at.is_leading_modifier());
        let attributes = input.attributes_since(first).to_vec();
        let (owner, name) = unit_name(input, kind);
        let generics = input.parse(&generics)?.unwrap_or_default();
        let result =
            if kind == PouKind::Action && input.eat(Kind::Colon) { None } else { input.parse(&result)? };
        let mut pou = Pou { attributes, generics, result, ..empty_pou(kind, name) };
        loop {
            modifiers.take_trailing(input);
            match input.kind() {
                Kind::Extends | Kind::Implements if input.ahead().after(1).unit().is_some() => {
                    input.bump();
                    input.expected("the name of a block, a class or an interface");
                }
                Kind::Extends if input.nth(1).is_name() => pou.extends.extend(input.parse(&bases)?),
                Kind::Implements if input.nth(1).is_name() => pou.implements.extend(input.parse(&bases)?),
                Kind::Using if input.ahead().starts_using() => pou.usings.extend(input.parse(&usings)?),
                _ => break,
            }
        }
        modifiers.apply(&mut pou);
        end_heading(input, &mut pou);
        Ok(Heading { owner, pou })
    })
    .boxed()
}

fn unit_name(input: &mut Cursor<'_, '_>, kind: PouKind) -> (Option<Ident>, Ident) {
    if kind == PouKind::Test {
        let span = input.here();
        let title = match operands::literal(input) {
            ExprKind::Literal(Literal::String(bytes)) => String::from_utf8_lossy(&bytes).into_owned(),
            ExprKind::Literal(Literal::WString(units)) => String::from_utf16_lossy(&units),
            _ => format!("{{unnamed {}}}", span.start),
        };
        return (None, Ident { name: Name::new(&title), span });
    }
    let name = take_required_name(input, "a name");
    let is_member = matches!(kind, PouKind::Method | PouKind::Action | PouKind::Getter | PouKind::Setter);
    if is_member && !input.ahead().starts_line() && input.eat(Kind::Dot) {
        return (Some(name), take_required_name(input, "a name after `.`"));
    }
    (None, name)
}

/// Takes the `:` before a result type, or reports that it was left out.
fn has_result(input: &mut Cursor<'_, '_>) -> bool {
    let ahead = input.ahead();
    let is_bare_type = ahead.kind() == Kind::Name
        && !ahead.starts_line()
        && (ahead.nth(1).opens_variables() || ahead.nth(1).is_name() && ahead.token(1).starts_line);
    if is_bare_type {
        let gap = input.gap();
        input.report(gap, SyntaxProblem::MissingWord { word: ":", after: "the name" });
    }
    is_bare_type || input.eat(Kind::Colon)
}

/// After a mistake, drops the rest of the line and all in the heading that the mistake may have touched.
fn end_heading(input: &mut Cursor<'_, '_>, pou: &mut Pou) {
    let ahead = input.ahead();
    let may_follow = ahead.starts_line()
        || ahead.is_boundary()
        || ahead.kind().is_name()
        || matches!(ahead.kind(), Kind::Semicolon | Kind::Dot | Kind::Address);
    if ahead.kind() == Kind::OpenParen && !may_follow {
        let advice = "declare them below, between `VAR_INPUT` and `END_VAR`";
        input.report_here(SyntaxProblem::Misplaced {
            what: "parameters",
            place: "in parentheses after the name",
            advice,
        });
    } else if !may_follow {
        input.unexpected("a `VAR` block or a statement");
    } else if matches!(pou.kind, PouKind::Getter | PouKind::Setter) && pou.result.is_none() {
        input.expected("`:` and the property's type");
    }
    if input.shared().recovering {
        while !input.ahead().is_boundary()
            && (!input.ahead().starts_line() || input.ahead().previous().kind.wants_more())
        {
            recovery::discard(input, Within::Declaration);
        }
        let has_result =
            matches!(pou.kind, PouKind::Function | PouKind::Method | PouKind::Getter | PouKind::Setter);
        pou.result = has_result.then_some(TypeExpr { kind: TypeKind::Error, span: pou.name.span });
        (pou.generics, pou.extends, pou.implements) = Default::default();
        (input.shared().damaged, input.shared().recovering) = (true, false);
    }
}

/// using = `USING` path {`,` path} `;`
pub fn using<'t>() -> Rule<'t, Vec<Path>> {
    skip(1).ignore_then(path("a namespace").with_commas()).finish(|paths, input| {
        if recovery::terminate(input, Within::Declaration) { paths } else { Vec::new() }
    })
}
