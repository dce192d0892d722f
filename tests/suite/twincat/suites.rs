//! TcUnit's suites under `ferrule test`.

use super::*;
use crate::support::repository;

/// A project with one suite for each of these names, variables and bodies.
fn with_suites(suites: &[(&str, &str, &str)]) -> Project {
    let suite = |&(name, variables, body): &(&str, &str, &str)| {
        let heading = format!("FUNCTION_BLOCK FB_{name} EXTENDS TcUnit.FB_TestSuite VAR {variables} END_VAR");
        pou(&format!("FB_{name}"), &heading, &format!("\n{body}"))
    };
    let instances: String = suites.iter().map(|(name, ..)| format!("{name} : FB_{name}; ")).collect();
    application(
        &instances,
        "TcUnit.RUN();",
        &Vec::from_iter(suites.iter().map(suite)),
        &reference("TcUnit", ""),
    )
}

fn report(folder: &Project, arguments: &[&str], status: i32) -> String {
    let ran = folder.ferrule(&[&["test", APP, "-O0"], arguments].concat());
    assert_eq!(ran.status, Some(status), "{ran:?}");
    ran.stdout
}

#[test]
fn the_example_passes() {
    let projects = ["Conveyor/Conveyor", "Tests/Tests"]
        .map(|name| repository(&format!("examples/twincat/{name}.plcproj")));
    for level in ["-O0", "-O2"] {
        let mut command = Project::new(&[]).command(crate::support::FERRULE);
        command.current_dir(repository("")).args(["test", "--deny-warnings", level]).args(&projects);
        assert_eq!(
            crate::support::Ran::of(&mut command).succeeds(),
            "pass  PRG_TEST.fbBelt.CountsEachBoxOnce\npass  PRG_TEST.fbBelt.JamsAfterThreeSeconds\n2 passed, 0 failed\n"
        );
    }
}

#[test]
fn a_failure_has_its_line_and_both_values() {
    let variables = "i : INT := 5; u : UINT := 5; s : STRING := 'x'; long : STRING(200) := 'x'; \
        a : ARRAY[1..2] OF INT := [1, 2]; b : ARRAY[5..6] OF INT := [1, 3]; c : ARRAY[0..2] OF INT; \
        m, n : ARRAY[0..1, 0..1] OF LREAL; scans : INT;";
    let body = "TEST('passes'); AssertEquals(s, long, ''); AssertArrayEquals_INT(a, a, ''); AssertEquals_REAL(1, 1.25, 0.5, ''); TEST_FINISHED();
TEST('values');
AssertEquals_INT(Expected := 4, Actual := i, Message := 'a <note>');
AssertEquals_STRING('y', s, '');
AssertEquals_LREAL(1, 2, 0.5, '');
AssertEquals(i, u, '');
AssertFalse(TRUE, '');
TEST_FINISHED();
TEST('arrays');
AssertArrayEquals_INT(a, b, '');
AssertArrayEquals_INT(a, c, '');
n[1, 0] := 2; AssertArray2dEquals_LREAL(m, n, 1, '');
TEST_FINISHED();
TEST('DISABLED_later'); AssertTrue(FALSE, ''); TEST_FINISHED();
TEST('once'); AssertTrue(FALSE, 'in every scan');
scans := scans + 1; IF scans = 5 THEN TEST_FINISHED_NAMED('once'); END_IF";
    let folder = with_suites(&[("sums", variables, body)]);
    insta::assert_snapshot!(report(&folder, &["--junit", "report.xml"], 1));
    let junit = folder.read("report.xml");
    assert!(junit.contains("tests=\"4\" failures=\"3\"") && junit.contains("a &lt;note&gt;"), "{junit}");
    assert!(junit.contains("file=\"App/FB_sums.TcPOU\" line=\"7\""), "{junit}");
    assert_eq!(
        report(&folder, &["--filter", "SUMS.pass"], 0),
        "pass  MAIN.sums.passes\n1 passed, 0 failed\n"
    );
}

#[test]
fn ordered_tests_take_turns_in_virtual_time() {
    let body = "IF TEST_ORDERED('waits') THEN t(IN := TRUE, PT := T#1H); IF t.Q THEN TEST_FINISHED(); END_IF END_IF
        IF TEST_ORDERED('follows') THEN AssertTrue(t.Q AND IS_TEST_FINISHED('waits'), ''); PRINT(TIME()); TEST_FINISHED(); END_IF";
    let printed = report(&with_suites(&[("slow", "t : TON;", body)]), &[], 0);
    assert_eq!(
        printed,
        "pass  MAIN.slow.waits\npass  MAIN.slow.follows\n      T#1h10ms\n2 passed, 0 failed\n"
    );
}

#[test]
fn a_fault_fails_its_own_suite_alone() {
    let faults = "TEST('before'); TEST_FINISHED();\nTEST('divides'); zero := 1 / zero; TEST_FINISHED();";
    let folder = with_suites(&[
        ("faulty", "zero : INT;", faults),
        ("early", "zero : INT;", "zero := 1 / zero;"),
        ("sound", "", "TEST('after'); TEST_FINISHED();"),
    ]);
    insta::assert_snapshot!(report(&folder, &[], 1));
}

#[test]
fn a_test_that_never_finishes_runs_out_of_time() {
    let printed = report(&with_suites(&[("endless", "", "TEST('forgets');")]), &["--timeout", "3"], 1);
    assert!(
        printed.contains("the test was stopped after 3 s") && printed.ends_with("0 passed, 1 failed\n"),
        "{printed}"
    );
}

#[test]
fn suites_are_found_in_a_list_and_with_no_task_but_must_be_run() {
    let suite = pou(
        "Suite",
        "FUNCTION_BLOCK Suite EXTENDS FB_TestSuite",
        "IF LTIME() = LT#0s THEN TEST('t'); ELSE TEST_FINISHED(); END_IF",
    );
    let objects = [suite, gvl("Suites", "VAR_GLOBAL one : Suite; END_VAR")];
    let folder = application("", "", &objects, &reference("TcUnit", ""));
    assert!(report(&folder, &[], 1).contains("no task calls TcUnit's `RUN`"));
    let runner = [pou("Runner", "PROGRAM Runner", "TcUnit.RUN_IN_SEQUENCE();")];
    write_project(&folder, "App", &[&objects[..], &runner].concat(), &reference("TcUnit", ""));
    assert_eq!(report(&folder, &[], 0), "pass  one.t\n1 passed, 0 failed\n");
}

#[test]
fn a_test_block_sees_a_projects_names() {
    let folder = Project::new(&[("tests.st", "TEST 'one' ASSERT_EQ(One(), App.One()); END_TEST")]);
    write_project(&folder, "App", &[pou("One", "FUNCTION One : INT", "One := 1;")], "");
    assert_eq!(report(&folder, &["tests.st"], 0), "pass  one\n1 passed, 0 failed\n");
}
