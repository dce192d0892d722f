//! Each feature on short sources, where `$0` marks the cursor.

use super::{Cursor, Snapshot};
use crate::check::{self, Checks, Dialect, Options};
use crate::source::{Origin, Span};
use crate::syntax;
use crate::types::Target;

const PLANT: &str = "TYPE Mode : (Idle, Busy); Spot : STRUCT x : BYTE; y : DINT; END_STRUCT; END_TYPE
VAR_GLOBAL CONSTANT SIZE : INT := 3 * 4; END_VAR
VAR_GLOBAL total : INT; END_VAR
INTERFACE Drive METHOD Start VAR_INPUT rate : INT; END_VAR END_METHOD END_INTERFACE
// Moves water.
FUNCTION_BLOCK Pump IMPLEMENTS Drive
VAR_INPUT on : BOOL; END_VAR
VAR_OUTPUT flow : DINT; END_VAR // litres
VAR hidden : INT; END_VAR
METHOD PUBLIC Start VAR_INPUT rate : INT; END_VAR flow := rate; END_METHOD
END_FUNCTION_BLOCK
NAMESPACE Tools FUNCTION Twice : INT VAR_INPUT n : INT; END_VAR Twice := 2 * n; END_FUNCTION END_NAMESPACE
";

fn ask<T>(marked: &str, question: impl FnOnce(Snapshot, Cursor) -> T) -> T {
    let mut sources = check::library();
    sources.add("plant.st".to_owned(), PLANT.to_owned(), Origin::Source);
    let file = sources.add("main.st".to_owned(), marked.replace("$0", ""), Origin::Source);
    let (modules, mistakes): (Vec<_>, Vec<_>) =
        sources.iter().map(|(id, file)| syntax::parse(id, &file.text)).unzip();
    let options =
        Options { target: Target::ALL[0], dialect: Dialect::Iec, checks: Checks::DEFAULT, tests: false };
    let mut analysis = check::check(&sources, &modules, options);
    analysis.diagnostics.extend(mistakes.concat());
    let cursor = Cursor { file, offset: marked.find("$0").expect("a cursor") as u32 };
    question(Snapshot { analysis: &analysis, modules: &modules }, cursor)
}

/// A program that has variables of each kind, and `body`.
fn program(body: &str) -> String {
    format!(
        "PROGRAM Main VAR_EXTERNAL total : INT; END_VAR
        VAR p : Pump; all : ARRAY[1..2] OF Pump; d : Drive; s : REF_TO Spot; m : Mode; t : TON; i : INT; END_VAR
        {body}
        END_PROGRAM"
    )
}

fn places(snapshot: Snapshot, spans: impl IntoIterator<Item = Span>) -> String {
    let sources = snapshot.sources();
    let place = |span: Span| format!("{}:{}", sources.file(span.file).name, sources.position(span).line);
    spans.into_iter().map(place).collect::<Vec<_>>().join(" ")
}

#[test]
fn definitions() {
    for (body, wanted) in [
        ("p(O$0N := TRUE);", "plant.st:7"),
        ("m := Bu$0sy;", "plant.st:1"),
        ("s^.y$0 := 1;", "plant.st:1"),
        ("$0total := 1;", "plant.st:3"),
        ("i := Tools.Tw$0ice(1);", "plant.st:12"),
        ("d.St$0art(1);", "plant.st:4"),
        ("i := AB$0S(1);", ""),
    ] {
        assert_eq!(ask(&program(body), |it, at| places(it, it.definition(at))), wanted, "{body}");
    }
}

#[test]
fn implementations() {
    let found = |body| ask(&program(body), |it, at| places(it, it.implementations(at)));
    assert_eq!(found("d.St$0art(1);"), "plant.st:10");
    assert_eq!(found("d$0.Start(1);"), "plant.st:6");
}

#[test]
fn a_rename_reaches_every_use() {
    let renamed = |body| ask(&program(body), |it, at| it.rename(at, "fresh").map(|spans| places(it, spans)));
    let wanted = |places: &str| Ok(places.to_owned());
    assert_eq!(renamed("TOT$0AL := Total;"), wanted("plant.st:3 main.st:1 main.st:3 main.st:3"));
    assert_eq!(renamed("p.St$0art(1);"), wanted("plant.st:4 plant.st:10 main.st:3"));
    assert_eq!(renamed("d.Start(ra$0te := 1);"), wanted("plant.st:4 plant.st:10 plant.st:10 main.st:3"));
    assert_eq!(renamed("i := Tools.Tw$0ice(1);"), wanted("plant.st:12 plant.st:12 main.st:3"));
    assert_eq!(renamed("m := Mode#Id$0le; m := idle;"), wanted("plant.st:1 main.st:3 main.st:3"));
}

