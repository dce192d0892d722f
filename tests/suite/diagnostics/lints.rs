//! The warnings about likely bugs: their pages, their wording and their options.

use super::codes;
use crate::support::Project;

const DEFAULT: [&str; 6] = ["W0811", "W0812", "W0813", "W0814", "W0815", "W0816"];
const OPTIONAL: [&str; 3] = ["W0821", "W0822", "W0823"];

#[test]
fn each_has_a_wrong_and_a_right_example_and_a_snapshot() {
    let (project, mut reports) = (Project::new(&[]), String::new());
    for code in DEFAULT.into_iter().chain(OPTIONAL) {
        let page = project.ferrule(&["explain", code]).succeeds();
        let check = |fence: &str, options: &[&str]| {
            let example = page.split_once(fence).and_then(|(_, rest)| rest.split_once("```"));
            project.write("case.st", example.expect("the page has this example").0);
            project.ferrule(&[&["check", "case.st"], options].concat()).fails(0)
        };
        let report = check("```iecst,wrong\n", &["--lint"]);
        assert_eq!(codes(&report), [code]);
        assert_eq!(check("```iecst,wrong\n", &[]).is_empty(), OPTIONAL.contains(&code), "{code}");
        assert_eq!(check("```iecst,wrong\n", &["--warn", code]), report);
        assert_eq!(check("```iecst\n", &["--lint"]), "");
        reports += &report;
    }
    insta::assert_snapshot!(reports);
}

#[test]
fn an_included_file_may_call_the_instance() {
    let base = "FUNCTION_BLOCK Base VAR t : TON; q : BOOL; END_VAR q := t.Q; END_FUNCTION_BLOCK";
    let derived = "FUNCTION_BLOCK Derived EXTENDS Base t(); END_FUNCTION_BLOCK";
    let project = Project::new(&[("base.st", base), ("derived.st", derived)]);
    assert_eq!(codes(&project.ferrule(&["check", "base.st"]).fails(0)), ["W0813"]);
    assert_eq!(project.ferrule(&["check", "base.st", "-i", "derived.st"]).fails(0), "");
}
