mod grammar;
mod limits;
mod literals;
mod mistakes;
mod sketch;

use super::ast::{Expr, Item, Module, Pou, StmtKind};
use crate::diagnostics::Diagnostic;
use crate::source::FileId;

fn parse(text: &str) -> (Module, Vec<Diagnostic>) {
    super::parse(FileId(0), text)
}

fn codes(text: &str) -> Vec<&'static str> {
    parse(text).1.iter().map(|diagnostic| diagnostic.code).collect()
}

fn program(body: &str) -> String {
    format!("PROGRAM P\n{body}\nEND_PROGRAM\n")
}

#[track_caller]
fn valid(text: &str) -> Module {
    let (module, diagnostics) = parse(text);
    assert_eq!(diagnostics, [], "{text:.400}");
    module
}

#[track_caller]
fn first_unit(module: Module) -> Pou {
    match module.items.into_iter().next() {
        Some(Item::Pou(pou)) => pou,
        other => panic!("not a unit: {other:?}"),
    }
}

#[track_caller]
fn expression(text: &str) -> Expr {
    match first_unit(valid(&program(&format!("x := {text};")))).body.pop().map(|statement| statement.kind) {
        Some(StmtKind::Assign { value, .. }) => value,
        other => panic!("not an assignment: {other:?}"),
    }
}
