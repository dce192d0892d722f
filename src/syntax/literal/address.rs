//! Direct addresses.

use crate::source::Span;
use crate::syntax::ast::{Address, Area, Width};

/// Splits the size letter off the front of `text`.
pub fn width(text: &str) -> Option<(Width, &str)> {
    let width = match text.bytes().next()?.to_ascii_uppercase() {
        b'X' => Width::Bit,
        b'B' => Width::Byte,
        b'W' => Width::Word,
        b'D' => Width::Double,
        b'L' => Width::Long,
        _ => return None,
    };
    Some((width, &text[1..]))
}

/// `%` [`I` | `Q` | `M`] [size] (`*` | number {`.` number})
pub fn address(text: &str, span: Span) -> Option<Address> {
    let text = text.strip_prefix('%')?;
    let area = match text.bytes().next()?.to_ascii_uppercase() {
        b'I' => Some(Area::Input),
        b'Q' => Some(Area::Output),
        b'M' => Some(Area::Memory),
        _ => None,
    };
    let text = &text[usize::from(area.is_some())..];
    let (width, text) = width(text).map_or((None, text), |(width, rest)| (Some(width), rest));
    let numbers = match text {
        "*" if area.is_some() => Vec::new(),
        _ => text.split('.').map(|number| number.replace('_', "").parse().ok()).collect::<Option<_>>()?,
    };
    Some(Address { area, width, numbers, span })
}
