//! The C runtime.

mod calls;
mod conversions;
mod deadlines;
mod hosts;
mod inputs;
mod modbus;
mod ports;
mod preemption;
mod retain;
mod scan;
mod sharing;
mod stopping;
mod strings;

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use crate::support::{Platform, Project, Ran, repository};

/// The compiler that built the runtime.
const CLANG: &str = env!("FERRULE_CLANG");

/// Runs the fuzzers' Makefile, and returns the folder that it builds in.
fn make_sanitized(arguments: impl FnOnce(&str) -> Vec<String>) -> PathBuf {
    let folder = concat!(env!("CARGO_TARGET_TMPDIR"), "/sanitized");
    let mut make = Command::new("make");
    make.current_dir(repository("runtime-c/fuzz")).env_remove("MAKEFLAGS");
    make.args(["-j2", &format!("CLANG={CLANG}"), &format!("OUT={folder}")]);
    Ran::of(make.args(arguments(folder))).succeeds();
    folder.into()
}

static SANITIZED: LazyLock<PathBuf> = LazyLock::new(|| {
    make_sanitized(|folder| vec![format!("{folder}/libferrule_rt.a")]).join("libferrule_rt.a")
});

/// Links `files` with a runtime that has AddressSanitizer and UBSan.
fn link_sanitized(project: &Project, files: &str, output: &str) {
    std::fs::copy(&*SANITIZED, project.path("sanitized.a")).expect("the library was built");
    let flags = "-Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all";
    project.shell(&format!("{CLANG} {flags} {files} sanitized.a -lm -o {output}")).succeeds();
}

/// Links `files` with the platform's C compiler and the runtime as it ships, and allows no warning.
fn link_for(platform: &Platform, project: &Project, files: &str, output: &str) {
    let Platform { triple, cc, link_arguments, .. } = platform;
    let flags = format!("-Os -Wall -Wextra -Werror -Wl,--fatal-warnings {}", link_arguments.join(" "));
    let compile = format!("{cc} {flags} -I rt {files} rt/libferrule_rt.a -lm -o {output}");
    project.shell(&format!("ferrule runtime --target {triple} -o rt; {compile}")).succeeds();
}

/// A project with `program.st`, linked with a C host as `program`.
fn build_host(platform: &Platform, source: &str, host: &str) -> Project {
    let project = Project::new(&[("program.st", source)]);
    add_runtime_sources(&project);
    project
        .ferrule(&["build", "-c", "program.st", "--target", platform.triple, "-o", "program.o"])
        .succeeds();
    link_for(platform, &project, &format!("{host} program.o"), "program");
    project
}

/// A project with `program.st`, built as `program` with the sanitized runtime.
fn sanitized_program(source: &str) -> Project {
    let project = Project::new(&[]);
    rebuild_sanitized(&project, source);
    project
}

fn rebuild_sanitized(project: &Project, source: &str) {
    project.write("program.st", source);
    project.ferrule(&["build", "-c", "program.st", "-o", "program.o"]).succeeds();
    link_sanitized(project, "program.o", "program");
}

/// A project with `program.st`, built as `program` as a user would.
fn program(source: &str) -> Project {
    let project = Project::new(&[("program.st", source)]);
    project.ferrule(&["build", "program.st", "-o", "program"]).succeeds();
    project
}

/// `program` in the background, with its output in the files `out` and `err`.
struct Running(Child);

impl Running {
    fn start(project: &Project, arguments: &str) -> Self {
        let file = |name| Stdio::from(std::fs::File::create(project.path(name)).expect(name));
        let mut command = project.command(project.path("program"));
        command.args(arguments.split(' ')).stdout(file("out")).stderr(file("err"));
        Self(command.spawn().expect("the program starts"))
    }

    fn send(&self, signal: &str) {
        Ran::of(Command::new("bash").args(["-c", &format!("kill -{signal} {}", self.0.id())])).succeeds();
    }

    /// Returns the exit status.
    fn stop_with(mut self, signal: &str) -> Option<i32> {
        self.send(signal);
        self.0.wait().expect("the program ends").code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(60), "it never happened");
        std::thread::sleep(Duration::from_micros(500));
    }
}

#[track_caller]
fn assert_mentions(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text}");
}

/// Puts the runtime's sources in the project, as `runtime-c`.
fn add_runtime_sources(project: &Project) {
    std::os::unix::fs::symlink(repository("runtime-c"), project.path("runtime-c"))
        .expect("a link can be made");
}

#[test]
fn the_readers_survive_a_short_fuzzing() {
    LazyLock::force(&SANITIZED);
    make_sanitized(|_| vec!["fuzz".into(), "LIMIT=-runs=20000 -seed=1".into()]);
}
