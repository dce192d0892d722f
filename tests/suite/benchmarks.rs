//! The benchmarks run, and every kernel gives its C twin's checksum. Their figures are not judged here.

use std::path::Path;
use std::process::Command;

fn reports(options: &str, rows: &[&str]) {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/run.py");
    let output = Command::new(script)
        .args(options.split(' '))
        .env("FERRULE", env!("CARGO_BIN_EXE_ferrule"))
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .output()
        .expect("Python runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8_lossy(&output.stdout);
    for row in rows {
        assert!(report.contains(row), "no row {row} in:\n{report}");
    }
}

#[test]
fn every_kernel_agrees_with_its_twin() {
    let rows = ["| alarms |", "| trends |", "| geometric mean |", "| `-c -O2` |", "one body of"];
    reports("--only scan compile --rounds 1 --scale 0.005", &rows);
}

/// These two use most of the string functions, of which a microcontroller has forms of its own.
#[test]
fn kernels_agree_with_their_twins_on_arm() {
    reports("--only arm size --kernels alarms telegram", &["| Cortex-M4 |", "| worst |", "| total |"]);
}
