//! The formatter. It changes blanks and the case of keywords, and never moves code to another line.
//!
//! `roles` says what each token does, `indentation` and `spacing` place it, and `lines` aligns columns.

mod indentation;
mod lines;
mod roles;
mod spacing;
#[cfg(test)]
mod tests;

use crate::diagnostics::Diagnostic;
use crate::source::FileId;
use crate::syntax::{self, Lexed};

/// Why a text is left as it is.
#[derive(Debug)]
pub enum Refusal {
    SyntaxErrors(Vec<Diagnostic>),
    /// The result would not have had the same tokens and comments, which is a bug of ours.
    WouldChangeMeaning,
}

/// Formats a file's decoded text. The result has the same lines, and ends with a line break.
pub fn format(file: FileId, text: &str) -> Result<String, Refusal> {
    let (_, mut errors) = syntax::parse(file, text);
    errors.retain(Diagnostic::is_error);
    if !errors.is_empty() {
        return Err(Refusal::SyntaxErrors(errors));
    }
    let lexed = syntax::lex(file, text);
    let words = roles::assign(text, &lexed.tokens);
    let formatted = lines::render(lines::split(text, &words, &lexed.trivia));
    if contents(text, &lexed) != contents(&formatted, &syntax::lex(file, &formatted)) {
        return Err(Refusal::WouldChangeMeaning);
    }
    Ok(formatted)
}

/// All that formatting must keep: the tokens, but for the case of words, and then the comments.
fn contents(text: &str, lexed: &Lexed) -> Vec<String> {
    let tokens = lexed.tokens.iter().map(|token| match token.kind {
        kind if kind.is_name() || kind.is_reserved() => token.text(text).to_ascii_uppercase(),
        _ => token.text(text).to_owned(),
    });
    tokens.chain(lexed.trivia.iter().map(|range| text[range.clone()].trim_end().to_owned())).collect()
}
