//! The C runtime.

mod calls;
mod conversions;
mod ports;
mod strings;

use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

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
