//! What an editor asks about a program, answered from the checker's definitions and index.
//!
//! Everything here is a plain function of a [`Snapshot`] and a place; `lsp` speaks the protocol.

mod completion;
mod context;
mod hover;
mod navigation;
mod outline;
mod rename;
mod signature;
#[cfg(test)]
mod tests;

use crate::check::{Analysis, Def, Definitions};
use crate::source::{FileId, Name, Sources, Span};
use crate::syntax::ast::Module;
use crate::types::Types;
pub use completion::Completion;
pub use outline::{Symbol, SymbolKind};

/// A program as it was checked, with or without errors.
#[derive(Clone, Copy)]
pub struct Snapshot<'s, 'a> {
    pub analysis: &'s Analysis<'a>,
    /// One for each file.
    pub modules: &'a [Module],
}

/// The place of the editor's cursor.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub file: FileId,
    /// At a character's boundary in the file's text.
    pub offset: u32,
}

impl<'s, 'a> Snapshot<'s, 'a> {
    /// The files that were checked.
    pub fn sources(self) -> &'a Sources {
        self.analysis.definitions.sources()
    }

    fn defs(self) -> &'s Definitions<'a> {
        &self.analysis.definitions
    }

    fn types(self) -> &'s Types {
        &self.analysis.program.types
    }

    /// The name that the cursor is in or just after, and what it means.
    fn meaning_at(self, Cursor { file, offset }: Cursor) -> Option<(Span, Def)> {
        let point = Span { file, start: offset, end: offset };
        let around = self.analysis.index.meanings().iter().filter(|(span, _)| span.contains(point));
        let &(span, def) = around.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))?;
        Some((self.last_word(span), def))
    }

    /// The index has `.speed` and `cpu.task` whole, where only the last name is meant.
    fn last_word(self, span: Span) -> Span {
        let text = self.sources().text(span);
        let start = text.rfind(['.', ' ', '\t', '\n']).filter(|_| !text.ends_with(['`', '\'', '"']));
        Span { start: span.start + start.map_or(0, |at| at as u32 + 1), ..span }
    }

    fn name_at(self, span: Span) -> Name {
        Name::new(self.sources().text(self.last_word(span)).trim_matches('`'))
    }

    /// Source text on one line, cut if it is long.
    fn excerpt(self, span: Span) -> String {
        const LONGEST: usize = 120;
        let lines: Vec<_> = self.sources().text(span).lines().take(LONGEST).map(str::trim).collect();
        let text = lines.join(" ");
        match text.char_indices().nth(LONGEST) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text,
        }
    }
}
