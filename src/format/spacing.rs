//! Whether a space stands between two words of a line.

use super::roles::{Role, Word};
use crate::syntax::Kind;

pub fn has_space(text: &str, left: Word, right: Word) -> bool {
    use Kind::*;
    let as_written = left.token.end < right.token.start;
    match (left.kind(), right.kind()) {
        (_, Comma | CloseParen | CloseBracket | Caret) | (OpenParen | OpenBracket, _) => false,
        (_, Semicolon) => left.role == Role::LabelEnd || (left.kind().is_reserved() && wants_statement(left)),
        // Joining these could make another token of them.
        (Hash | Ellipsis, _) | (_, Hash | Ellipsis) | (Number | Address | Time, Dot) => as_written,
        (_, DotDot) => left.token.text(text).ends_with('.'),
        (DotDot, next) => next == Dot,
        (Dot, _) => false,
        (S | R | Ref, Equal) if left.role == Role::Keyword => as_written,
        (Minus | Plus, Number) if left.role == Role::Prefix => as_written,
        (Minus | Plus, _) | (_, OpenParen) if left.role == Role::Prefix => false,
        (Less, _) if left.role == Role::Angle => false,
        _ if matches!(right.role, Role::Angle | Role::LabelEnd) => false,
        (Array, OpenBracket) | (Struct, OpenParen) => false,
        (_, OpenParen | OpenBracket | Dot) => !left.ends_operand(),
        _ => true,
    }
}

/// An empty statement may follow it.
fn wants_statement(word: Word) -> bool {
    matches!(word.kind(), Kind::Then | Kind::Else | Kind::Do | Kind::Repeat)
}
