//! Integer and real literals.

use std::borrow::Cow;
use std::num::IntErrorKind;

use crate::diagnostics::SyntaxProblem;
use crate::syntax::ast::Literal;

/// `text` starts with a digit; `negative` says that a minus stood before it.
pub fn number(text: &str, negative: bool) -> Result<Literal, SyntaxProblem> {
    let plain = if text.contains('_') { Cow::Owned(text.replace('_', "")) } else { Cow::Borrowed(text) };
    let (radix, digits) = match plain.split_once('#') {
        Some(("2", digits)) => (2, digits),
        Some(("8", digits)) => (8, digits),
        Some(("10", digits)) => (10, digits),
        Some(("16", digits)) => (16, digits),
        Some(_) => return Err(malformed(text, "the bases are `2#`, `8#` and `16#`".to_owned())),
        None if plain.bytes().all(|byte| byte.is_ascii_digit()) => (10, &*plain),
        None => return real(text, &plain, negative),
    };
    match u64::from_str_radix(digits, radix) {
        Ok(value) => Ok(Literal::Integer(if negative { -i128::from(value) } else { value.into() })),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => {
            Err(SyntaxProblem::NumberTooLarge { largest: "18446744073709551615, the largest `ULINT`" })
        }
        Err(_) => {
            let digits = match radix {
                16 => "0 to 9 and A to F".to_owned(),
                _ => format!("0 to {}", radix - 1),
            };
            Err(malformed(text, format!("`{radix}#` is followed by the digits {digits}")))
        }
    }
}

fn real(text: &str, plain: &str, negative: bool) -> Result<Literal, SyntaxProblem> {
    let (Ok(single), Ok(double)) = (plain.parse::<f32>(), plain.parse::<f64>()) else {
        return Err(malformed(text, advice(text)));
    };
    if !double.is_finite() {
        return Err(SyntaxProblem::NumberTooLarge { largest: "about 1.8E308, the largest `LREAL`" });
    }
    Ok(if negative {
        Literal::Real { single: -single, double: -double }
    } else {
        Literal::Real { single, double }
    })
}

fn malformed(text: &str, advice: String) -> SyntaxProblem {
    SyntaxProblem::MalformedNumber { text: text.to_owned(), advice }
}

/// Guesses which other language's notation this is.
fn advice(text: &str) -> String {
    let lower = text.to_ascii_lowercase();
    for (prefix, base) in [("0x", 16), ("0b", 2), ("0o", 8)] {
        if lower.starts_with(prefix) {
            return format!("write `{base}#{}`", &text[2..]);
        }
    }
    let digits = lower.trim_end_matches(['f', 'l', 'u']);
    if super::time(&format!("T#{text}")).is_ok() {
        format!("write a duration as `T#{text}`")
    } else if lower
        .trim_end_matches(['+', '-'])
        .strip_suffix('e')
        .is_some_and(|rest| rest.parse::<f64>().is_ok())
    {
        "the exponent has no digits".to_owned()
    } else if digits.parse::<f64>().is_ok() {
        format!("write `{digits}`, with no suffix")
    } else {
        "a name cannot start with a digit, and a number holds no letters".to_owned()
    }
}
