//! Snapshots of source beside message. In `cases/`, each program follows a line `== title`, or
//! `== title, codesys`.

use super::{check, checker_problems, codes};
use crate::support::repository;

/// In these files a title is the name of a problem in the checker's table.
const GROUPS: [&str; 6] = ["names", "declarations", "values", "statements", "objects", "configurations"];

struct Case {
    title: String,
    text: String,
    report: String,
}

fn run_cases(file: &str) -> Vec<Case> {
    let path = repository(&format!("tests/suite/diagnostics/cases/{file}.txt"));
    let contents = std::fs::read_to_string(path).expect(file);
    let run = |case: &str| {
        let (heading, text) = case.split_once('\n').expect("a case has a program");
        let (title, dialect) =
            heading.strip_suffix(", codesys").map_or((heading, "iec"), |it| (it, "codesys"));
        let text = format!("{}\n", text.trim_end());
        Case { title: title.to_owned(), report: check(&text, dialect).stderr, text }
    };
    contents.trim_start_matches("== ").split("\n== ").map(run).collect()
}

fn side_by_side(cases: &[Case]) -> String {
    cases.iter().map(|Case { title, text, report }| format!("== {title}\n{text}\n{report}")).collect()
}

#[test]
fn each_problem_of_the_checker_has_a_snapshot() {
    let groups = GROUPS.map(|group| (group, run_cases(group)));
    for (group, cases) in &groups {
        insta::assert_snapshot!(*group, side_by_side(cases));
    }
    for (code, name) in checker_problems() {
        let case = groups.iter().flat_map(|(_, cases)| cases).find(|case| case.title == name);
        let Case { report, .. } = case.unwrap_or_else(|| panic!("add a case `== {name}` under `cases/`"));
        let found = codes(report);
        assert!(!found.is_empty() && found.iter().all(|each| *each == code), "{name} is {code}:\n{report}");
    }
}

#[test]
fn a_newcomers_mistake_gets_one_error_on_its_line() {
    let cases = run_cases("newcomers");
    for Case { title, text, report } in &cases {
        let line = 1 + text.lines().position(|line| line.ends_with("// <-")).expect("a line is marked");
        assert!(report.starts_with("error[") && codes(report).len() == 1, "{title}:\n{report}");
        assert!(report.contains(&format!("case.st:{line}:")), "{title} is on line {line}:\n{report}");
    }
    insta::assert_snapshot!("newcomers", side_by_side(&cases));
}
