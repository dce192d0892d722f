//! From edited text back to bytes in the form of the file that it came from.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::decode::{decode, unmarked_utf16};

/// `text` with the encoding and the byte-order mark of `original`, each line ending as that line did there.
///
/// There is no result if `original` itself would not come back whole, as when it mixes two encodings.
pub fn encode_like(original: &[u8], text: &str) -> Option<Vec<u8>> {
    let (encoding, mark) = Encoding::for_bom(original).unwrap_or_else(|| {
        let one_byte = if str::from_utf8(original).is_ok() { UTF_8 } else { WINDOWS_1252 };
        (unmarked_utf16(original).unwrap_or(one_byte), 0)
    });
    let is_wide = encoding == UTF_16LE || encoding == UTF_16BE;
    let odd_byte = usize::from(is_wide && original.len() % 2 == 1 && original.ends_with(b"\x1a"));
    let (body, last_byte) = original[mark..].split_at(original.len() - mark - odd_byte);
    let raw = encoding.decode_without_bom_handling(body).0;
    // A final Ctrl-Z, which decoding drops.
    let before_tail = raw.trim_end_matches(['\r', '\n']).strip_suffix('\x1a');
    let (raw, tail) = raw.split_at(before_tail.map_or(raw.len(), |text| text.trim_end_matches('\x1a').len()));
    let endings = line_endings(raw);

    let encode = |text: &str| {
        let mut endings = endings.iter().copied().chain(std::iter::repeat(*endings.last().unwrap_or(&"\n")));
        let lines = text.split_inclusive('\n').flat_map(|line| match line.strip_suffix('\n') {
            Some(line) => [line, endings.next().unwrap_or_default()],
            None => [line, ""],
        });
        let whole: String = lines.chain([tail]).collect();
        let bytes: Vec<u8> = match encoding {
            _ if encoding == UTF_16LE => whole.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ if encoding == UTF_16BE => whole.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => encoding.encode(&whole).0.into_owned(),
        };
        [&original[..mark], &bytes, last_byte].concat()
    };
    let encoded = encode(text);
    (encode(&decode(original)) == original && decode(&encoded) == text).then_some(encoded)
}

fn line_endings(mut text: &str) -> Vec<&'static str> {
    let mut endings = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let ending = ["\r\n", "\r"].into_iter().find(|each| text[at..].starts_with(each)).unwrap_or("\n");
        endings.push(ending);
        text = &text[at + ending.len()..];
    }
    endings
}
