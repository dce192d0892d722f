//! Standard functions on seeded random arguments, through compiled programs, against Rust's own answers.

mod calendar;
mod strings;

use crate::oracle::{AARCH64, ARMV7, Line, OPTIMISED, UNOPTIMISED, assert_prints};

/// Statements that print one line, and that line for a given case.
type Property<Case> = (&'static str, fn(&Case) -> String);

/// Runs every property on every case. `columns` are the variables that hold a case, with their types, and
/// `literals` gives their values. They are set afresh for each property.
fn check<Case: std::fmt::Debug>(
    declarations: &str,
    columns: &[(&str, &str)],
    cases: &[Case],
    literals: impl Fn(&Case) -> Vec<String>,
    properties: &[Property<Case>],
) {
    let (mut variables, mut load) = (String::new(), String::new());
    for (index, (name, ty)) in columns.iter().enumerate() {
        let values: Vec<_> = cases.iter().map(|case| literals(case)[index].clone()).collect();
        let count = cases.len();
        variables +=
            &format!("{name} : {ty}; all_{name} : ARRAY[1..{count}] OF {ty} := [{}];\n", values.join(", "));
        load += &format!("{name} := all_{name}[row]; ");
    }
    let body: String =
        properties.iter().map(|(statements, _)| format!("Load(row); {statements}\n")).collect();
    let source = format!(
        "{declarations}\nVAR_GLOBAL\n{variables}END_VAR
         FUNCTION Load VAR_INPUT row : DINT; END_VAR {load} END_FUNCTION
         FUNCTION main VAR row : DINT; END_VAR
         FOR row := 1 TO {} DO\n{body}END_FOR; END_FUNCTION",
        cases.len()
    );
    let lines = cases.iter().flat_map(|case| {
        let line = move |(statements, answer): &Property<Case>| Line {
            about: format!("{statements} for {case:?}"),
            text: answer(case),
        };
        properties.iter().map(line)
    });
    let expected: Vec<_> = lines.collect();
    for build in [UNOPTIMISED, OPTIMISED, AARCH64, ARMV7] {
        assert_prints(&source, build, &expected);
    }
}
