//! Values as `TO_STRING` writes them. Each is also a literal, but for `NaN` and `Inf`.

use std::fmt::{Debug, LowerExp};

pub fn boolean(truth: bool) -> &'static str {
    if truth { "TRUE" } else { "FALSE" }
}

pub fn real(number: impl Debug + LowerExp) -> String {
    let scientific = format!("{number:e}");
    let Some((digits, exponent)) = scientific.split_once('e') else {
        return scientific.replace("inf", "Inf");
    };
    match exponent.parse::<i32>().expect("an exponent is a number") {
        -4..16 => format!("{number:?}"),
        exponent if digits.contains('.') => format!("{digits}e{exponent:+03}"),
        exponent => format!("{digits}.0e{exponent:+03}"),
    }
}

/// A span of time, without its `T#`.
pub fn duration(nanoseconds: i128) -> String {
    const SECOND: i128 = 1_000_000_000;
    const UNITS: [(&str, i128); 7] = [
        ("d", 86_400 * SECOND),
        ("h", 3600 * SECOND),
        ("m", 60 * SECOND),
        ("s", SECOND),
        ("ms", 1_000_000),
        ("us", 1000),
        ("ns", 1),
    ];
    let mut text = String::from(if nanoseconds < 0 { "-" } else { "" });
    let mut rest = nanoseconds.abs();
    for (unit, length) in UNITS {
        if rest >= length {
            text += &format!("{}{unit}", rest / length);
            rest %= length;
        }
    }
    if text.is_empty() { "0s".to_owned() } else { text }
}

/// A literal for text that needs no escapes.
pub fn quoted(text: &str, wide: bool) -> String {
    if wide { format!("\"{text}\"") } else { format!("'{text}'") }
}
