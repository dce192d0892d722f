use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{codes, parse, program, valid};
use crate::diagnostics::{Format, render, termcolor::NoColor};
use crate::source::{Origin, Sources, decode};
use crate::syntax::token::Kind;

/// A frame with `$` for the nest, what opens a level, the innermost text, and what closes a level.
const NESTS: [[&str; 4]; 14] = [
    ["PROGRAM P x := $; END_PROGRAM", "(", "1", ")"],
    ["PROGRAM P x := $; END_PROGRAM", "NOT (", "a", " OR b)"],
    ["PROGRAM P x := $; END_PROGRAM", "- ", "a", ""],
    ["PROGRAM P x := $; END_PROGRAM", "f(i := ", "1", ")"],
    ["PROGRAM P x := $; END_PROGRAM", "a[", "1", "]"],
    ["PROGRAM P x := $; END_PROGRAM", "", "a", ".next^"],
    ["PROGRAM P x := $; END_PROGRAM", "a := ", "1", ""],
    ["PROGRAM P $ END_PROGRAM", "IF a THEN ", "b := 1;", " END_IF"],
    ["PROGRAM P $ END_PROGRAM", "CASE a OF 1: ", "b := 1;", " END_CASE"],
    ["TYPE t : $; END_TYPE", "ARRAY[1..1] OF ", "INT", ""],
    ["TYPE t : $; END_TYPE", "STRUCT a : ", "INT", "; END_STRUCT"],
    ["TYPE t : u := $; END_TYPE", "(a := ", "1", ")"],
    ["$", "NAMESPACE n ", "", " END_NAMESPACE"],
    ["$", "(* ", "", " *)"],
];

#[test]
fn nesting_is_limited_to_256_levels() {
    for [frame, open, innermost, close] in NESTS {
        let nest =
            |depth| frame.replace('$', &[&open.repeat(depth), innermost, &close.repeat(depth)].concat());
        valid(&nest(256));
        assert_eq!(codes(&nest(257)), ["E0022"], "{open}{close}");
        assert_eq!(codes(&nest(10_000)), ["E0022"], "{open}{close}");
    }
}

#[test]
fn flat_chains_are_not_nesting() {
    valid(&program(&format!("x := a{};", " OR a + 1 - 2".repeat(10_000))));
    valid(&program(&format!("IF a THEN {} END_IF", "ELSIF a THEN ".repeat(10_000))));
    valid(&program(&format!("CASE a OF {}1: {} END_CASE", "1, ".repeat(10_000), "2: ".repeat(10_000))));
}

#[test]
fn binary_data_gets_one_message() {
    assert_eq!(codes(&decode(b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0\xff\xfe'")), ["E0036"]);
}

fn piece() -> impl Strategy<Value = &'static str> {
    let others = "; ; ; : : := := , ( ( ) ) [ ] . .. ... # ^ = + - * < > => a a a b INT 1 2.5 's' ' T#1s %IX0.0 %B1 { } \
                  ‘ é ? ! += ++ END ENDIF ELSEIF JMP BEGIN __TRY \n \n \n";
    prop_oneof![
        prop::sample::select(Kind::KEYWORDS).prop_map(Kind::spelling),
        prop::sample::select(others.split(' ').collect::<Vec<_>>()),
    ]
}

const PLACES: [&str; 9] = [
    "",
    "PROGRAM P ",
    "PROGRAM P x := f(",
    "PROGRAM P CASE a OF ",
    "PROGRAM P VAR ",
    "TYPE t : ",
    "FUNCTION_BLOCK F PROPERTY p : INT ",
    "CONFIGURATION c ",
    "VAR_CONFIG ",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_parsed_and_its_errors_shown(
        place in prop::sample::select(&PLACES[..]),
        pieces in prop::collection::vec(piece(), 0..30),
    ) {
        let text = format!("{place}{}", pieces.join(" "));
        let (_, diagnostics) = parse(&text);
        for diagnostic in &diagnostics {
            prop_assert!(text.get(diagnostic.span.start as usize..diagnostic.span.end as usize).is_some());
            prop_assert!(!diagnostic.wording.message.contains("something else"), "the file rule failed");
        }
        let mut sources = Sources::default();
        sources.add(String::new(), text, Origin::Source);
        prop_assert!(render(&mut NoColor::new(Vec::new()), &sources, &diagnostics, Format::Human).is_ok());
    }
}
