//! Runs the programs in `lit-tests`.

use std::process::Command;

use crate::support::{FERRULE, repository};

#[test]
fn programs_print_what_they_expect() {
    let mut lit = Command::new("lit-22");
    lit.arg("--succinct").arg("--verbose").arg(repository("lit-tests")).env("FERRULE", FERRULE);
    let status = lit.status().expect("lit-22 runs; `scripts/install-packages --all` installs it");
    assert!(status.success());
}
