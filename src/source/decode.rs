//! From a file's bytes, as people save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const CONTROL_Z: char = '\u{1a}';

/// Decodes UTF-8, UTF-16 or Windows-1252. Every line of the result ends with `\n` alone.
///
/// This never fails: the parser recognises what is not source text at all.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => marked_utf8(&bytes[mark..]),
        Some((encoding, mark)) => utf16(encoding, &bytes[mark..]),
        None => match (unmarked_utf16(bytes), str::from_utf8(bytes)) {
            (Some(encoding), _) => utf16(encoding, bytes),
            (None, Ok(text)) => text.to_owned(),
            (None, Err(_)) => decode_as(WINDOWS_1252, bytes),
        },
    };
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(before) = text.trim_end_matches('\n').strip_suffix(CONTROL_Z) {
        text.truncate(before.trim_end_matches(CONTROL_Z).len());
    }
    text
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> String {
    encoding.decode_without_bom_handling(bytes).0.into_owned()
}

/// Bytes that break the mark's promise were pasted in from a Windows-1252 file.
fn marked_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&decode_as(WINDOWS_1252, chunk.invalid()));
    }
    text
}

fn utf16(encoding: &'static Encoding, bytes: &[u8]) -> String {
    match bytes {
        // DOS tools append their Ctrl-Z as a single byte, whatever the encoding.
        [whole @ .., 0x1a] if whole.len() % 2 == 0 => decode_as(encoding, whole),
        _ => decode_as(encoding, bytes),
    }
}

/// Source text is mostly ASCII, so in UTF-16 every other byte is zero.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = || bytes.chunks_exact(2).take(2048);
    let mostly_ascii = |high: usize| {
        2 * units().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > units().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(high, encoding)| mostly_ascii(high).then_some(encoding))
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "s := 'Grüße €';\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes), TEXT);
                assert_eq!(decode(&[bytes, b"\x1a"].concat()), TEXT);
            }
        }
        assert_eq!(decode(b"s := 'Gr\xfc\xdfe \x80';\n"), TEXT);
        assert_eq!(decode(b"\xef\xbb\xbfs := 'Gr\xc3\xbc\xdfe \x80';\n"), TEXT);
    }

    #[test]
    fn every_line_ending_becomes_a_line_feed() {
        assert_eq!(decode(b"a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd");
    }

    #[test]
    fn only_a_final_control_z_is_dropped() {
        assert_eq!(decode(b"a\x1ab\r\n\x1a\r\n"), "a\x1ab\n");
        assert_eq!(decode(b""), "");
    }
}
