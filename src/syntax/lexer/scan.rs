//! Finds where a token ends. Each function takes the text after the token's start and gives a
//! length in bytes. A malformed literal is taken whole, so that it gets one message.

use crate::syntax::ast::TimeKind;
use crate::syntax::literal::time_prefix;

struct Scanner<'a> {
    bytes: &'a [u8],
    length: usize,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str) -> Self {
        Self { bytes: text.as_bytes(), length: 0 }
    }

    fn peek(&self, ahead: usize) -> u8 {
        self.bytes.get(self.length + ahead).copied().unwrap_or(0)
    }

    fn take(&mut self, any_of: &[u8]) -> bool {
        let found = any_of.contains(&self.peek(0));
        self.length += usize::from(found);
        found
    }

    fn take_before_digit(&mut self, any_of: &[u8]) -> bool {
        self.peek(1).is_ascii_digit() && self.take(any_of)
    }

    fn word(&mut self) {
        while self.peek(0).is_ascii_alphanumeric() || self.peek(0) == b'_' {
            self.length += 1;
        }
    }

    /// Up to `most` further words, each after a separator and starting with a digit.
    fn fields(&mut self, separators: &[u8], most: usize) {
        for _ in 0..most {
            if !self.take_before_digit(separators) {
                break;
            }
            self.word();
        }
    }
}

/// After the first digits. A bit number, as in `w.3`, has no fraction.
pub fn number_tail(text: &str, is_bit_number: bool) -> usize {
    let mut scanner = Scanner::new(text);
    if scanner.take(b"#") {
        scanner.word();
        return scanner.length;
    }
    if !is_bit_number && scanner.peek(0) == b'.' && scanner.peek(1) != b'.' {
        scanner.length += 1;
    }
    scanner.word();
    if text[..scanner.length].ends_with(['e', 'E']) {
        scanner.fields(b"+-", 1);
    }
    scanner.length
}

/// After `prefix#`; nothing if this is no time literal.
pub fn time_body(prefix: &str, text: &str) -> Option<usize> {
    let mut scanner = Scanner::new(text);
    let kind = time_prefix(prefix).map(|(kind, _)| kind);
    let signed = scanner.take_before_digit(b"+-");
    let numeric = scanner.peek(0).is_ascii_digit();
    scanner.word();
    match kind {
        // `T#Red` may be a value of a user's type `T`.
        _ if !numeric && prefix.len() <= 2 && scanner.length > 0 => return None,
        Some(TimeKind::Duration) => scanner.fields(b".", 7),
        Some(TimeKind::Date) => scanner.fields(b"-/.", 2),
        Some(TimeKind::DateAndTime) => scanner.fields(b"-", 3),
        Some(TimeKind::TimeOfDay) => {}
        // Only a misspelt prefix stands before `12:30`.
        None if numeric && !signed && scanner.peek(0) == b':' && scanner.peek(1).is_ascii_digit() => {}
        None => return None,
    }
    if !matches!(kind, Some(TimeKind::Duration | TimeKind::Date)) {
        scanner.fields(b":", 2);
        scanner.fields(b".", 1);
    }
    Some(scanner.length)
}

/// After `%`. In `d.%B3.7` the `.7` is a further part, and not more of an address.
pub fn address_tail(text: &str, is_part: bool) -> usize {
    let mut scanner = Scanner::new(text);
    if !scanner.peek(0).is_ascii_alphabetic() {
        return 0;
    }
    scanner.word();
    if !is_part {
        if scanner.bytes[scanner.length - 1].is_ascii_alphabetic() {
            scanner.take(b"*");
        }
        scanner.fields(b".", usize::MAX);
    }
    scanner.length
}

/// After the opening quote; nothing if the line ends first.
pub fn string_tail(text: &str, quote: u8) -> Option<usize> {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().take_while(|&(_, byte)| byte != b'\n') {
        if byte == quote && !escaped {
            return Some(at + 1);
        }
        escaped = byte == b'$' && !escaped;
    }
    None
}

/// The rest of the line, unless declarations or a closing keyword seem to follow a `;` on it.
pub fn unclosed_string_tail(text: &str) -> usize {
    let line = text.split('\n').next().unwrap_or_default();
    let is_code = |rest: &str| !rest.contains(['\'', '"']) && (rest.contains(':') || rest.contains('_'));
    match line.split_once(';') {
        Some((string, rest)) if is_code(rest) => string.len(),
        _ => line.len(),
    }
}

pub fn is_curly_quote(character: char) -> bool {
    matches!(character, '\u{2018}'..='\u{201f}' | '«' | '»' | '´' | '`')
}

/// After a backtick: a name, which may be a keyword, and the closing backtick.
pub fn quoted_name_tail(text: &str) -> Option<usize> {
    let mut scanner = Scanner::new(text);
    scanner.word();
    (scanner.length > 0 && !text.as_bytes()[0].is_ascii_digit() && scanner.take(b"`"))
        .then_some(scanner.length)
}

/// Up to and with the next quote of any kind, or up to the statement's end.
pub fn curly_string_tail(text: &str) -> usize {
    let is_quote = |character| is_curly_quote(character) || character == '\'' || character == '"';
    match text.char_indices().find(|&(_, character)| is_quote(character) || character == '\n') {
        Some((at, quote)) if quote != '\n' => at + quote.len_utf8(),
        _ => text.find([';', '\n']).unwrap_or(text.len()),
    }
}
