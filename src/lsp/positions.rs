//! The protocol counts lines from 0 and columns in UTF-16 units. The compiler counts bytes.

use serde_json::{Value, json};

use crate::source::{SourceFile, Sources, Span};

pub fn range(sources: &Sources, span: Span) -> Value {
    let file = sources.file(span.file);
    json!({ "start": position(file, span.start), "end": position(file, span.end.max(span.start)) })
}

fn position(file: &SourceFile, offset: u32) -> Value {
    let line = file.line_starts().partition_point(|&start| start <= offset) - 1;
    let start = file.line_starts()[line];
    let before =
        file.text[start as usize..].char_indices().take_while(|&(at, _)| at < (offset - start) as usize);
    json!({ "line": line, "character": before.map(|(_, letter)| letter.len_utf16()).sum::<usize>() })
}

/// The offset of a position in text with any line endings. One past the end of a line or of the text is that end.
pub fn offset(text: &str, position: &Value) -> Option<usize> {
    let (line, column) = (position["line"].as_u64()?, position["character"].as_u64()?);
    let mut start = 0;
    for _ in 0..line {
        let Some(length) = text.as_bytes()[start..].iter().position(|byte| matches!(byte, b'\r' | b'\n'))
        else {
            return Some(text.len());
        };
        start += length + if text[start + length..].starts_with("\r\n") { 2 } else { 1 };
    }
    let mut units = 0;
    let end = text[start..].find(|letter: char| {
        units += letter.len_utf16() as u64;
        units > column || matches!(letter, '\r' | '\n')
    });
    Some(end.map_or(text.len(), |end| start + end))
}
