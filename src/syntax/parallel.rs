//! Parses a large file in pieces, on every core, with the result that one pass would give.

use std::ops::Range;

use rayon::prelude::*;

use super::ast::Module;
use super::grammar::{self, Source};
use super::token::{Kind, Token};
use crate::diagnostics::Diagnostic;

/// Enough tokens that building a parser for them costs nothing to speak of.
const PIECE: usize = 30_000;

pub fn parse(source: Source<'_>) -> (Module, Vec<Diagnostic>) {
    let pieces = pieces(source.tokens);
    if pieces.len() > 1 && !source.is_cut_short {
        let clean = |piece: Range<usize>| {
            let start = source.tokens[..piece.start].last().map_or(0, |before| before.end);
            let earlier = source.attributes.partition_point(|attribute| attribute.span.start < start);
            let (tokens, attributes) = (&source.tokens[piece], &source.attributes[earlier..]);
            let (module, diagnostics) = grammar::parse(Source { tokens, attributes, ..source });
            diagnostics.is_empty().then_some(module)
        };
        // Recovery may cross from one piece into the next, so errors call for a single pass.
        if let Some(modules) = pieces.into_par_iter().map(clean).collect::<Option<Vec<_>>>() {
            let mut whole = Module::default();
            for module in modules {
                whole.usings.extend(module.usings);
                whole.items.extend(module.items);
            }
            return (whole, Vec::new());
        }
    }
    grammar::parse(source)
}

/// Cuts between two units outside any namespace. Each later piece starts with a unit, so that
/// `ACTIONS` stay with the unit before them.
fn pieces(tokens: &[Token]) -> Vec<Range<usize>> {
    use Kind::*;
    let mut pieces = Vec::new();
    let (mut start, mut namespaces) = (0, 0_usize);
    for (position, pair) in tokens.windows(2).enumerate() {
        match (pair[0].kind, pair[1].kind) {
            (Namespace, next) if next.is_name() => namespaces += 1,
            (EndNamespace, _) => namespaces = namespaces.saturating_sub(1),
            (EndFunction | EndFunctionBlock | EndProgram, Function | FunctionBlock | Program)
                if namespaces == 0 && position - start >= PIECE =>
            {
                pieces.push(start..position + 1);
                start = position + 1;
            }
            _ => {}
        }
    }
    pieces.push(start..tokens.len());
    pieces
}
