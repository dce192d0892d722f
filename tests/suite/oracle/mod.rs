//! Expected results, worked out without the compiler's or the runtime's help, and a way to compare them.

pub mod calendar;
pub mod spelling;
pub mod strings;

use crate::support::{LINUX, Platform, Project};

/// An optimisation level and a target.
pub type Build = (&'static str, &'static Platform);

pub const UNOPTIMISED: Build = ("-O0", &LINUX[0]);
pub const OPTIMISED: Build = ("-O2", &LINUX[0]);
pub const AARCH64: Build = ("-O2", &LINUX[1]);
pub const ARMV7: Build = ("-O2", &LINUX[2]);

/// A line that a program must print, and what to call it if it does not.
pub struct Line {
    pub about: String,
    pub text: String,
}

#[track_caller]
pub fn assert_prints(source: &str, (level, platform): Build, expected: &[Line]) {
    let project = Project::new(&[("main.st", source)]);
    let options = ["run", "main.st", level, "--target", platform.triple];
    let output = project.ferrule(&options).succeeds();
    let differences: Vec<_> = (output.lines().zip(expected))
        .filter(|(printed, line)| *printed != line.text)
        .map(|(printed, line)| format!("{}\n  expected: {}\n  printed:  {printed}", line.about, line.text))
        .collect();
    let shown = differences[..differences.len().min(30)].join("\n");
    assert!(differences.is_empty(), "{} lines differ with {options:?}:\n{shown}", differences.len());
    assert_eq!(output.lines().count(), expected.len(), "the number of lines with {options:?}");
}
