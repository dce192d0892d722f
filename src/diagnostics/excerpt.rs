//! The source lines that one diagnostic quotes, made fit for a terminal.

use std::collections::BTreeMap;
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::source::{FileId, SourceFile, Sources, Span};

/// A line with more bytes than this is quoted only around its marks.
const LONG_LINE: usize = 240;
/// How many bytes of a long line are kept on each side of a mark.
const CONTEXT: usize = 50;

/// Replaces what a terminal would obey rather than show.
pub(super) fn printable(character: char) -> char {
    match character {
        '\t' => '\t',
        '\r' => ' ',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

pub(super) struct Excerpt<'a> {
    sources: &'a Sources,
    text: String,
    /// Where each quoted line of a file lies in `text`.
    lines: BTreeMap<(FileId, usize), Range<usize>>,
    /// Where each marked offset of a file lies in `text`.
    marks: BTreeMap<(FileId, usize), usize>,
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(sources: &'a Sources, spans: impl Iterator<Item = Span>) -> Self {
        let mut wanted: BTreeMap<(FileId, usize), Vec<usize>> = BTreeMap::new();
        for span in spans {
            let (line, range) = first_line(sources.file(span.file), span);
            wanted.entry((span.file, line)).or_default().extend([range.start, range.end]);
            // A gap of one line between two labels is shown.
            wanted.entry((span.file, line + 1)).or_default();
        }
        let mut excerpt =
            Self { sources, text: String::new(), lines: BTreeMap::new(), marks: BTreeMap::new() };
        for ((file, line), marks) in wanted {
            excerpt.quote(file, line, &marks);
        }
        excerpt
    }

    /// The part of the excerpt to underline: what lies on the span's first line.
    pub(super) fn range(&self, span: Span) -> Range<usize> {
        let (_, range) = first_line(self.sources.file(span.file), span);
        let mapped = |offset| self.marks.get(&(span.file, offset)).copied().unwrap_or_default();
        mapped(range.start)..mapped(range.end)
    }

    fn quote(&mut self, id: FileId, line: usize, marks: &[usize]) {
        let file = self.sources.file(id);
        let range = line_range(file, line);
        let start = self.text.len();
        let mut eliding = false;
        for (offset, character) in file.text[range.clone()].char_indices().chain([(range.len(), '\n')]) {
            let offset = range.start + offset;
            if marks.contains(&offset) {
                self.marks.insert((id, offset), self.text.len());
            }
            let kept = range.len() <= LONG_LINE || marks.iter().any(|mark| mark.abs_diff(offset) <= CONTEXT);
            if character == '\n' {
                self.text.push('\n');
            } else if kept {
                self.text.push(printable(character));
            } else if !eliding {
                self.text.push('…');
            }
            eliding = !kept;
        }
        self.lines.insert((id, line), start..self.text.len());
    }
}

/// Without the line feed; empty past the last line.
fn line_range(file: &SourceFile, line: usize) -> Range<usize> {
    let starts = file.line_starts();
    let start = starts.get(line).map_or(file.text.len(), |&start| start as usize);
    start..starts.get(line + 1).map_or(file.text.len(), |&next| next as usize - 1)
}

fn first_line(file: &SourceFile, span: Span) -> (usize, Range<usize>) {
    let line = file.line_starts().partition_point(|&start| start <= span.start) - 1;
    let end = line_range(file, line).end;
    (line, end.min(span.start as usize)..end.min(span.end.max(span.start) as usize))
}

impl<'a> Files<'a> for Excerpt<'_> {
    type FileId = FileId;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<String, Error> {
        Ok(self.sources.file(id).name.chars().map(printable).collect())
    }

    fn source(&'a self, _: FileId) -> Result<&'a str, Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, _: FileId, offset: usize) -> Result<usize, Error> {
        let found = self.lines.iter().find(|(_, range)| range.contains(&offset));
        found.map(|(&(_, line), _)| line).ok_or(Error::IndexTooLarge { given: offset, max: self.text.len() })
    }

    fn line_range(&'a self, id: FileId, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.lines.get(&(id, line)).cloned().unwrap_or_default())
    }

    fn column_number(&'a self, id: FileId, _: usize, offset: usize) -> Result<usize, Error> {
        let original = self.marks.iter().find(|&(_, &mapped)| mapped == offset);
        Ok(original.map_or(1, |(&(_, at), _)| self.sources.file(id).position(at as u32).column as usize))
    }
}
