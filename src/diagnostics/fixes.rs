//! The pieces of advice that an editor can carry out.

use super::Diagnostic;
use super::advice::{CONVERT, CONVERT_IF_MEANT};
use super::phrases::DID_YOU_MEAN;
use crate::source::{Sources, Span};

/// Text to write in place of a span.
pub struct Fix {
    pub title: String,
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    /// The edits that its help describes.
    pub fn fixes(&self, sources: &Sources) -> Vec<Fix> {
        self.wording.help.iter().filter_map(|help| self.fix(help, sources)).collect()
    }

    fn fix(&self, help: &str, sources: &Sources) -> Option<Fix> {
        let quoted_after =
            |phrase: &str| Some(help.strip_prefix(phrase)?.split_once('`')?.1.rsplit_once('`')?.0);
        if let Some(name) = quoted_after(DID_YOU_MEAN) {
            let dot = if sources.text(self.span).starts_with('.') { "." } else { "" };
            return Some(Fix {
                title: format!("Change to `{name}`"),
                span: self.span,
                text: format!("{dot}{name}"),
            });
        }
        let call = quoted_after(CONVERT).or_else(|| quoted_after(CONVERT_IF_MEANT))?;
        let (function, operand) = call.strip_suffix(')')?.split_once('(')?;
        // The advice quotes the operand that it means, or the start of it.
        let is_operand = |span: &Span| match operand.strip_suffix('…') {
            Some(start) => sources.text(*span).starts_with(start),
            None => sources.text(*span) == operand,
        };
        let mut places = std::iter::once(self.span).chain(self.wording.related.iter().map(|(span, _)| *span));
        let span = places.find(is_operand).filter(|span| span.file == self.span.file)?;
        let text = format!("{function}({})", sources.text(span));
        Some(Fix { title: format!("Convert with `{function}`"), span, text })
    }
}
