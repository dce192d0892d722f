//! The small parsers of which the rules are made.

use chumsky::Boxed;
use chumsky::primitive::custom;

use super::cursor::Extra;
use super::prelude::*;
use super::recovery;

pub type Rule<'t, O> = Boxed<'t, 't, &'t [Token], O, Extra<'t>>;
pub type Parsed<O> = Result<O, EmptyErr>;

/// Any parser of our tokens.
pub trait Grammar<'t, O: 't>: Parser<'t, &'t [Token], O, Extra<'t>> + Clone + 't {
    /// Like `map`, with the input at hand to finish the rule.
    fn finish<U: 't>(self, finish: impl Fn(O, &mut Cursor<'t, '_>) -> U + Clone + 't) -> Rule<'t, U> {
        rule(move |input| Ok(finish(input.parse(&self)?, input))).boxed()
    }

    /// Like `map`, with the place of what was read.
    fn located<U: 't>(self, build: impl Fn(O, Span) -> U + Clone + 't) -> Rule<'t, U> {
        let with_span =
            move |output, extra: &mut chumsky::input::MapExtra<'t, '_, &'t [Token], Extra<'t>>| {
                let tokens = extra.span();
                build(output, extra.state().span_between(tokens.start, tokens.end))
            };
        self.map_with(with_span).boxed()
    }

    /// As many as there are.
    fn many(self) -> Rule<'t, Vec<O>> {
        collect(self.repeated(), Some)
    }

    /// As many as there are, without those that gave nothing.
    fn many_kept<U: 't>(self) -> Rule<'t, Vec<U>>
    where
        O: Into<Option<U>>,
    {
        collect(self.repeated(), Into::into)
    }

    /// One or more, with commas between.
    fn with_commas(self) -> Rule<'t, Vec<O>> {
        collect(self.separated_by(token(Kind::Comma)).at_least(1), Some)
    }

    /// Also tells whether recovery may have dropped a declaration inside.
    fn with_damage(self) -> Rule<'t, (O, bool)> {
        rule(move |input| {
            let outer = std::mem::take(&mut input.shared().damaged);
            let output = input.parse(&self);
            let damaged = std::mem::replace(&mut input.shared().damaged, outer);
            Ok((output?, damaged))
        })
        .boxed()
    }

    /// Counts a level of nesting. Past the limit, it skips what is left and gives `fallback`.
    fn nested(self, nesting: Nesting, fallback: impl Fn() -> O + Clone + 't) -> Rule<'t, O> {
        rule(move |input| {
            if input.shared().is_full(nesting) {
                recovery::too_deep(input, nesting);
                return Ok(fallback());
            }
            input.shared().depths[nesting as usize] += 1;
            let output = input.parse(&self);
            input.shared().depths[nesting as usize] -= 1;
            output
        })
        .boxed()
    }
}

impl<'t, O: 't, P: Parser<'t, &'t [Token], O, Extra<'t>> + Clone + 't> Grammar<'t, O> for P {}

/// Most lists have one or two items, and `Vec`'s own first step, to four, would double the tree's size.
pub fn collect<'t, O: 't, U: 't>(
    items: impl IterParser<'t, &'t [Token], O, Extra<'t>> + Clone + 't,
    keep: impl Fn(O) -> Option<U> + Clone + 't,
) -> Rule<'t, Vec<U>> {
    let push = move |mut all: Vec<U>, item| {
        if let Some(item) = keep(item) {
            if all.len() < 2 {
                all.reserve_exact(1);
            }
            all.push(item);
        }
        all
    };
    empty().map(|()| Vec::new()).foldl(items, push).boxed()
}

/// A parser written as code.
pub fn rule<'t, O: 't>(parse: impl Fn(&mut Cursor<'t, '_>) -> Parsed<O> + Clone + 't) -> impl Grammar<'t, O> {
    custom(parse)
}

/// A parser written as code, which never fails.
pub fn step<'t, O: 't>(parse: impl Fn(&mut Cursor<'t, '_>) -> O + Clone + 't) -> impl Grammar<'t, O> {
    rule(move |input| Ok(parse(input)))
}

/// Consumes nothing, and fails unless the test holds.
pub fn when<'t>(test: fn(&mut Cursor<'t, '_>) -> bool) -> impl Grammar<'t, ()> {
    rule(move |input| if test(input) { Ok(()) } else { Err(EmptyErr::default()) })
}

pub fn token<'t>(kind: Kind) -> impl Grammar<'t, ()> {
    rule(move |input| if input.eat(kind) { Ok(()) } else { Err(EmptyErr::default()) })
}

/// Tokens that the caller has already looked at.
pub fn skip<'t>(count: usize) -> impl Grammar<'t, ()> {
    step(move |input| input.advance(count))
}

/// A token that must come next. `what` names it for the message.
pub fn expect<'t>(kind: Kind, what: &'static str) -> impl Grammar<'t, ()> {
    step(move |input| {
        if !input.eat(kind) {
            input.expected(what);
        }
    })
}

/// `:=`, or the `=` that newcomers write for it.
pub fn assign_sign(input: &mut Cursor<'_, '_>) -> bool {
    if input.kind() == Kind::Equal && !input.shared().recovering {
        input.note(SyntaxProblem::EqualsForAssignment);
    }
    input.eat(Kind::Assign) || input.eat(Kind::Equal)
}

/// A name that must come next. A missing one is replaced by a name that nothing else has.
pub fn take_required_name(input: &mut Cursor<'_, '_>, what: &'static str) -> Ident {
    if input.kind().is_name() {
        return input.take_name();
    }
    input.expected(what);
    input.shared().damaged = true;
    let span = input.gap();
    Ident { name: Name::new(&format!("{{unnamed {}:{}}}", span.file.0, span.start)), span }
}

pub fn name<'t>(what: &'static str) -> impl Grammar<'t, Ident> {
    step(move |input| take_required_name(input, what))
}

/// path = name {`.` name}
pub fn take_path(input: &mut Cursor<'_, '_>, what: &'static str) -> Path {
    let mut path = vec![take_required_name(input, what)];
    // On a new line, the dot belongs to a statement: `.global := 1`.
    while input.kind() == Kind::Dot && !input.ahead().starts_line() {
        input.bump();
        path.push(take_required_name(input, "a name after `.`"));
    }
    path
}

pub fn path<'t>(what: &'static str) -> impl Grammar<'t, Path> {
    step(move |input| take_path(input, what))
}

/// `inner` between the opening bracket that comes next and its partner.
pub fn bracketed<'t, O: 't>(inner: impl Grammar<'t, O>) -> impl Grammar<'t, O> {
    rule(move |input| {
        let opener = input.bump();
        let output = input.parse(&inner)?;
        recovery::close_bracket(input, opener);
        Ok(output)
    })
}

/// list = opener [item {`,` item} [`,`]] closer
pub fn list<'t, O: 't>(item: impl Grammar<'t, O>) -> Rule<'t, Vec<O>> {
    let is_open = when(|input| !matches!(input.kind(), Kind::CloseParen | Kind::CloseBracket));
    let items = is_open.ignore_then(item).separated_by(token(Kind::Comma)).allow_trailing();
    bracketed(collect(items, Some)).nested(Nesting::Brackets, Vec::new)
}

pub fn error_at(span: Span) -> Expr {
    Expr { kind: ExprKind::Error, span }
}

/// What a syntax error touched may not be what was meant, so the checker must not judge it.
pub fn error_unless(expr: Expr, is_sound: bool) -> Expr {
    if is_sound { expr } else { error_at(expr.span) }
}
