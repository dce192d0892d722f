//! What other tools expect of the compiler: build systems, debuggers, loaders and package managers.

use std::process::{Command, Stdio};

use super::{HELLO, wait_until};
use crate::support::{FERRULE, LINUX, Project, Ran, repository};

const BEACON: &str = " 340 ms: lamp on\n 600 ms: lamp off\n 860 ms: lamp on\n1120 ms: lamp off\n1380 ms: lamp on\n1640 ms: lamp off\n";

/// A project with copies of these folders of the checkout.
fn with_folders(folders: &[&str]) -> Project {
    let project = Project::new(&[]);
    Ran::of(project.command("cp").arg("-r").args(folders.iter().map(|folder| repository(folder))).arg("."))
        .succeeds();
    project.shell("rm -rf examples/*/build").succeeds();
    project
}

#[test]
fn cmake_builds_the_example_for_the_host_and_for_a_cortex_m() {
    let project = with_folders(&["examples", "cmake"]);
    for (folder, options) in
        [("'for host'", ""), ("m4", "--toolchain cortex-m4.cmake -DCMAKE_BUILD_TYPE=MinSizeRel")]
    {
        let script = format!("cmake -G Ninja -S examples/cmake -B {folder} {options}; ninja -C {folder} run");
        let output = project.shell(&script).succeeds();
        assert!(output.ends_with(BEACON), "{output}");
        assert!(project.shell(&format!("ninja -C {folder}")).succeeds().contains("no work to do"));
    }
    let output =
        project.shell("sed -i 's/PV := 3/PV := 1/' examples/firmware/beacon.st; ninja -C m4 run").succeeds();
    assert!(output.ends_with(" 600 ms: lamp off\n"), "{output}");
}

