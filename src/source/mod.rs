//! Source files, places in them, and names.

mod decode;
mod name;

use std::path::{Component, Path};

pub use decode::decode;
pub use name::Name;

/// Indexes the sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// Whether `inner` lies within it.
    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

/// Where a file's code is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Here.
    Source,
    /// Elsewhere: only its declarations are read (`-i`).
    Included,
    /// Here, as far as it is used: the standard library.
    Library,
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// One file's name and decoded text.
pub struct SourceFile {
    /// The path as the user gave it.
    pub name: String,
    /// Decoded text, in which every line ends with `\n` alone.
    pub text: String,
    pub origin: Origin,
    /// It is a part of the library that only the `codesys` dialect has.
    pub is_vendor_library: bool,
    /// What its globals are called as a list, as in `GVL.speed`.
    pub list_name: Option<Name>,
    line_starts: Vec<u32>,
    is_ascii: bool,
}

impl SourceFile {
    /// The offset at which each line starts.
    pub fn line_starts(&self) -> &[u32] {
        &self.line_starts
    }

    /// The line and the column of an offset.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.line_starts[line - 1];
        let before = match self.text.get(start as usize..offset as usize) {
            Some(text) if !self.is_ascii => text.chars().count() as u32,
            _ => offset - start,
        };
        Position { line: line as u32, column: before + 1 }
    }
}

/// Every file of a compilation, the library's first.
#[derive(Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a file.
    pub fn add(&mut self, name: String, text: String, origin: Origin) -> FileId {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_breaks).collect();
        let is_ascii = text.is_ascii();
        let stem = name.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or_default();
        let is_name =
            !stem.is_empty() && stem.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let list_name = is_name.then(|| Name::new(stem));
        self.files.push(SourceFile {
            name,
            text,
            origin,
            is_vendor_library: false,
            list_name,
            line_starts,
            is_ascii,
        });
        FileId(self.files.len() as u32 - 1)
    }

    /// Adds a file of the standard library.
    pub fn add_library(&mut self, name: &str, text: &str, is_vendors: bool) {
        let id = self.add(format!("<library>/{name}"), text.to_owned(), Origin::Library);
        self.files[id.0 as usize].is_vendor_library = is_vendors;
    }

    /// The first source's path, spelled so that bytes sort as the files of a folder are read.
    pub fn sort_key(&self) -> String {
        let first = self.files.iter().find(|file| file.origin == Origin::Source);
        let parts = Path::new(first.map_or("", |file| &file.name))
            .components()
            .filter(|part| *part != Component::CurDir);
        parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("\u{1}")
    }

    /// The file with this id.
    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// The files, in the order in which they were added.
    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The text that a span covers.
    pub fn text(&self, span: Span) -> &str {
        let text = &self.file(span.file).text;
        text.get(span.start as usize..span.end as usize).unwrap_or("")
    }

    /// The line and the column at which a span starts.
    pub fn position(&self, span: Span) -> Position {
        self.file(span.file).position(span.start)
    }
}
