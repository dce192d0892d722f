//! From text to a syntax tree.
//!
//! The lexer makes small tokens, and the grammar makes the tree in one pass, reporting mistakes and
//! recovering as it goes. Only a file with errors pays for guesses about what its author meant.

pub mod ast;
mod display;
mod foreign;
mod grammar;
mod lexer;
mod literal;
mod lookahead;
mod parallel;
mod repair;
mod spelling;
#[cfg(test)]
mod tests;
mod token;
mod visit;

use rustc_hash::FxHashSet;

use crate::diagnostics::{Diagnostic, SyntaxProblem};
use crate::source::{Defines, FileId, Name, SourceFile, Span};
use grammar::Source;
pub use lexer::{Lexed, lex, lex_with};
pub use spelling::Spelling;
pub use token::{Kind, Token};

const DEEPEST_NESTING: usize = 256;
/// Each pass stops recording here, so that garbage cannot fill the memory with messages.
const MOST_DIAGNOSTICS: usize = 10_000;

/// Parses a source with its defines. The tree holds all that could be understood, also after errors.
pub fn parse_source(id: FileId, file: &SourceFile) -> (ast::Module, Vec<Diagnostic>) {
    if file.is_code { parse_with(id, &file.text, &file.defines) } else { Default::default() }
}

/// Parses a file's decoded text, with nothing defined.
pub fn parse(file: FileId, text: &str) -> (ast::Module, Vec<Diagnostic>) {
    parse_with(file, text, &Defines::default())
}

fn parse_with(file: FileId, text: &str, defines: &Defines) -> (ast::Module, Vec<Diagnostic>) {
    if let Some((at, problem)) = foreign::by_start(text) {
        return refuse(file, text, at, problem);
    }
    let lexer::Lexed { mut tokens, attributes, mut diagnostics, cut_short, old_spellings, .. } =
        lexer::lex_with(file, text, defines);
    let source =
        Source { file, text, tokens: &[], attributes: &attributes, is_cut_short: cut_short.is_some() };
    let (mut module, mut problems) = parallel::parse(Source { tokens: &tokens, ..source });

    if !problems.is_empty() {
        if let Some((at, problem)) = foreign::by_tokens(text, &tokens) {
            return refuse(file, text, at, problem);
        }
        let kinds = |tokens: &[token::Token]| tokens.iter().map(|token| token.kind).collect::<Vec<_>>();
        let before = kinds(&tokens);
        diagnostics.extend(repair::repair(file, text, &mut tokens));
        if kinds(&tokens) != before {
            drop(module);
            (module, problems) = grammar::parse(Source { tokens: &tokens, ..source });
        }
    }
    if let Some(start) = cut_short {
        module.lost_names.extend(words(&text[start..]));
    }
    (module.old_spellings, module.attributes) = (old_spellings, attributes);
    module.reads_eno =
        tokens.windows(2).any(|pair| [pair[0].kind, pair[1].kind] == [token::Kind::Dot, token::Kind::Eno]);
    diagnostics.append(&mut problems);
    // An error says all that a warning about the same place would.
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, !diagnostic.is_error()));
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span.start);
    (module, diagnostics)
}

/// Other files may use what this one would have declared.
fn refuse(file: FileId, text: &str, at: usize, problem: SyntaxProblem) -> (ast::Module, Vec<Diagnostic>) {
    let span = Span { file, start: at as u32, end: at as u32 };
    (ast::Module { lost_names: words(text), ..ast::Module::default() }, vec![Diagnostic::new(span, problem)])
}

fn words(text: &str) -> Vec<Name> {
    let mut seen = FxHashSet::default();
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty() && seen.insert(*word))
        .take(100_000)
        .map(Name::new)
        .collect()
}
