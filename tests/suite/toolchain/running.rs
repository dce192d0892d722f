use std::io::Read;
use std::process::Stdio;

use super::{HELLO, wait_until};
use crate::support::{FERRULE, LINUX, Project};

const COUNTER: &str = "PROGRAM Counter VAR n, step : DINT; END_VAR n := n + step + 1; END_PROGRAM";

#[test]
fn the_exit_status_is_passed_on_and_nothing_is_left_behind() {
    let project = Project::new(&[("seven.st", "FUNCTION main : DINT main := 7; END_FUNCTION")]);
    for platform in &LINUX {
        for runner in [String::new(), format!("--runner '{}'", platform.runner)] {
            let script = format!("TMPDIR=$PWD ferrule run seven.st --target {} {runner}", platform.triple);
            assert_eq!(project.shell(&script).fails(7), "");
            assert_eq!(project.shell("ls -A").succeeds(), "seven.st\n");
        }
    }
}

#[test]
fn runtime_options_may_stand_anywhere_among_compile_options() {
    let project = Project::new(&[("counter.st", COUNTER), ("in puts.csv", "time_ms,Counter.step\n10,5\n")]);
    let output = project.shell(
        "ferrule run --cycles=2 -O0 --trace Counter.n counter.st --inputs 'in puts.csv' --checks all \
             --trace Counter.step --watchdog T#10s --retain kept --vcd wave.vcd -- --virtual-time
         test -s wave.vcd",
    );
    assert_eq!(output.succeeds(), "time_ms,Counter.n,Counter.step\n0,1,0\n10,7,5\n");
}

#[test]
fn a_runner_gets_the_executable_and_then_the_arguments() {
    let project =
        Project::new(&[("hello.st", HELLO), ("my runner", "#!/bin/sh\n\"$1\"; shift; echo \"$@\"")]);
    let output = project.shell("chmod +x 'my runner'; ferrule run hello.st --runner './my runner' -- a b");
    assert_eq!(output.succeeds(), "hello\na b\n");
}

#[test]
fn a_signal_stops_the_scan_cleanly() {
    for runner in [&[][..], &["--runner", "env"]] {
        let project = Project::new(&[("counter.st", COUNTER), ("tmp/file", "")]);
        let mut command = project.command(FERRULE);
        command
            .args(["run", "counter.st", "--trace", "Counter.n"])
            .args(runner)
            .env("TMPDIR", project.path("tmp"));
        let mut child = command.stdout(Stdio::piped()).spawn().expect("it starts");
        let mut rows = child.stdout.take().expect("its output is piped");
        // Past the header, the first scan has run.
        rows.read_exact(&mut [0; 20]).expect("it prints");
        project.shell(&format!("kill -TERM {}", child.id())).succeeds();
        wait_until(|| child.try_wait().expect("it is our child").is_some());
        assert_eq!(child.wait().expect("it has ended").code(), Some(0));
        assert_eq!(project.shell("ls -A tmp").succeeds(), "file\n");
    }
}
