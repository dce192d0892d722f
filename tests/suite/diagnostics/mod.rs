//! What the compiler says about mistakes.

mod explanations;
mod lints;
mod messages;
mod mutants;

use crate::support::{Project, Ran};

/// The code and the name of each of the checker's problems, read from their table.
fn checker_problems() -> Vec<(&'static str, &'static str)> {
    let table = include_str!("../../../src/diagnostics/check_problems.rs");
    let entry = |line: &'static str| {
        let (code, rest) = line.strip_prefix("    \"")?.split_once("\" ")?;
        Some((code, rest.split(' ').next()?))
    };
    let problems: Vec<_> = table.lines().filter_map(entry).collect();
    assert!(problems.len() > 100, "the table has changed its form");
    problems
}

fn check(text: &str, dialect: &str) -> Ran {
    Project::new(&[("case.st", text)]).ferrule(&["check", "case.st", "--dialect", dialect])
}

/// The code of each error and warning in a report.
fn codes(report: &str) -> Vec<&str> {
    let headings =
        report.lines().filter_map(|line| line.strip_prefix("error[").or(line.strip_prefix("warning[")));
    headings.filter_map(|rest| rest.split(']').next()).collect()
}
