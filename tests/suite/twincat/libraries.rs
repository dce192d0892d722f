//! The built-in libraries.

use super::*;
use crate::support::repository;

/// A program is compiled with only what it uses of them, so this is what checks the rest.
#[test]
fn all_their_code_passes_the_checker() {
    let folder = repository("src/twincat/libraries").display().to_string();
    Project::new(&[]).ferrule(&["check", "--dialect", "codesys", &folder]).succeeds();
}

#[test]
fn they_give_the_documented_results() {
    let tests = repository("tests/suite/twincat/libraries.st").display().to_string();
    let titles = [
        "Tc2_System",
        "Tc2_Utilities",
        "Tc2_Math",
        "Tc3_Module",
        "Tc3_DynamicMemory",
        "SysFile",
        "Base Interfaces",
    ];
    let folder = Project::new(&[]);
    write_project(&folder, "App", &[], &titles.map(|title| reference(title, "")).concat());
    for level in ["-O0", "-O2"] {
        assert!(
            folder.ferrule(&["test", APP, &tests, level]).succeeds().ends_with("\n10 passed, 0 failed\n")
        );
    }
}

#[test]
fn a_reference_that_is_not_used_costs_nothing() {
    let code = |items: &str| {
        let folder = application("n : INT;", "n := n + 1;", &[], items);
        folder.ferrule(&["build", APP, "-O0", "--emit", "llvm-ir", "-o", "app.ll"]).succeeds();
        folder.read("app.ll")
    };
    let bare = code("");
    assert!(!bare.contains("_TaskInfo"));
    assert_eq!(
        code(&["Tc2_Utilities", "TcUnit", "Tc2_MC2"].map(|title| reference(title, "")).concat()),
        bare
    );
}
