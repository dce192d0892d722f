//! Mends misspelt keywords, and reserved words that are used as names, so that each costs one
//! message. It runs only on a file that did not parse, so no guess can change a valid program.

use super::lookahead::Ahead;
use super::token::{Kind, Token};
use crate::diagnostics::{Diagnostic, SyntaxProblem};
use crate::source::{FileId, Span};

/// Other languages' words, which no edit distance finds.
const SYNONYMS: [(&str, Kind); 10] = [
    ("ELIF", Kind::Elsif),
    ("ELSE_IF", Kind::Elsif),
    ("SWITCH", Kind::Case),
    ("VAR_IN", Kind::VarInput),
    ("VAR_OUT", Kind::VarOutput),
    ("VAR_CONSTANT", Kind::Var),
    ("VAR_STATIC", Kind::VarStat),
    ("END_SWITCH", Kind::EndCase),
    ("END_LOOP", Kind::AnyEnd),
    ("END", Kind::AnyEnd),
];

/// Gives a diagnostic for each mistake that it mended in `tokens`.
pub fn repair(file: FileId, text: &str, tokens: &mut Vec<Token>) -> Vec<Diagnostic> {
    let mut problems = free_reserved_names(text, tokens);
    let mut mended: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut position = 0;
    while let Some(&(mut token)) = tokens.get(position) {
        let ahead = Ahead { tokens, position };
        let before = mended.last().map_or(Kind::Semicolon, |last| last.kind);
        let split = split_keyword(text, ahead);
        if split.is_some() {
            token.end = ahead.token(1).end;
            position += 1;
        }
        if problems.len() < super::MOST_DIAGNOSTICS
            && let Some(meant) = split.or_else(|| misspelt_keyword(text, ahead, before))
        {
            token.kind = meant;
            // The parser reports a bare `END`, since only it knows what is open.
            if meant != Kind::AnyEnd {
                let written = token.text(text).to_owned();
                problems.push((token, SyntaxProblem::MisspeltKeyword { written, meant: meant.spelling() }));
            }
        }
        if problems.len() < super::MOST_DIAGNOSTICS
            && token.kind.is_name()
            && let Some((kind, what)) = lost_keyword(ahead, before)
        {
            problems
                .push((token, SyntaxProblem::Expected { what, found: format!("`{}`", token.text(text)) }));
            mended.push(Token { kind, end: token.start, ..token });
            token.starts_line = false;
        }
        mended.push(token);
        position += 1;
    }
    *tokens = mended;
    let place = |token: Token| Span { file, start: token.start, end: token.end };
    problems.into_iter().map(|(token, problem)| Diagnostic::new(place(token), problem)).collect()
}

/// Reports where a reserved word is declared, and makes a name of it there and at its uses.
fn free_reserved_names(text: &str, tokens: &mut [Token]) -> Vec<(Token, SyntaxProblem)> {
    let mut problems = Vec::new();
    let mut freed = Vec::new();
    let mut in_declarations = false;
    for position in 0..tokens.len() {
        let (ahead, token) = (Ahead { tokens, position }, tokens[position]);
        if token.kind.is_reserved() && is_declared(ahead, in_declarations) {
            if problems.len() < super::MOST_DIAGNOSTICS {
                problems.push((token, SyntaxProblem::ReservedName { word: token.text(text).to_owned() }));
            }
            if !freed.contains(&token.kind) {
                freed.push(token.kind);
            }
            tokens[position].kind = Kind::Name;
        } else if token.kind.opens_variables() || ahead.unit() == Some(Kind::Type) {
            in_declarations = true;
        } else if token.kind == Kind::EndVar || token.kind.closes_unit() || token.kind.ends_heading() {
            in_declarations &= token.kind == Kind::Of;
        }
    }
    for position in 0..tokens.len() {
        let ahead = Ahead { tokens, position };
        if freed.contains(&ahead.kind()) && is_used_as_name(ahead) {
            tokens[position].kind = Kind::Name;
        }
    }
    problems
}

fn is_declared(ahead: Ahead<'_>, in_declarations: bool) -> bool {
    use Kind::*;
    let (before, next) = (ahead.previous().kind, ahead.nth(1));
    if matches!(before, Function | FunctionBlock | Program | Method) && !ahead.starts_line() {
        return !ahead.kind().is_closer()
            && !ahead.kind().opens_variables()
            && (next == Colon || ahead.token(1).starts_line);
    }
    let starts_declaration = before.opens_variables()
        || before.is_qualifier()
        || matches!(before, Semicolon | Comma | Struct | Union | Type | EndStruct);
    let is_enumerated = matches!(before, OpenParen | Comma) && matches!(next, Comma | CloseParen | Assign);
    let is_variable = starts_declaration && ahead.is_being_declared() && next != At;
    in_declarations
        && if ahead.kind().is_literal() { is_variable && next == Colon } else { is_variable || is_enumerated }
}

fn is_used_as_name(ahead: Ahead<'_>) -> bool {
    match ahead.kind() {
        kind if kind.is_literal() => ahead.nth(1) == Kind::Assign,
        Kind::Not => ahead.nth(1) == Kind::Assign || ahead.nth(1) == Kind::Semicolon,
        _ => ahead.stands_as_variable() && !(ahead.kind().opens_variables() && ahead.nth(1) == Kind::At),
    }
}

