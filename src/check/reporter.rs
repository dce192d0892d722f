//! Collecting diagnostics, and the proof that one was made.

use rustc_hash::FxHashSet;

use crate::diagnostics::Diagnostic;
use crate::source::{FileId, Name, Origin, Sources, Span};

/// Proof that a mistake was reported. Whatever depends on it fails without a word.
#[derive(Clone, Copy, Debug)]
pub struct Reported;

/// A result, or the proof that what stood in its way is reported.
pub type Checked<T> = Result<T, Reported>;

/// The values if all are sound. Unlike `collect` it runs every check, so that each can report.
pub fn all<T>(results: impl IntoIterator<Item = Checked<T>>) -> Checked<Vec<T>> {
    let mut failed = false;
    let values =
        results.into_iter().filter_map(|result| result.inspect_err(|_| failed = true).ok()).collect();
    if failed { Err(Reported) } else { Ok(values) }
}

/// The errors and warnings so far.
#[derive(Default)]
pub struct Reporter {
    diagnostics: Vec<Diagnostic>,
    unknown_names: FxHashSet<(Name, FileId, u32)>,
}

impl Reporter {
    /// Adds diagnostics.
    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    /// All so far, in the order in which they were found.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// How many of them are errors.
    pub fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|each| each.is_error()).count()
    }

    /// Whether this is the first time that the name is missed on this line of this file.
    pub fn is_new_unknown(&mut self, line: (Name, FileId, u32)) -> bool {
        self.unknown_names.insert(line)
    }

    /// Adds a related place to each diagnostic after the first `count`.
    pub fn relate_since(&mut self, count: usize, span: Span, label: &str) {
        self.diagnostics[count..]
            .iter_mut()
            .for_each(|each| each.wording.related.push((span, label.to_owned())));
    }

    /// Takes back the errors inside `span` that follow the first `count` diagnostics, and gives the first's text.
    pub fn withdraw_errors(&mut self, count: usize, span: Span) -> Option<String> {
        let is_inside = |each: &mut Diagnostic| each.is_error() && span.contains(each.span);
        let withdrawn: Vec<_> = self.diagnostics.extract_if(count.., is_inside).collect();
        withdrawn.into_iter().next().map(|first| first.wording.message)
    }

    /// The diagnostics as they are shown.
    pub fn finish(mut self, sources: &Sources) -> Vec<Diagnostic> {
        // A generic function is checked once for each instance, and a few expressions twice.
        let mut seen = FxHashSet::default();
        self.diagnostics.retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.code)));
        for diagnostic in &mut self.diagnostics {
            // Nobody can open the library's files.
            diagnostic.wording.related.retain(|(span, _)| sources.file(span.file).origin != Origin::Library);
        }
        self.diagnostics
    }
}
