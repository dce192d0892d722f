//! String literals.

use std::ops::Range;

use crate::syntax::ast::Literal;

/// `text` has its quotes. The error is the place in it of an escape that means nothing.
pub fn string(text: &str) -> Result<Literal, Range<usize>> {
    if text.starts_with('"') {
        units(text, 4, |units, plain| units.extend(plain.encode_utf16())).map(Literal::WString)
    } else {
        units(text, 2, |units, plain| units.extend(plain.bytes())).map(Literal::String)
    }
}

fn units<Unit: TryFrom<u32>>(
    text: &str,
    hex_digits: usize,
    encode: impl Fn(&mut Vec<Unit>, &str),
) -> Result<Vec<Unit>, Range<usize>> {
    let end = text.len() - 1;
    let mut rest = &text[1..end];
    let mut units = Vec::with_capacity(rest.len());
    while let Some((plain, escaped)) = rest.split_once('$') {
        encode(&mut units, plain);
        let after_dollar = end - escaped.len();
        let place = after_dollar - 1..after_dollar + escaped.chars().next().map_or(0, char::len_utf8);
        let (code, length) = escape(escaped, hex_digits).ok_or(place.clone())?;
        units.push(Unit::try_from(code).map_err(|_| place)?);
        rest = &escaped[length..];
    }
    encode(&mut units, rest);
    Ok(units)
}

/// The code and the length of what follows a `$`.
fn escape(text: &str, hex_digits: usize) -> Option<(u32, usize)> {
    let character = match text.chars().next()?.to_ascii_uppercase() {
        same @ ('$' | '\'' | '"') => same,
        'L' | 'N' => '\n',
        'P' => '\u{c}',
        'R' => '\r',
        'T' => '\t',
        _ => {
            let code = text
                .get(..hex_digits)?
                .chars()
                .try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?));
            return Some((code?, hex_digits));
        }
    };
    Some((character.into(), 1))
}
