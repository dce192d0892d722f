//! The string functions, on Rust's strings. Positions count characters from 1.

/// The characters before position `start`, those from there until `end`, and the rest.
fn split(text: &str, start: i128, end: i128) -> (&str, &str, &str) {
    let offset = |position: i128| {
        let skipped = usize::try_from((position - 1).max(0)).unwrap_or(usize::MAX);
        text.char_indices().nth(skipped).map_or(text.len(), |(offset, _)| offset)
    };
    let (start, end) = (offset(start), offset(end.max(start)));
    (&text[..start], &text[start..end], &text[end..])
}

pub fn len(text: &str) -> i128 {
    text.chars().count() as i128
}

pub fn mid(text: &str, length: i128, position: i128) -> String {
    split(text, position, position + length).1.to_owned()
}

pub fn left(text: &str, length: i128) -> String {
    mid(text, length, 1)
}

pub fn right(text: &str, length: i128) -> String {
    mid(text, length, len(text) - length + 1)
}

pub fn replace(text: &str, new: &str, length: i128, position: i128) -> String {
    let (before, _, after) = split(text, position, position + length);
    [before, new, after].concat()
}

pub fn delete(text: &str, length: i128, position: i128) -> String {
    replace(text, "", length, position)
}

pub fn insert(text: &str, new: &str, after: i128) -> String {
    replace(text, new, 0, after + 1)
}

/// An empty string is found nowhere.
pub fn find(text: &str, wanted: &str) -> i128 {
    text.find(wanted).filter(|_| !wanted.is_empty()).map_or(0, |offset| len(&text[..offset]) + 1)
}

/// The whole characters that fit in `capacity` bytes, or 16-bit units if `wide`.
pub fn cut(text: &str, wide: bool, capacity: usize) -> String {
    let mut used = 0;
    let fits = |character: &char| {
        used += if wide { character.len_utf16() } else { character.len_utf8() };
        used <= capacity
    };
    text.chars().take_while(fits).collect()
}

/// Up to `longest` characters of every encoded length, from an alphabet so small that searches succeed.
pub fn random(random: &mut fastrand::Rng, longest: usize) -> String {
    const ALPHABET: [char; 10] = ['a', 'a', 'b', 'b', 'Z', '7', 'é', 'Ж', '€', '😀'];
    (0..random.usize(..=longest)).map(|_| ALPHABET[random.usize(..ALPHABET.len())]).collect()
}
