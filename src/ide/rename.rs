//! Renaming. A rename is tried on a copy of the program, and refused if any name then means something else.

use super::{Cursor, Snapshot};
use crate::check;
use crate::diagnostics::Diagnostic;
use crate::source::{FileId, Origin, Span};
use crate::syntax;

impl Snapshot<'_, '_> {
    /// The name at the cursor, or why it cannot be renamed.
    pub fn prepare_rename(self, cursor: Cursor) -> Result<Span, String> {
        let (span, def) = self.meaning_at(cursor).ok_or("there is no name here that could be renamed")?;
        let declarations = self.declarations_like(span, def);
        let name = self.sources().text(span);
        if declarations.is_empty() || name.starts_with(['\'', '"']) {
            return Err(format!("`{name}` is not a name that the program declares"));
        }
        if declarations.iter().any(|&declared| self.defs().origin(declared) != Origin::Source) {
            return Err(format!("`{name}` is declared in the standard library or in an included file"));
        }
        Ok(span)
    }

    /// The places where `new_name` must be written, or why that would break the program.
    pub fn rename(self, cursor: Cursor, new_name: &str) -> Result<Vec<Span>, String> {
        let old = self.prepare_rename(cursor)?;
        let lexed = syntax::lex(FileId(0), new_name);
        let is_name = |token: syntax::Token| token.kind.is_name() && token.text(new_name) == new_name;
        if !lexed.diagnostics.is_empty() || !matches!(lexed.tokens[..], [only] if is_name(only)) {
            return Err(format!("`{new_name}` cannot be a name"));
        }
        self.require_all_uses_known(old)?;
        let places = self.references(cursor, true);

        let mut sources = self.sources().clone();
        for in_file in places.chunk_by(|a, b| a.file == b.file) {
            let file = sources.file_mut(in_file[0].file);
            let mut text = std::mem::take(&mut file.text);
            for place in in_file.iter().rev() {
                text.replace_range(place.start as usize..place.end as usize, new_name);
            }
            file.set_text(text);
        }
        let (modules, mistakes): (Vec<_>, Vec<_>) =
            sources.iter().map(|(id, file)| syntax::parse_source(id, file)).unzip();
        let analysis = check::check(&sources, &modules, self.defs().options());

        let moved = |span: Span| {
            let in_file = &places[places.partition_point(|place| place.file < span.file)..];
            let before =
                in_file.iter().take_while(|place| place.file == span.file && place.start < span.start);
            let growth = before.map(|place| new_name.len() as i64 - i64::from(place.end - place.start));
            (span.file, (i64::from(span.start) + growth.sum::<i64>()) as u32)
        };
        let start = |span: Span| (span.file, span.start);
        let was_there = |new: &Diagnostic| {
            self.analysis
                .diagnostics
                .iter()
                .any(|old| old.code == new.code && moved(old.span) == start(new.span))
        };
        let mut found = mistakes.iter().flatten().chain(&analysis.diagnostics);
        if let Some(error) = found.find(|each| each.is_error() && !was_there(each)) {
            return Err(format!("`{new_name}` would clash: {}", error.wording.message));
        }
        if self.bindings(moved) != (Snapshot { analysis: &analysis, modules: &modules }).bindings(start) {
            return Err(format!(
                "`{new_name}` would clash: it would hide another `{new_name}`, or be hidden by it"
            ));
        }
        Ok(places)
    }

    /// Each use with its declaration, as `locate` gives their places.
    fn bindings<P: Ord>(self, locate: impl Fn(Span) -> P) -> Vec<(P, Option<P>)> {
        let meanings = self.analysis.index.meanings().iter();
        let mut bindings: Vec<_> =
            meanings.map(|&(used, def)| (locate(used), self.declaration(used, def).map(&locate))).collect();
        bindings.sort_unstable();
        bindings.dedup();
        bindings
    }

    /// Code with an error may hold uses that the checker never reached.
    fn require_all_uses_known(self, old: Span) -> Result<(), String> {
        let (name, meanings) = (self.sources().text(old), self.analysis.index.meanings());
        let has_error =
            |id| self.analysis.diagnostics.iter().any(|each| each.is_error() && each.span.file == id);
        for (id, file) in self.sources().iter().filter(|&(id, _)| has_error(id)) {
            let is_known = |end| meanings.iter().any(|(span, _)| span.file == id && span.end == end);
            let missed = syntax::lex_with(id, &file.text, &file.defines).tokens.into_iter().find(|token| {
                token.kind.is_name()
                    && token.text(&file.text).eq_ignore_ascii_case(name)
                    && !is_known(token.end)
            });
            if let Some(token) = missed {
                let line = file.position(token.start).line;
                return Err(format!(
                    "an error hides what `{name}` means at {}:{line}; mend that first",
                    file.name
                ));
            }
        }
        Ok(())
    }
}
