//! Source files, places in them, and names.

mod decode;
mod encode;
mod name;
mod project;

use std::path::{Component, Path};
use std::sync::Arc;

pub use decode::decode;
pub use encode::encode_like;
pub use name::Name;
pub use project::{Defines, Project, ProjectId, ProjectKind, Reference};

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
#[derive(Clone)]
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
    /// The TwinCAT project or library that it is an object of.
    pub project: Option<ProjectId>,
    pub defines: Arc<Defines>,
    /// Otherwise it is XML, which is here only for messages to quote.
    pub is_code: bool,
    line_starts: Vec<u32>,
    is_ascii: bool,
}

impl SourceFile {
    /// Replaces the text.
    pub fn set_text(&mut self, text: String) {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        self.line_starts = std::iter::once(0).chain(after_breaks).collect();
        (self.is_ascii, self.text) = (text.is_ascii(), text);
    }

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
#[derive(Clone, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
    projects: Vec<Project>,
}

impl Sources {
    /// Adds a file.
    pub fn add(&mut self, name: String, text: String, origin: Origin) -> FileId {
        let stem = name.rsplit('/').next().and_then(|file| file.split('.').next()).unwrap_or_default();
        let is_name =
            !stem.is_empty() && stem.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let list_name = is_name.then(|| Name::new(stem));
        let mut file = SourceFile {
            name,
            text: String::new(),
            origin,
            is_vendor_library: false,
            list_name,
            project: None,
            defines: Arc::default(),
            is_code: true,
            line_starts: Vec::new(),
            is_ascii: true,
        };
        file.set_text(text);
        self.files.push(file);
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

    /// The file with this id, to say more about it than `add` does.
    pub fn file_mut(&mut self, id: FileId) -> &mut SourceFile {
        &mut self.files[id.0 as usize]
    }

    /// Adds a project, to which files can then belong.
    pub fn add_project(&mut self, project: Project) -> ProjectId {
        self.projects.push(project);
        ProjectId(self.projects.len() - 1)
    }

    /// The project with this id.
    pub fn project(&self, id: ProjectId) -> &Project {
        &self.projects[id.0]
    }

    /// The project with this id, while its references are being resolved.
    pub fn project_mut(&mut self, id: ProjectId) -> &mut Project {
        &mut self.projects[id.0]
    }

    /// The projects, in the order in which they were added.
    pub fn projects(&self) -> impl Iterator<Item = (ProjectId, &Project)> {
        (0..).map(ProjectId).zip(&self.projects)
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
