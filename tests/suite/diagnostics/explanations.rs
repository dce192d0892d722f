use std::collections::BTreeSet;

use super::{check, checker_problems, codes};
use crate::support::Project;

/// A fence is marked `iecst`, then `,wrong` if it shows the mistake, then `,codesys` if it needs that dialect.
#[test]
fn each_code_is_explained_by_a_wrong_and_a_right_program() {
    let project = Project::new(&[]);
    for code in checker_problems().into_iter().map(|(code, _)| code).collect::<BTreeSet<_>>() {
        let explanation = project.ferrule(&["explain", code]).succeeds();
        let mut shown = BTreeSet::new();
        for example in explanation.split("```").skip(1).step_by(2) {
            let (marks, text) = example.split_once('\n').expect("a fence ends its line");
            let is_wrong = marks.starts_with("iecst,wrong");
            let report = check(text, if marks.ends_with(",codesys") { "codesys" } else { "iec" });
            let status = i32::from(is_wrong && code.starts_with('E'));
            let report = report.fails(status);
            assert_eq!(codes(&report), Vec::from_iter(is_wrong.then_some(code)), "{code}:\n{text}\n{report}");
            shown.insert(is_wrong);
        }
        assert_eq!(shown.len(), 2, "{code} needs a wrong and a right example");
    }
}
