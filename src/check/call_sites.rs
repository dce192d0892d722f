//! A built-in library's input `CALL_SITE` says where its caller stands, as one number.

use crate::source::{FileId, Sources, Span};

/// The input's name, in capitals.
pub(super) const PARAMETER: &str = "CALL_SITE";

pub(super) fn number_of(site: Span) -> u64 {
    u64::from(site.file.0) << 32 | u64::from(site.start)
}

/// The place that a program's number stands for, if it is one.
pub fn call_site(sources: &Sources, number: u64) -> Option<Span> {
    let (file, start) = (FileId((number >> 32) as u32), number as u32);
    let (_, source) = sources.iter().nth(file.0 as usize)?;
    (number != 0 && start as usize <= source.text.len()).then_some(Span { file, start, end: start })
}
