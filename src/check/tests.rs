//! The index: what it holds for small programs, and that it leaves out no name of the lit programs.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::{Analysis, Checks, Def, Dialect, Options, check, library};
use crate::diagnostics::Diagnostic;
use crate::source::{FileId, Origin, Sources, Span};
use crate::syntax::{self, ast};
use crate::types::Target;

fn analysed<T>(
    text: &str,
    dialect: Dialect,
    look: impl FnOnce(&Sources, FileId, &ast::Module, Analysis) -> T,
) -> T {
    let mut sources = library();
    let file = sources.add("test.st".to_owned(), text.to_owned(), Origin::Source);
    let (modules, mistakes): (Vec<_>, Vec<_>) =
        sources.iter().map(|(id, file)| syntax::parse(id, &file.text)).unzip();
    let options = Options { target: Target::ALL[0], dialect, checks: Checks::DEFAULT, tests: false };
    let mut analysis = check(&sources, &modules, options);
    analysis.diagnostics.extend(mistakes.into_iter().flatten());
    look(&sources, file, &modules[file.0 as usize], analysis)
}

fn programs(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    let found = paths.flat_map(|path| if path.is_dir() { programs(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|each| each == "st")).collect()
}

/// Where each name of a tree starts. Its `Debug` form is the one walk that cannot miss a node.
fn names(module: &ast::Module) -> Vec<u32> {
    let tree = format!("{module:?}");
    let starts = ["Ident { name: ", "kind: Name("].into_iter().flat_map(|marker| tree.match_indices(marker));
    let start_of = |(at, _): (usize, &str)| {
        let after = tree[at..].split_once("start: ").expect("a span follows a name").1;
        after[..after.find(',').expect("an end follows")].parse().expect("an offset")
    };
    starts.map(start_of).collect()
}

#[test]
fn every_name_in_the_lit_programs_has_a_meaning() {
    let (mut missing, mut seen) = (Vec::new(), 0);
    for path in programs(&Path::new(env!("CARGO_MANIFEST_DIR")).join("lit-tests")) {
        let text = crate::source::decode(&std::fs::read(&path).expect("a program"));
        let dialect = if text.contains("codesys") { Dialect::Codesys } else { Dialect::Iec };
        analysed(&text, dialect, |sources, file, module, analysis| {
            // The others are about mistakes, or need a second file.
            if analysis.diagnostics.iter().any(Diagnostic::is_error) {
                return;
            }
            let meanings = analysis.index.meanings().iter().filter(|(span, _)| span.file == file);
            let known: FxHashSet<_> = meanings.map(|(span, _)| span.start).collect();
            for start in
                names(module).into_iter().inspect(|_| seen += 1).filter(|start| !known.contains(start))
            {
                let at = sources.position(Span { file, start, end: start });
                let rest = text[start as usize..].lines().next().unwrap_or_default();
                missing.push(format!("{}:{}: {rest}", path.display(), at.line));
            }
        });
    }
    assert!(seen > 5_000, "only {seen} names were found");
    assert!(missing.is_empty(), "{} names have no entry:\n{}", missing.len(), missing.join("\n"));
}

/// The types that the index has for each expression which reads `wanted`.
fn types_of(text: &str, wanted: &str) -> Vec<String> {
    analysed(text, Dialect::Iec, |sources, file, _, analysis| {
        let found = analysis
            .index
            .types()
            .iter()
            .filter(|(span, _)| span.file == file && sources.text(*span) == wanted);
        let mut types: Vec<_> = found.map(|&(_, ty)| analysis.program.types.show(ty)).collect();
        types.dedup();
        types
    })
}

#[test]
fn the_sound_parts_of_a_broken_expression_have_types() {
    let text = "FUNCTION main VAR a : INT; r : REAL; END_VAR r := nowhere(a + a) * (r / 2.0); END_FUNCTION";
    assert_eq!(types_of(text, "a + a"), ["INT"]);
    assert_eq!(types_of(text, "r / 2.0"), ["REAL"]);
}

#[test]
fn a_generic_body_has_a_type_for_each_instance() {
    let text = "FUNCTION twice<T : ANY_NUM> : T VAR_INPUT x : T; END_VAR twice := x + x; END_FUNCTION
        FUNCTION main twice(INT#1); twice(LREAL#1.0); END_FUNCTION";
    let types = types_of(text, "x + x");
    assert!(types.contains(&"INT".to_owned()) && types.contains(&"LREAL".to_owned()), "{types:?}");
}

#[test]
fn a_named_argument_and_a_member_in_a_value_mean_their_declarations() {
    let text = "FUNCTION_BLOCK Valve VAR_INPUT open : BOOL; END_VAR END_FUNCTION_BLOCK
        FUNCTION main VAR v : Valve := (OPEN := TRUE); END_VAR v(Open := FALSE); END_FUNCTION";
    analysed(text, Dialect::Iec, |sources, file, _, analysis| {
        for spelling in ["open", "OPEN", "Open"] {
            let mut meanings = analysis.index.meanings().iter();
            let found = meanings.find(|(span, _)| span.file == file && sources.text(*span) == spelling);
            let Some(&(_, Def::Variable(variable))) = found else { panic!("`{spelling}` means {found:?}") };
            assert_eq!(sources.text(analysis.definitions[variable].ident.span), "open");
        }
    });
}
