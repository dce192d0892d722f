//! The benchmarks run, and every kernel gives its C twin's checksum. Their times are not judged here.

use std::path::Path;
use std::process::Command;

#[test]
fn every_kernel_agrees_with_its_twin() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/run.py");
    let output = Command::new(script)
        .args(["--rounds", "1", "--scale", "0.005"])
        .env("FERRULE", env!("CARGO_BIN_EXE_ferrule"))
        .env("PYTHONDONTWRITEBYTECODE", "1")
        .output()
        .expect("Python runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let report = String::from_utf8_lossy(&output.stdout);
    for row in ["| conveyors |", "| telegram |", "| drives |", "| geometric mean |", "| `-c -O2` |"] {
        assert!(report.contains(row), "no row {row} in:\n{report}");
    }
}
