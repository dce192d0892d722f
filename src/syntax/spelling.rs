//! A file as the compiler reads it: with no comments, spacing, letter case or inactive branches.

use super::lexer;
use crate::source::{FileId, SourceFile, Span};

/// The tokens and attributes of one file, each in the one spelling that stands for all of its own.
pub struct Spelling(Vec<(u32, String)>);

impl Spelling {
    pub fn of(file: FileId, source: &SourceFile) -> Self {
        let text = &source.text;
        let lexed = lexer::lex_with(file, text, &source.defines);
        let tokens = lexed.tokens.iter().map(|token| {
            // Letter case counts only between quotes.
            let written = token.text(text);
            let (head, quoted) = written.split_at(written.find(['\'', '"']).unwrap_or(written.len()));
            (token.start, head.to_ascii_uppercase() + quoted)
        });
        let attributes = lexed.attributes.iter().map(|attribute| {
            let value = attribute.value.as_deref().unwrap_or_default();
            (attribute.span.start, format!("{{{} {value}}}", attribute.name.upper()))
        });
        let mut words: Vec<_> = tokens.chain(attributes).collect();
        words.sort_by_key(|&(start, _)| start);
        Self(words)
    }

    /// The words that start within the span.
    pub fn within(&self, span: Span) -> impl Iterator<Item = &str> {
        let first = self.0.partition_point(|&(start, _)| start < span.start);
        self.0[first..].iter().take_while(move |&&(start, _)| start < span.end).map(|(_, word)| word.as_str())
    }
}
