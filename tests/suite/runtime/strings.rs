//! The string functions, against Rust's own UTF-8 and UTF-16.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::calls::{Calls, hex, number, samples};

/// Each character's code, and its length in units.
fn characters(text: &[u8], width: usize) -> Vec<(u32, usize)> {
    if width == 2 {
        let decoded = char::decode_utf16(units(text, 2));
        let lone = |error: std::char::DecodeUtf16Error| (error.unpaired_surrogate().into(), 1);
        return decoded.map(|each| each.map_or_else(lone, |c| (c.into(), c.len_utf16()))).collect();
    }
    let chunks = text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|c| (c.into(), c.len_utf8()));
        valid.chain(chunk.invalid().iter().map(|&byte| (byte.into(), 1)))
    });
    chunks.collect()
}

fn units(text: &[u8], width: usize) -> Vec<u16> {
    text.chunks(width)
        .map(|unit| unit.iter().rev().fold(0, |all, &byte| all << 8 | u16::from(byte)))
        .collect()
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Where characters start and end, in units.
fn boundaries(text: &[u8], width: usize) -> Vec<usize> {
    let ends = characters(text, width).into_iter().scan(0, |end, (_, length)| {
        *end += length;
        Some(*end)
    });
    [0].into_iter().chain(ends).collect()
}

/// Often all ASCII, else with long characters and broken ones; from few letters, so that searches hit.
fn text(width: usize) -> impl Strategy<Value = Vec<u8>> + Clone {
    let encode = move |text: &str| if width == 1 { text.as_bytes().to_vec() } else { utf16(text) };
    let plain = select(["a", "a", "b", ";", "\x01", "\x7F"].map(encode).to_vec());
    let long = select(["é", "Ā", "€", "한", "\u{FFFF}", "😀", "\u{10FFFF}"].map(encode).to_vec());
    let broken: &[&[u8]] = match width {
        1 => &[
            b"\xC3",
            b"\xA9",
            b"\xF0\x9F",
            b"\x98\x80",
            b"\xC0\x80",
            b"\xE0\x9F\x80",
            b"\xED\xA0\x80",
            b"\xF4\x90\x80\x80",
        ],
        _ => &[b"\x3D\xD8", b"\x00\xDE"],
    };
    let any = prop_oneof![6 => plain.clone(), 2 => long, 1 => select(broken).prop_map(<[u8]>::to_vec)];
    let run = prop::collection::vec;
    prop_oneof![run(plain.clone().boxed(), 0..10), run(plain.boxed(), 0..70), run(any.boxed(), 0..30)]
        .prop_map(|pieces| pieces.concat())
}

/// The start and length of a part of `length` units.
fn part(length: usize, [start, size]: [Index; 2]) -> (usize, usize) {
    let start = start.index(length + 1);
    (start, size.index(length - start + 1))
}

fn expect_measures(calls: &mut Calls, width: usize, text: &[u8], skipped: Index) {
    let (decoded, ends) = (characters(text, width), boundaries(text, width));
    let skipped = skipped.index(ends.len() + 2);
    calls.expect("count", width, &[], &[text], number(decoded.len()));
    calls.expect("skip", width, &[skipped as i64], &[text], number(ends[skipped.min(decoded.len())]));
    if let Some((code, _)) = decoded.first() {
        calls.expect("first", width, &[], &[text], number(*code));
    }
    let length = text.len() / width;
    let terminated = [text, &vec![0; width], &vec![b'x'; skipped * width]].concat();
    calls.expect("length", width, &[], &[&terminated], number(length));
    calls.expect("length", width, &[], &[&[text, &vec![b'x'; width]].concat()], number(length));

    let codes = decoded.iter().map(|(code, _)| char::from_u32(*code).unwrap_or(char::REPLACEMENT_CHARACTER));
    let recoded: String = codes.collect();
    if width == 1 {
        calls.expect("recode", 1, &[], &[text], hex(&utf16(&recoded)));
    } else {
        calls.expect("recode", 2, &[], &[text], hex(recoded.as_bytes()));
        calls.expect("print", 2, &[], &[text], recoded);
    }
}

fn expect_comparisons(calls: &mut Calls, width: usize, a: &[u8], b: &[u8]) {
    let (a_units, b_units, ends) = (units(a, width), units(b, width), boundaries(a, width));
    calls.expect("equal", width, &[], &[a, b], number(a == b));
    calls.expect("compare", width, &[], &[a, b], number(a_units.cmp(&b_units) as i8));
    let matches = |at: usize| !b.is_empty() && a_units[at..].starts_with(&b_units);
    let position = |index: Option<usize>| number(index.map_or(0, |index| index + 1));
    calls.expect("find_unit", width, &[], &[a, b], position((0..a_units.len()).position(matches)));
    let whole = ends.iter().position(|&at| matches(at) && ends.contains(&(at + b_units.len())));
    calls.expect("find", width, &[], &[a, b], position(whole));
}

/// The length and the variable after `text` is stored in it.
fn stored(variable: &[u8], text: &[u8], width: usize) -> String {
    let fitting = boundaries(text, width).into_iter().rfind(|end| end * width < variable.len());
    let size = fitting.unwrap_or(0) * width;
    number(size / width) + &hex(&[&text[..size], &vec![0; width], &variable[size + width..]].concat())
}

fn expect_stores(calls: &mut Calls, width: usize, [a, b, c]: &[Vec<u8>; 3], own: [Index; 2]) {
    let variable = [a.as_slice(), &vec![b'v'; width]].concat();
    let (start, length) = part(variable.len() / width, own);
    let (own, place) = (&variable[start * width..][..length * width], [start as i64, length as i64]);
    let result = |pieces: &[&[u8]]| stored(&variable, &pieces.concat(), width);
    calls.expect("store", width, &[], &[&variable, b], result(&[b]));
    calls.expect("store_own", width, &place, &[&variable], result(&[own]));
    calls.expect("store_appended", width, &place, &[&variable, b], result(&[own, b]));
    // Split anywhere, even inside a character.
    let (head, tail) = b.split_at(start.min(b.len() / width) * width);
    for pieces in [&[][..], &[head, tail], &[head, &[], tail, c]] {
        let texts = [&[variable.as_slice()], pieces].concat();
        calls.expect("store_joined", width, &[], &texts, result(pieces));
    }
}

#[test]
fn string_functions_agree_with_rust() {
    let mut calls = Calls::default();
    for width in [1, 2] {
        let strategy = ([text(width), text(width), text(width)], any::<[Index; 2]>());
        for (texts, indexes) in samples(800, strategy) {
            let [a, b, _] = &texts;
            let (start, length) = part(a.len() / width, indexes);
            let inner = |length: usize| &a[start * width..][..length * width];
            let changed = [
                &a[..start * width],
                &vec![b'b'; length.min(1) * width],
                &a[(start + length.min(1)) * width..],
            ];
            expect_measures(&mut calls, width, a, indexes[0]);
            for other in [b, inner(length), inner(length.min(1)), inner(length.min(3)), &changed.concat()] {
                expect_comparisons(&mut calls, width, a, other);
            }
            expect_stores(&mut calls, width, &texts, indexes);
        }
    }
    for code in 0..=255 {
        let text = if code == 0 { String::new() } else { char::from(code).to_string() };
        calls.expect("encode", 1, &[code.into()], &[b""], hex(text.as_bytes()));
        calls.expect("encode", 2, &[code.into()], &[b""], hex(&utf16(&text)));
    }
    calls.expect("encode", 2, &[0xD83D], &[b""], "3dd8".into());
    calls.check();
}
