//! Makes calls through `runtime-c/tests/calls.c`, with sanitizers and on every target.

use std::fmt::Write;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::{add_runtime_sources, link_for, link_sanitized};
use crate::support::{Project, every_platform};

/// Requests, each with the answer that it should get.
#[derive(Default)]
pub struct Calls(Vec<(String, String)>);

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        let _ = write!(text, "{byte:02x}");
        text
    })
}

pub fn number(value: impl TryInto<i64>) -> String {
    format!("{:016x}", value.try_into().ok().expect("the answer has 64 bits"))
}

/// The same values in every run.
pub fn samples<S: Strategy>(count: usize, strategy: S) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).expect("the strategy rejects nothing").current())
}

impl Calls {
    pub fn expect(&mut self, function: &str, width: usize, numbers: &[i64], texts: &[&[u8]], answer: String) {
        let [a, b, c] = [0, 1, 2].map(|index| numbers.get(index).copied().unwrap_or(0));
        let texts: String = texts.iter().map(|text| format!(" x{}", hex(text))).collect();
        self.0.push((format!("{function} {width} {a:x} {b:x} {c:x}{texts}\n"), answer));
    }

    pub fn check(self) {
        let project = Project::new(&[]);
        add_runtime_sources(&project);
        link_sanitized(&project, "runtime-c/tests/calls.c", "calls");
        self.check_every(1, &project, "env");
        for platform in every_platform() {
            link_for(platform, &project, "runtime-c/tests/calls.c", "calls");
            // The emulated boards are slow to print.
            self.check_every(
                if platform.triple.contains("linux") { 1 } else { 7 },
                &project,
                platform.runner,
            );
        }
    }

    fn check_every(&self, step: usize, project: &Project, runner: &str) {
        let chosen = self.0.iter().step_by(step);
        project.write("requests", chosen.clone().map(|(request, _)| request.as_str()).collect::<String>());
        let answers = project.shell(&format!("{runner} ./calls")).succeeds();
        assert_eq!(answers.lines().count(), chosen.len(), "{runner}");
        for ((request, expected), answer) in chosen.zip(answers.lines()) {
            assert_eq!(answer, expected, "{runner}: {request}");
        }
    }
}
