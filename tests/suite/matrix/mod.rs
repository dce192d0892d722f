//! Every kind of type in every place: its default, an initial value, a copy, and untouched neighbours.

mod kinds;
mod places;

use crate::oracle::{AARCH64, ARMV7, Build, Line, OPTIMISED, UNOPTIMISED, assert_prints};
use kinds::{Kind, kinds};
use places::{Place, places};

/// Replaces each `@name(arguments)`.
fn expand(text: &str, name: &str, replacement: impl Fn(&str) -> String) -> String {
    let opening = format!("@{name}(");
    let mut pieces = text.split(&opening);
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |done, piece| {
        let (arguments, rest) = piece.split_once(')').expect("the bracket is closed");
        done + &replacement(arguments) + rest
    })
}

fn source(kind: &Kind, place: &Place, name: &str) -> String {
    let text = expand(&place.source, "show", |path| kind.show.replace('$', path));
    let text = expand(&text, "change", |path| kind.change.replace('$', path));
    let text = expand(&text, "copy", |paths| {
        let (to, from) = paths.split_once(", ").expect("a copy has two places");
        let part = kind.instance_input.unwrap_or_default();
        format!("{to}{part} := {from}{part}")
    });
    text.replace("@name", name).replace("@type", kind.ty).replace("@initial", kind.initial)
}

/// The optimiser is slow on one `main` that inlines thousands of cells, so a program has a few kinds.
fn check(build: Build) {
    kinds().chunks(3).for_each(|kinds| check_kinds(kinds, build));
}

fn check_kinds(kinds: &[Kind], build: Build) {
    let (mut text, mut calls, mut expected) =
        (include_str!("types.st").to_owned(), String::new(), Vec::new());
    for (row, kind) in kinds.iter().enumerate() {
        for (column, place) in places().iter().enumerate() {
            if kind.instance_input.is_some() && !place.holds_instances {
                continue;
            }
            let name = format!("Cell{row}x{column}");
            text += &(source(kind, place, &name) + "\n");
            calls += &format!("    {name}();\n");
            let [default, initial, changed] = kind.shown;
            expected.extend(place.output.iter().map(|line| Line {
                about: format!("{} as {}: {line}", kind.ty, place.name),
                text:
                    line.replace("default", default).replace("initial", initial).replace("changed", changed),
            }));
        }
    }
    assert_prints(&format!("{text}FUNCTION main\n{calls}END_FUNCTION\n"), build, &expected);
}

#[test]
fn unoptimised() {
    check(UNOPTIMISED);
}

#[test]
fn optimised() {
    check(OPTIMISED);
}

#[test]
fn on_aarch64() {
    check(AARCH64);
}

#[test]
fn on_armv7() {
    check(ARMV7);
}
