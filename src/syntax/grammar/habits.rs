//! Other languages' ways of writing, which deserve more than "expected … but found …".

use super::prelude::*;
use super::recovery::skipped_brace;
use crate::types::TypeId;

/// The habit that explains why the next token was not expected, with its place.
pub fn recognise(input: &mut Cursor<'_, '_>) -> Option<(Span, SyntaxProblem)> {
    let (ahead, here, source) = (input.ahead(), input.here(), input.shared().source.text);
    let (before, text) = (ahead.previous(), input.text());
    let written = text.to_owned();
    let is =
        |word: &str| text.eq_ignore_ascii_case(word) && !ahead.starts_line() && before.kind.ends_operand();
    let continues = ahead.kind().starts_operand() && !ahead.starts_line();
    if ahead.kind() == Kind::Arrow && before.kind.ends_operand() {
        Some((here, SyntaxProblem::ForeignOperator { written, meant: ">=" }))
    } else if is("DOWNTO") {
        Some((here, SyntaxProblem::ForeignOperator { written, meant: "TO … BY -1" }))
    } else if is("STEP") && ahead.distance_to(|kind| kind == Kind::Do).is_some() {
        Some((here, SyntaxProblem::MisspeltKeyword { written, meant: "BY" }))
    } else if before.kind == Kind::Caret && continues {
        let problem = SyntaxProblem::Unsupported {
            what: "`^` between two values",
            advice: "a power is written `**`, and an exclusive or `XOR`",
        };
        Some((input.shared().span(before), problem))
    } else if is_decimal_comma(ahead) {
        let (whole, fraction) = (before.text(source), ahead.token(1).text(source));
        let (text, advice) = (format!("{whole},{fraction}"), format!("write `{whole}.{fraction}`"));
        Some((here, SyntaxProblem::MalformedNumber { text, advice }))
    } else if let Some(opener) = cast_before(ahead, source).filter(|_| continues) {
        let advice = "call a conversion function, as in `TO_INT(level)`";
        let span = input.shared().span(opener).to(input.shared().span(before));
        Some((span, SyntaxProblem::Unsupported { what: "a cast in parentheses", advice }))
    } else if before.kind == Kind::Assign {
        let advice = "an array's values stand in `[1, 2]`, and a structure's in `(x := 1, y := 2)`";
        Some((skipped_brace(input)?, SyntaxProblem::Misplaced { what: "values", place: "in braces", advice }))
    } else {
        None
    }
}

fn is_decimal_comma(ahead: Ahead<'_>) -> bool {
    [ahead.previous().kind, ahead.kind(), ahead.nth(1)] == [Kind::Number, Kind::Comma, Kind::Number]
        && ahead.touches_next()
}

/// The opening parenthesis of `(INT)`.
fn cast_before(ahead: Ahead<'_>, source: &str) -> Option<Token> {
    let start = Ahead { position: ahead.position.checked_sub(3)?, ..ahead };
    let is_type = TypeId::elementary(&start.token(1).text(source).to_ascii_uppercase()).is_some();
    (start.kind() == Kind::OpenParen && is_type && start.nth(2) == Kind::CloseParen).then(|| start.token(0))
}
