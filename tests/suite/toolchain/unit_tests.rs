use crate::support::{LINUX, Project};

const TESTS: &str = "VAR_GLOBAL count : INT := 1; END_VAR
FUNCTION main : DINT PRINT('main'); END_FUNCTION

TEST 'changes a global'
    count := 5; ADVANCE_TIME(T#1s);
    ASSERT_EQ(count, 5);
END_TEST

TEST 'fails <with> \"both\" values & $01'
    PRINT('on the way');
    ASSERT_EQ(count + 1, 3, 'the ]]> count');
END_TEST

TEST 'faults'
    count := 10 / (count - 1);
END_TEST

TEST 'Starts afresh'
    ASSERT_EQ(count, 1);
END_TEST
";

fn project() -> Project {
    Project::new(&[("tests.st", TESTS)])
}

#[test]
fn each_test_fails_alone_on_every_linux_target() {
    for platform in &LINUX {
        let output = project().ferrule(&["test", "tests.st", "--target", platform.triple]);
        assert_eq!(output.status, Some(1), "{output:?}");
        insta::allow_duplicates! { insta::assert_snapshot!("report", output.stdout.replace('\x01', "?")) }
    }
}

#[test]
fn a_filter_chooses_by_title() {
    let test = |filter| project().ferrule(&["test", "tests.st", "--filter", filter]);
    assert_eq!(test("starts").succeeds(), "pass  Starts afresh\n1 passed, 0 failed\n");
    let none = test("nothing");
    assert_eq!(none.stderr, "warning: no test has `nothing` in its title\n");
    assert_eq!(none.succeeds(), "0 passed, 0 failed\n");
}

#[test]
fn junit_is_well_formed_whatever_the_titles_hold() {
    let output = project().shell(
        r#"ferrule test tests.st --junit out.xml >/dev/null || true
           python3 -c "
import xml.etree.ElementTree as tree
suite = tree.parse('out.xml').find('testsuite')
print(suite.get('tests'), suite.get('failures'), [len(case.findall('failure')) for case in suite])
print(suite[1].get('name')[:-1], suite[1].get('line'), 'the ]]> count' in suite[1].findtext('failure'))""#,
    );
    assert_eq!(output.succeeds(), "4 2 [0, 1, 1, 0]\nfails <with> \"both\" values &  9 True\n");
}

#[test]
fn a_test_that_never_ends_is_stopped() {
    let project = Project::new(&[("tests.st", "TEST 'spins' WHILE TRUE DO END_WHILE; END_TEST")]);
    let output = project.ferrule(&["test", "tests.st", "--timeout", "1"]);
    assert!(output.stdout.ends_with("stopped after 1 s (see --timeout)\n0 passed, 1 failed\n"), "{output:?}");
    assert_eq!(output.status, Some(1));
}

#[test]
fn build_leaves_tests_out() {
    let output = project().shell("ferrule build tests.st; ./tests; grep -c 'on the way' tests || true");
    assert_eq!(output.succeeds(), "main\n0\n");
}