#[test]
fn a_rename_that_would_break_the_program_is_refused() {
    for (body, name, reason) in [
        ("$0i := 1;", "M", "declared twice"),
        ("$0i := 1; PRINT(SIZE);", "size", "would hide"),
        ("$0i := 1;", "IF", "cannot be a name"),
        ("$0i := 1;", "a b", "cannot be a name"),
        ("$0i := 1;", "DINT", "reserved"),
        ("t.I$0N := TRUE;", "go", "standard library"),
        ("p.o$0n := TRUE; nowhere.on := TRUE;", "go", "mend that first"),
    ] {
        let refusal = ask(&program(body), |it, at| it.rename(at, name)).expect_err(body);
        assert!(refusal.contains(reason), "{body} to {name}: {refusal}");
    }
}

#[test]
fn completion_in_unfinished_code() {
    let offered = |text: &str| -> Vec<String> {
        let found = ask(text, |it, at| it.completions(at));
        found.iter().map(|each| format!("{}{}", each.name, each.suffix.trim())).collect()
    };
    for (body, wanted) in [
        ("p.$0", "on flow Start"),
        ("IF all[i + 1].fl$0", "on flow Start"),
        ("i := s^.$0\n i := 2;", "x y"),
        ("d.$0", "Start"),
        ("m := Mode#$0", "Idle Busy"),
        ("Tools.$0", "Twice"),
        ("// p.$0", ""),
    ] {
        assert_eq!(offered(&program(body)).join(" "), wanted, "{body}");
    }
    assert_eq!(offered(&program("t(IN := MAX(1, 2) > 0, $0"))[..3], ["PT:=", "Q=>", "ET=>"]);
    assert_eq!(offered("PROGRAM Cut VAR t : TON; END_VAR t.$0"), ["IN", "PT", "Q", "ET"]);
    let names = offered(&program("i := to$0"));
    assert!(
        ["total", "all", "Busy", "LIMIT", "Pump", "IF"].iter().all(|name| names.contains(&name.to_string()))
    );
    assert!(!names.contains(&"hidden".to_owned()));
}

#[test]
fn signature_help() {
    let help = |body| {
        let (signature, active) = ask(&program(body), |it, at| it.signature_help(at))?;
        Some(format!("{} {active}", signature.label()))
    };
    assert_eq!(help("t(PT := ($0").as_deref(), Some("TON(IN : BOOL, PT : TIME, Q => BOOL, ET => TIME) 1"));
    assert_eq!(help("i := LIMIT(1, Tools.Twice($0").as_deref(), Some("Twice(n : INT) : INT 0"));
    assert_eq!(help("i := LIMIT(1, Tools.Twice(2), $0").as_deref(), Some("LIMIT(MN, IN, MX) 2"));
    assert_eq!(help("t(); $0"), None);
}

#[test]
fn hover() {
    let shown = |text: &str| {
        let hover = ask(text, |it, at| it.hover(at)).expect(text);
        format!("{} | {} | {}", hover.declaration, hover.comment.unwrap_or_default(), hover.facts.join(", "))
    };
    assert_eq!(
        shown(&program("i := SI$0ZE;")),
        "VAR_GLOBAL CONSTANT SIZE : INT := 3 * 4 |  | value 12, size 2 bytes"
    );
    assert_eq!(shown(&program("s^.$0y := 1;")), "y : DINT |  | size 4 bytes, offset 4");
    assert_eq!(shown(&program("m := Bu$0sy;")), "Mode#Busy |  | value 1");
    assert!(
        shown(&program("PRINT(p.fl$0ow);"))
            .starts_with("VAR_OUTPUT flow : DINT | litres | size 4 bytes, offset ")
    );
    let block = shown("VAR_GLOBAL g : Pu$0mp; END_VAR");
    assert!(
        block.starts_with("FUNCTION_BLOCK Pump(on : BOOL, flow => DINT) | Moves water. | size "),
        "{block}"
    );
}

#[test]
fn no_request_fails_anywhere_in_a_truncated_program() {
    let text = PLANT.replace("Pump", "Fan")
        + &program("(* é😀 *) IF all[1].on THEN t(IN := s^.x > 1, PT := T#1s); END_IF;");
    for (end, _) in text.char_indices().step_by(7) {
        ask(&format!("{}$0", &text[..end]), |it, last| {
            it.search(last.file, "");
            let _ = it.rename(last, "fresh");
            let offsets = text[..end].char_indices().map(|(offset, _)| offset as u32);
            for cursor in offsets.rev().take(40).map(|offset| Cursor { offset, ..last }).chain([last]) {
                it.hover(cursor);
                it.implementations(cursor);
                it.completions(cursor);
                it.signature_help(cursor);
                // A definition is among the references to it.
                let references = it.references(cursor, true);
                assert!(
                    it.definition(cursor).is_none_or(|declared| references.contains(&declared)),
                    "{}",
                    &text[..end]
                );
            }
        });
    }
}
