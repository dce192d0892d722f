use std::os::unix::process::ExitStatusExt;

use super::{HELLO, assert_one_error, wait_until};
use crate::support::{FERRULE, Project, every_platform};

#[test]
fn each_kind_of_output_is_what_it_says() {
    let output = Project::new(&[("hello.st", HELLO)]).shell(
        "for kind in exe obj staticlib shared asm llvm-ir llvm-bc; do ferrule build hello.st --emit $kind; done
         ls | xargs; ./hello
         ferrule runtime -o rt
         for file in hello.o hello.s hello.ll hello.bc libhello.a; do
             clang-22 -w $file rt/libferrule_rt.a -o again; ./again
         done
         ferrule build hello.st --emit asm -o - | cmp - hello.s
         ferrule build hello.st --emit llvm-ir -o - | cmp - hello.ll
         ferrule build hello.st -c -o /dev/stdout | cmp - hello.o",
    );
    let files = "hello hello.bc hello.ll hello.o hello.s hello.st libhello.a libhello.so\n";
    assert_eq!(output.succeeds(), files.to_owned() + &"hello\n".repeat(6));
}

#[test]
fn an_unwritable_output_gets_one_message() {
    let project = Project::new(&[("hello.st", HELLO), ("folder/file", "")]);
    for (output, reason) in [
        ("nowhere/hello", "there is no folder `nowhere`"),
        ("folder", "it is a folder"),
        ("folder/file/hello", "not a directory"),
        ("/dev/full", "No space left"),
    ] {
        let messages = project.ferrule(&["build", "hello.st", "-o", output]).fails(1);
        assert_one_error(&messages, &[&format!("cannot write `{output}`"), reason]);
    }
}

#[test]
fn a_failed_build_leaves_the_previous_output_and_nothing_else() {
    let project = Project::new(&[
        ("hello.st", HELLO),
        ("wrong.st", "FUNCTION main : DINT main := gone; END_FUNCTION"),
        ("unlinked.st", "{external} FUNCTION gone END_FUNCTION FUNCTION main gone(); END_FUNCTION"),
        ("out/program", "previous"),
    ]);
    for build in [
        "ferrule build wrong.st --dep-file out/d",
        "ferrule build unlinked.st --dep-file out/d",
        "ferrule build hello.st --dep-file nowhere/d",
        "ulimit -f 1; ferrule build hello.st --emit staticlib",
    ] {
        project.shell(&format!("export TMPDIR=$PWD/out; {build} -o out/program")).fails(1);
        assert_eq!(project.shell("ls -A out; cat out/program").succeeds(), "program\nprevious", "{build}");
    }
}

#[test]
fn an_interrupted_build_leaves_the_previous_output_and_nothing_else() {
    let project = Project::new(&[
        ("hello.st", HELLO),
        ("stuck-cc", "touch started; while [ -d \"$TMPDIR\" ]; do sleep 0.05; done"),
        ("out/program", "previous"),
    ]);
    let mut build = project.command(FERRULE);
    build
        .args(["build", "hello.st", "--linker", "sh stuck-cc", "-o", "out/program"])
        .env("TMPDIR", project.path("out"));
    let mut child = build.spawn().expect("it starts");
    wait_until(|| project.path("started").exists());
    project.shell(&format!("kill -TERM {}", child.id())).succeeds();
    assert_eq!(child.wait().expect("it ends").signal(), Some(libc::SIGTERM));
    assert_eq!(project.shell("ls -A out; cat out/program").succeeds(), "program\nprevious");
}

/// Enough blocks to be compiled in several parts. Each adds its number to the total.
fn large_program(blocks: u32) -> String {
    let mut text = "VAR_GLOBAL total : DINT; END_VAR\n".to_owned();
    let mut calls = String::new();
    for n in 1..=blocks {
        text += &format!(
            "FUNCTION Step{n} VAR edge : R_TRIG; values : ARRAY[1..3] OF DINT := [0, {n}, 0]; i : INT; END_VAR
                 edge(CLK := TRUE);
                 FOR i := 1 TO 3 DO IF edge.Q THEN total := total + values[i]; END_IF; END_FOR;
             END_FUNCTION\n"
        );
        calls += &format!("Step{n}();\n");
    }
    text + &format!("FUNCTION main : DINT {calls} PRINT('total', total); END_FUNCTION")
}

const BLOCKS: u32 = 600;

#[test]
fn output_is_the_same_for_every_number_of_threads_and_every_run() {
    let project = Project::new(&[("large.st", &large_program(BLOCKS))]);
    for options in ["--emit exe -O0", "--emit obj -g -O0", "--emit shared -O0"] {
        let script = format!(
            "ferrule build large.st {options} -j1 -o one; ferrule build large.st {options} -j3 -o two; cmp one two"
        );
        project.shell(&script).succeeds();
    }
    // Without `main`, into which the optimiser would inline everything.
    let build = "ferrule build large.st --emit staticlib -Os";
    let script =
        format!("sed -i '/^FUNCTION main/,$d' large.st; {build} -j1 -o one; {build} -j3 -o two; cmp one two");
    project.shell(&script).succeeds();
}

#[test]
fn the_parts_of_a_large_program_become_one_object_on_every_target() {
    let project = Project::new(&[("large.st", &large_program(BLOCKS))]);
    for platform in every_platform() {
        let (options, runner) = (platform.options(), platform.runner);
        let output = project.shell(&format!(
            "ferrule build large.st -c -g -O0 {options} --time-passes 2>&1 | grep -c 'merge objects'
             llvm-dwarfdump-22 --quiet --verify large.o
             ferrule build large.o {options}; {runner} ./large
             llvm-addr2line-22 -s -e large 0x$(llvm-nm-22 large | awk '$3 == \"st_Step{BLOCKS}\" {{ print $1 }}')"
        ));
        let expected = format!("1\ntotal {}\nlarge.st:{}\n", BLOCKS * (BLOCKS + 1) / 2, 4 * BLOCKS - 2);
        assert_eq!(output.succeeds(), expected, "{}", platform.triple);
    }
}

#[test]
fn an_object_may_have_more_sections_than_sixteen_bits_can_number() {
    // Each declaration's version mark is two sections.
    let types: String = (0..33_000).map(|n| format!("T{n} : INT;\n")).collect();
    let source = format!("TYPE {types} END_TYPE {}", large_program(BLOCKS));
    let output = Project::new(&[("many.st", &source)]).shell(
        "ferrule build many.st -c -O0; readelf -h many.o | grep -c 'Number of section headers: *0 ('
         ferrule run many.o --linker 'clang-22 -fuse-ld=lld'",
    );
    assert_eq!(output.succeeds(), format!("1\ntotal {}\n", BLOCKS * (BLOCKS + 1) / 2));
}