/// The keyword that `i := 1 TO 9 DO` or `phase OF` lacks, where a statement starts.
fn lost_keyword(ahead: Ahead<'_>, before: Kind) -> Option<(Kind, &'static str)> {
    use Kind::*;
    let starts_statement = before.is_closer()
        || matches!(before, Semicolon | Then | Else | Do | Repeat)
        || before == Name && ahead.starts_line();
    let reaches = |word| ahead.distance_to(|kind| kind == word).is_some();
    match ahead.nth(1) {
        _ if !starts_statement => None,
        Assign if reaches(To) && reaches(Do) => Some((For, "`FOR`")),
        Of => Some((Case, "`CASE`")),
        _ => None,
    }
}

/// `END IF`, `FUNCTION BLOCK`, `VAR INPUT` and their kind.
fn split_keyword(text: &str, ahead: Ahead<'_>) -> Option<Kind> {
    let (first, second) = (ahead.token(0), ahead.token(1));
    let is_word = second.kind.is_name() || second.kind.is_reserved();
    if !is_word || second.starts_line || ahead.previous().kind.wants_more() {
        return None;
    }
    let plausible = match first.kind {
        Kind::Name => first.text(text).eq_ignore_ascii_case("END"),
        Kind::Function => ahead.nth(2).is_name() && !ahead.token(2).starts_line,
        Kind::Var => !ahead.after(1).is_being_declared(),
        _ => false,
    };
    let joined =
        plausible.then(|| format!("{}_{}", first.text(text), second.text(text)).to_ascii_uppercase())?;
    Some(Kind::of_capitals(&joined)).filter(|kind| kind.is_reserved())
}

/// A name that resembles a keyword, where that keyword would fit and a variable would not.
fn misspelt_keyword(text: &str, ahead: Ahead<'_>, before: Kind) -> Option<Kind> {
    use Kind::*;
    let next = ahead.after(1);
    let follows_statement =
        before.is_closer() || matches!(before, Semicolon | Then | Else | Do | Repeat | Colon);
    let is_placed = !before.wants_more() && (ahead.starts_line() || follows_statement);
    let is_variable = ahead.is_being_declared()
        || next.assignment().is_some()
        || matches!(next.kind(), Dot | OpenBracket | Caret | Equal | CompoundAssign);
    if ahead.kind() != Name || !is_placed || is_variable {
        return None;
    }
    let stands_alone = next.starts_line() || next.kind().is_name() || next.is_boundary();
    let leads_to = |companion: Kind| {
        !next.starts_line()
            && (!next.kind().is_binary_operator() || next.kind() == Minus)
            && next.kind() != companion
            && next.distance_to(|kind| kind == companion).is_some()
    };
    let fits = |keyword: Kind| match keyword {
        If | Elsif => before != If && before != Elsif && leads_to(Then),
        For => next.name_then(Assign) && leads_to(To),
        While => before != While && leads_to(Do),
        Case => {
            before != Case
                && (leads_to(Of)
                    || next.kind() == OpenParen && ahead.token(0).text(text).eq_ignore_ascii_case("SWITCH"))
        }
        Struct => before == Colon && next.kind().is_name() && next.is_being_declared(),
        _ if before == Colon => false,
        Else | Repeat => stands_alone,
        Until => next.kind().starts_operand() && !next.starts_line(),
        Function | FunctionBlock | Program | Method | Interface | Class | Namespace | Configuration => {
            next.kind().is_name() && !next.starts_line()
        }
        Type => next.name_then(Colon),
        _ if keyword.opens_variables() => stands_alone,
        AnyEnd => next.starts_line() || next.is_boundary() || next.kind() == Semicolon,
        _ => keyword.is_closer() && (stands_alone || next.kind() == Semicolon),
    };
    if !stands_alone && next.kind() != Semicolon && next.distance_to(Kind::ends_heading).is_none() {
        return None;
    }
    let word = ahead.token(0).text(text).to_ascii_uppercase();
    let synonym = SYNONYMS.iter().find(|(synonym, _)| *synonym == word).map(|&(_, keyword)| (0, keyword));
    let similar = Kind::KEYWORDS.iter().filter_map(|&keyword| Some((distance(&word, keyword)?, keyword)));
    synonym.into_iter().chain(similar).filter(|&(_, keyword)| fits(keyword)).min().map(|(_, keyword)| keyword)
}

/// How many slips turn the keyword into `word`, which is in capitals, if they are few enough.
pub fn distance(word: &str, keyword: Kind) -> Option<usize> {
    let spelling = keyword.spelling();
    let allowed = if spelling.len() >= 8 { 2 } else { 1 };
    let is_near = word.len().abs_diff(spelling.len()) <= allowed
        && (spelling.len() <= 2
            || word.bytes().take(2).any(|letter| spelling.as_bytes()[..2].contains(&letter)));
    is_near.then(|| strsim::osa_distance(word, spelling)).filter(|&slips| slips <= allowed)
}
