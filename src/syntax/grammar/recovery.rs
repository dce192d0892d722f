//! The ends of brackets, headings, statements and declarations, and the way back to them after a mistake.

use super::prelude::*;
use crate::syntax::repair;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Within {
    Statement,
    Declaration,
}

/// Drops a token, and remembers if it may have declared something.
pub fn discard(input: &mut Cursor<'_, '_>, within: Within) {
    let (kind, text) = (input.kind(), input.text());
    let state = input.shared();
    state.damaged |= if within == Within::Declaration { kind.is_name() } else { kind == Kind::Colon };
    if kind.is_name() && !state.unit.is_open {
        state.lost_names.push(Name::new(text));
    }
    input.bump();
}

/// Skips the rest of a broken statement or declaration, with its `;`.
pub fn skip_rest(input: &mut Cursor<'_, '_>, within: Within) {
    while !input.eat(Kind::Semicolon) && !input.ahead().is_boundary() && !input.ahead().starts_afresh() {
        let kind = input.kind();
        discard(input, within);
        if kind == Kind::Struct || within == Within::Statement && kind.ends_heading() {
            input.shared().blocks.lose_opener();
            break;
        }
    }
    input.shared().recovering = false;
}

/// The `;` of a statement or a declaration. Tells whether what came before it is sound.
pub fn terminate(input: &mut Cursor<'_, '_>, within: Within) -> bool {
    if input.eat(Kind::Semicolon) {
        return !std::mem::take(&mut input.shared().recovering);
    }
    let ahead = input.ahead();
    let starts_another = match within {
        Within::Statement => {
            matches!(ahead.nth(1), Kind::Assign | Kind::Colon)
                && ahead.distance_to(|kind| kind == Kind::CloseParen).is_none()
        }
        Within::Declaration => ahead.is_being_declared(),
    };
    let is_complete = ahead.starts_afresh()
        || ahead.is_boundary()
        || ahead.kind().starts_operand() && starts_another && !input.shared().recovering;
    if is_complete {
        let (gap, was_sound) = (input.gap(), !input.shared().recovering);
        input.report(gap, SyntaxProblem::MissingSemicolon);
        input.shared().recovering = false;
        return was_sound;
    }
    if ahead.kind() == Kind::Text && ahead.previous().kind == Kind::Text {
        input.unexpected("`;` (a quote inside a string is written `$'`)");
    } else if ahead.kind().starts_operand() && within == Within::Statement {
        input.unexpected("`;` or an operator");
    } else {
        input.unexpected("`;`");
    }
    skip_rest(input, within);
    false
}

pub fn close_bracket(input: &mut Cursor<'_, '_>, opener: Token) {
    let (closer, what) = match opener.kind {
        Kind::OpenBracket => (Kind::CloseBracket, "`]`, `,` or an operator"),
        _ => (Kind::CloseParen, "`)`, `,` or an operator"),
    };
    if input.eat(closer) {
        return;
    }
    let ahead = input.ahead();
    let is_new_place =
        std::mem::replace(&mut input.shared().bracket_search, ahead.position) != ahead.position;
    let gap = input.gap();
    match is_new_place.then(|| ahead.distance_to(|kind| kind == closer)).flatten() {
        Some(distance) => {
            if ahead.starts_afresh() {
                input.report(gap, SyntaxProblem::MissingWord { word: ",", after: "this item" });
            } else {
                input.unexpected(what);
            }
            (0..=distance).for_each(|_| discard(input, Within::Statement));
        }
        None => {
            let opener = input.shared().span(opener);
            input.report(gap, SyntaxProblem::MissingBracket { closer: closer.spelling(), opener });
        }
    }
}

/// The `THEN`, `DO` or `OF` of a heading. Tells whether what came before it is sound.
pub fn end_heading(input: &mut Cursor<'_, '_>, word: Kind, after: &'static str) -> bool {
    let ahead = input.ahead();
    let mut is_sound = !input.shared().recovering;
    if ahead.kind() == word {
        input.bump();
    } else if let Some(brace) = skipped_brace(input) {
        input.report(brace, SyntaxProblem::Braces);
        input.shared().blocks.lose_closer();
    } else if ahead.kind().ends_heading() || is_slip_for(input, word) {
        let written = input.text().to_owned();
        input.report_here(SyntaxProblem::MisspeltKeyword { written, meant: word.spelling() });
        input.bump();
    } else if let Some(distance) =
        ahead.after(usize::from(ahead.kind() == Kind::Semicolon)).distance_to(|kind| kind == word)
    {
        match (ahead.kind(), word) {
            (Kind::Assign, _) => input.report_here(SyntaxProblem::AssignmentForEquals),
            (_, Kind::Then) => input.unexpected("`THEN` or an operator"),
            (_, Kind::Do) => input.unexpected("`DO` or an operator"),
            _ => input.unexpected("`OF` or an operator"),
        }
        input.advance(distance + 1 + usize::from(ahead.kind() == Kind::Semicolon));
        is_sound = false;
    } else {
        let gap = input.gap();
        input.report(gap, SyntaxProblem::MissingWord { word: word.spelling(), after });
        if !input.eat(Kind::Colon) && !is_sound {
            skip_rest(input, Within::Statement);
        }
    }
    input.shared().recovering = false;
    is_sound
}

fn is_slip_for(input: &mut Cursor<'_, '_>, keyword: Kind) -> bool {
    let ahead = input.ahead();
    ahead.kind() == Kind::Name
        && !ahead.nth(1).follows_variable()
        && ahead.nth(1) != Kind::Colon
        && repair::distance(&input.text().to_ascii_uppercase(), keyword).is_some()
}

/// A `{` just after the previous token, which the lexer took for the start of a pragma.
pub fn skipped_brace(input: &mut Cursor<'_, '_>) -> Option<Span> {
    let gap = input.gap();
    let rest = &input.shared().source.text[gap.end as usize..];
    let start = gap.end + (rest.len() - rest.trim_start().strip_prefix('{')?.len() - 1) as u32;
    Some(Span { start, end: start + 1, ..gap })
}

/// Reports the limit once, and skips all that might still be too deep.
pub fn too_deep(input: &mut Cursor<'_, '_>, nesting: Nesting) {
    let (what, stops): (_, fn(Ahead<'_>) -> bool) = match nesting {
        Nesting::Brackets | Nesting::Signs => ("expressions or initial values", |at| {
            matches!(at.kind(), Kind::Semicolon | Kind::Then | Kind::Do) || at.is_boundary()
        }),
        Nesting::Statements => ("statements", |at| at.kind().closes_unit() || at.unit().is_some()),
        Nesting::Types => ("types", |at| at.kind() == Kind::EndVar || at.kind().closes_unit()),
        Nesting::Namespaces => ("namespaces", |_| false),
    };
    input.report_here(SyntaxProblem::TooDeep { what });
    let within = if nesting == Nesting::Types { Within::Declaration } else { Within::Statement };
    while input.kind() != Kind::EndOfFile && !stops(input.ahead()) {
        discard(input, within);
    }
    if !matches!(nesting, Nesting::Brackets | Nesting::Signs) {
        let position = input.ahead().position;
        input.shared().blocks.abandon_at(position);
    }
}