#[test]
fn cmake_links_several_libraries_their_headers_and_a_port_in_an_archive() {
    let project = with_folders(&["cmake"]);
    let lists = "cmake_minimum_required(VERSION 3.20)
        project(plant C)
        find_package(Ferrule REQUIRED HINTS cmake)
        ferrule_add_library(maths SOURCES maths.st OPTIONS --checks all)
        ferrule_add_library(logic SOURCES logic.st INCLUDES maths.st)
        add_library(board STATIC board.c)
        target_link_libraries(board PRIVATE maths)
        add_executable(plant empty.c)
        target_link_libraries(plant PRIVATE logic maths board)";
    project.write("CMakeLists.txt", lists);
    project.write("maths.st", "FUNCTION Twice : INT VAR_INPUT x : INT; END_VAR Twice := 2 * x; END_FUNCTION");
    project.write("logic.st", "PROGRAM Main PRINT(Twice(2)); END_PROGRAM");
    project.write("empty.c", "typedef int nothing;");
    let board = "#include <stdio.h>\n#include \"ferrule_rt.h\"\n#include \"maths.h\"
        void ferrule_port_write(const char *bytes, size_t length) { if (length && *bytes == '4') printf(\"%d\", st_Twice(21)); }";
    project.write("board.c", board);
    for generator in ["Ninja", "'Unix Makefiles'"] {
        let script =
            format!("rm -rf out; (cmake -G {generator} -B out; cmake --build out) >&2; out/plant --cycles 1");
        assert_eq!(project.shell(&script).succeeds(), "42");
    }
}

#[test]
fn the_debian_package_works_wherever_it_is_unpacked() {
    let project = Project::new(&[]);
    let mut package = project.command(repository("scripts/package"));
    package.args(["--binary", FERRULE, "."]).env("DPKG_DEB_COMPRESSOR_TYPE", "none");
    Ran::of(&mut package).succeeds();
    let listing = project
        .shell("dpkg-deb -x *.deb root; dpkg-deb -f *.deb Depends; readelf -dS root/usr/bin/ferrule")
        .succeeds();
    assert!(
        !["llvm", "libllvm", "rust", ".symtab"]
            .iter()
            .any(|word| listing.to_lowercase().contains(&format!(" {word}"))),
        "{listing}"
    );
    assert!(!listing.contains("libLLVM") && listing.contains("libc6"), "{listing}");
    let files = "man/man1/ferrule{,-build,-size}.1.gz bash-completion/completions/ferrule zsh/vendor-completions/_ferrule \
                 fish/vendor_completions.d/ferrule.fish doc/ferrule/copyright";
    project.shell(&format!("cd root/usr/share; for file in {files}; do test -s $file; done")).succeeds();

    // Nothing but the package's own folder and the system's is on the path.
    let installed = |script: &str| {
        let prelude =
            "usr=$PWD/root/usr; examples=$usr/share/doc/ferrule/examples; PATH=$usr/bin:/usr/bin:/bin";
        project.shell(&format!("{prelude}; {script}")).succeeds()
    };
    assert!(
        installed("ferrule run $examples/tank")
            .lines()
            .any(|line| line.starts_with(" 200 s") && line.contains(" 150 cm"))
    );
    project.write("made/hello.st", HELLO);
    project.write("made/Makefile", "include ferrule.mk\n");
    assert_eq!(installed("make -s -C made -I $usr/include run"), "hello\n");
    let output = installed("cmake -G Ninja -S $examples/cmake -B out; ninja -C out run");
    assert!(output.ends_with(BEACON), "{output}");
}

#[test]
fn ninja_has_nothing_to_do_until_a_dependency_changes() {
    for folder in ["label=linux", "=x", "rev[2]", "a b", "#1", "a:b", "100%", "$x"] {
        let project = Project::new(&[
            (&format!("{folder}/t.st"), "TYPE T : INT; END_TYPE"),
            (&format!("{folder}/f.st"), "FUNCTION F : T F := 1; END_FUNCTION"),
        ]);
        let folder = folder.replace('$', "$$");
        let command = format!("ferrule build -c '{folder}/f.st' -i '{folder}' --dep-file f.d -o f.o");
        project.write(
            "build.ninja",
            format!("rule st\n  command = {command}\n  depfile = f.d\n  deps = gcc\nbuild f.o: st\n"),
        );
        let is_current =
            |before: &str| project.shell(&format!("{before}; ninja -n")).succeeds().contains("no work to do");
        assert!(is_current("ninja"), "{folder}");
        assert!(!is_current("touch -d tomorrow */t.st"), "{folder}");
    }
}

#[test]
fn make_does_not_take_a_path_for_an_assignment_or_a_pattern() {
    let project = Project::new(&[
        ("a=[b]/f.st", "FUNCTION F END_FUNCTION"),
        ("a=b/f.st", "not a source"),
        ("Makefile", "f.o:\n\tferrule build -c 'a=[b]/f.st' --dep-file f.d\n-include f.d\n"),
    ]);
    project
        .shell("make; touch -d '2 minutes ago' */f.st; touch -d '1 minute ago' f.o; touch a=b/f.st; make -q")
        .succeeds();
    project.shell("touch 'a=[b]/f.st'; make -q").fails(1);
}

#[test]
fn junit_cases_have_names_of_their_own() {
    let tests =
        ["same", "same", "same (2)"].map(|title| format!("TEST '{title}' ASSERT_TRUE(TRUE); END_TEST\n"));
    let project = Project::new(&[("t.st", &tests.concat())]);
    let script =
        "ferrule test t.st -w --junit j.xml >&2; grep -o 'testcase name=\"[^\"]*' j.xml | cut -d'\"' -f2";
    assert_eq!(project.shell(script).succeeds(), "same\nsame (3)\nsame (2)\n");
}

#[test]
fn a_backtrace_passes_through_structured_text() {
    let source = "{external} FUNCTION probe END_FUNCTION
        FUNCTION Inner VAR a : ARRAY[0..999] OF DINT; END_VAR probe(); a[1] := 1; probe(); END_FUNCTION
        FUNCTION Outer Inner(); Inner(); END_FUNCTION";
    let host = "#include <execinfo.h>\n#include <stdlib.h>\nvoid st_Outer(void);
        void probe(void) { void *frames[32]; backtrace_symbols_fd(frames, backtrace(frames, 32), 1); exit(0); }
        int main(void) { st_Outer(); return 1; }";
    let project = Project::new(&[("u.st", source), ("host.c", host), ("hello.st", HELLO)]);
    for platform in &LINUX {
        let (triple, cc, runner) = (platform.triple, platform.cc, platform.runner);
        for level in ["-O0", "-O2"] {
            let script = format!(
                "ferrule build -c u.st --target {triple} {level}; {cc} -funwind-tables -rdynamic host.c u.o; {runner} ./a.out"
            );
            let frames = project.shell(&script).succeeds();
            assert!(frames.contains("(st_Outer+") && frames.contains("(main+"), "{triple} {level}: {frames}");
        }
        // The tables must not make a controller need the unwinder's library.
        let needed =
            project.shell(&format!("ferrule build hello.st --target {triple}; readelf -d hello")).succeeds();
        assert!(!needed.contains("libgcc"), "{needed}");
    }
}

#[test]
fn a_soname_is_what_a_host_looks_for() {
    let project = Project::new(&[
        ("plant.st", "FUNCTION Answer : DINT Answer := 42; END_FUNCTION"),
        ("host.c", "int st_Answer(void); int main(void) { return st_Answer(); }"),
    ]);
    for (option, name) in [("--soname", "libplant.so"), ("--soname=lib,plant.so.1", "lib,plant.so.1")] {
        let script = format!(
            "mkdir -p out lib; ferrule build {option} plant.st --emit shared -o out/libplant.so; cc host.c out/libplant.so
             mv out/libplant.so lib/{name}; LD_LIBRARY_PATH=lib ./a.out"
        );
        assert_eq!(project.shell(&script).fails(42), "");
    }
    // Any default SONAME would hide the library from a host that was linked with its path.
    for name in ["libplant.so", "libplant.so.1"] {
        let script = format!("ferrule build plant.st --emit shared -o {name}; cc host.c ./{name}; ./a.out");
        assert_eq!(project.shell(&script).fails(42), "");
    }
}

#[test]
fn mapped_paths_make_the_same_object_in_any_folder() {
    let source = "FUNCTION F : INT F := 1; END_FUNCTION";
    let project = Project::new(&[("a=1/src/f.st", source), ("b/src/f.st", source)]);
    let script = "for folder in a=1 b; do (cd $folder
            ferrule build -c -g src/f.st --debug-prefix-map /=/wrong --debug-prefix-map \"$PWD=/plant\" -o relative.o
            ferrule build -c -g \"$PWD/src/f.st\" --debug-prefix-map \"$PWD=/plant\" --debug-prefix-map \"$PWD/s=/wrong\" -o absolute.o
        ) done
        cmp a=1/relative.o b/relative.o; cmp a=1/absolute.o b/absolute.o; readelf --debug-dump=info b/*.o";
    let info = project.shell(script).succeeds();
    assert!(
        info.contains(": /plant\n") && info.contains(": /plant/src/f.st\n") && !info.contains("/wrong"),
        "{info}"
    );
}

#[test]
fn no_process_outlives_an_interrupted_command() {
    // As a C driver does, the tool leaves the work to a child of its own.
    let tool = "#!/bin/sh\nsleep 600 &\necho $! >pid.new; mv pid.new pid; wait\n";
    let project = Project::new(&[("hello.st", HELLO), ("t.st", "TEST 't' END_TEST"), ("tool", tool)]);
    project.shell("chmod +x tool").succeeds();
    for command in ["build hello.st --linker ./tool", "test t.st -w --runner ./tool"] {
        for signal in [libc::SIGTERM, libc::SIGKILL] {
            project.shell("rm -f pid; mkdir -p tmp").succeeds();
            let mut ferrule: Command = project.command(FERRULE);
            ferrule.args(command.split(' ')).env("TMPDIR", project.path("tmp")).stdout(Stdio::null());
            let mut ferrule = ferrule.spawn().expect("the compiler starts");
            wait_until(|| project.path("pid").exists());
            project.shell(&format!("kill -{signal} {}", ferrule.id())).succeeds();
            ferrule.wait().expect("the compiler ends");
            let status = format!("/proc/{}/status", project.read("pid").trim());
            wait_until(|| !std::fs::read_to_string(&status).is_ok_and(|text| !text.contains("(zombie)")));
        }
    }
}
