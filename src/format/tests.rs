use std::path::{Path, PathBuf};

use super::{Refusal, format};
use crate::source::{self, FileId};
use crate::syntax;
use crate::types::TypeId;

#[test]
fn the_style() {
    let formatted = format(FileId(0), include_str!("untidy.txt")).expect("it parses");
    insta::assert_snapshot!(formatted);
}

fn programs(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).expect("a folder").map(|entry| entry.expect("an entry").path());
    let found = paths.flat_map(|path| if path.is_dir() { programs(&path) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|each| each == "st")).collect()
}

/// The tree without its places. Names keep their spelling, which reaches symbols and traces.
fn tree(text: &str) -> Vec<String> {
    let tree = format!("{:?}", syntax::parse(FileId(0), text).0);
    let between_spans = tree.split("Span { ").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest));
    let words = between_spans.flat_map(|part| part.split([' ', ',', '(', ')']));
    let spelled = |word: &str| match word.to_ascii_uppercase() {
        capitals if TypeId::elementary(&capitals).is_some() => capitals,
        capitals if syntax::Kind::of_word(word).is_reserved() => capitals,
        _ => word.to_owned(),
    };
    words.map(spelled).collect()
}

#[test]
fn formatting_is_stable_and_keeps_the_tree() {
    let mut count = 0;
    for folder in ["lit-tests", "examples", "benches", "src"] {
        for path in programs(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)) {
            let written = source::decode(&std::fs::read(&path).expect("a program"));
            // In small letters, a name that is taken for a keyword shows.
            let text = written.to_ascii_lowercase();
            let once = match format(FileId(0), &text) {
                Err(Refusal::SyntaxErrors(_)) => continue,
                other => other.unwrap_or_else(|refusal| panic!("{}: {refusal:?}", path.display())),
            };
            assert_eq!(format(FileId(0), &once).expect("it still parses"), once, "{}", path.display());
            let difference = tree(&text).into_iter().zip(tree(&once)).find(|(before, after)| before != after);
            assert_eq!(difference, None, "{}", path.display());
            count += 1;
        }
    }
    assert!(count > 150, "only {count} programs were formatted");
}
