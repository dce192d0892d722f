//! C hosts and firmware, through `ferrule_rt.h`.

use super::{CLANG, add_runtime_sources, assert_mentions, build_host};
use crate::support::{BARE_METAL, LINUX, Platform, Project, every_platform};

/// Doubles its input. 13 is a fault, 14 an endless loop, and 15 a crash in the host.
const CONTROLLER: &str = "
{external} FUNCTION host_crash END_FUNCTION
PROGRAM Main
VAR input AT %IB0 : USINT; doubled AT %QB0 : USINT; lamp AT %QX1.0 : BOOL; delay : TON; share : DINT; END_VAR
    doubled := input * 2;
    delay(IN := TRUE, PT := T#20ms);
    lamp := delay.Q;
    share := 100 / (input - 13);
    WHILE input = 14 DO ; END_WHILE;
    IF input = 15 THEN host_crash(); END_IF;
END_PROGRAM";

#[test]
fn outputs_are_cleared_and_written_whatever_stops_the_program() {
    for platform in &LINUX {
        let project = build_host(platform, CONTROLLER, "runtime-c/tests/hooked_host.c");
        let run = |inputs: &str| {
            project.shell(&format!(
                "INPUTS='{inputs}' {} ./program --virtual-time --watchdog 500ms",
                platform.runner
            ))
        };
        assert_eq!(run("1 2 3").succeeds(), "2 0\n4 0\n6 1\nreturned 0, signals as before\n");
        for (input, cause) in [(13, "division by zero"), (14, "watchdog"), (15, "invalid memory access")] {
            let ran = run(&format!("1 2 3 {input}"));
            assert_mentions(&ran.stdout, "2 0\n4 0\n6 1\n0 0\nhandler: ");
            assert_mentions(&ran.stdout, cause);
            assert_mentions(&ran.fails(70), cause);
        }
    }
}

#[test]
fn a_host_can_drive_the_scan_on_every_target() {
    for platform in every_platform() {
        let project = build_host(platform, CONTROLLER, "runtime-c/tests/driving_host.c");
        let expected = "sizes 1 2 0\n\
            at 1000: 2 0, next 1010\nat 1005: 2 0, next 1010\nat 1012: 6 0, next 1020\nat 1047: 8 1, next 1050\n\
            overruns 0\noverruns 1\nfault in line 8: outputs 0 0\nat 1080: 10 1, next 1090\n";
        assert_eq!(project.shell(&format!("{} ./program", platform.runner)).succeeds(), expected);
    }
}

#[test]
fn a_loaded_library_can_be_scanned() {
    let project = Project::new(&[("program.st", &CONTROLLER.replace("host_crash();", ";"))]);
    add_runtime_sources(&project);
    let script = "ferrule build program.st --emit shared -o program.so
        cc -Wall -Wextra -Werror runtime-c/tests/loading_host.c -ldl -o host; ./host";
    assert_eq!(project.shell(script).succeeds(), "42\n");
}

#[test]
fn scans_allocate_nothing() {
    let source = "PROGRAM Main VAR RETAIN n : DINT; text : STRING; END_VAR
        n := n + 1; text := TO_STRING(TO_REAL(n)); PRINT(text); END_PROGRAM";
    let project = build_host(&LINUX[0], source, "runtime-c/tests/counting_host.c");
    project.write("in.csv", "time_ms,Main.n\n50,7\n");
    let options =
        "--trace Main.text --inputs in.csv --vcd out.vcd --retain state --retain-interval 1ms --watchdog 1m";
    let output = project.shell(&format!("./program --cycles 20 {options}")).succeeds();
    assert!(output.ends_with("\nallocations: some before the scans, 0 during them\n"), "{output}");
}

const TIMED: &str = "
PROGRAM Main VAR delay : TON; scans, zero : DINT; END_VAR
    delay(IN := TRUE, PT := T#50ms);
    scans := scans + 1;
    IF delay.Q THEN PRINT(scans >= 2 AND scans <= 7); scans := scans / zero; END_IF;
END_PROGRAM";

#[test]
fn the_default_port_scans_prints_and_faults_on_both_boards() {
    for platform in &BARE_METAL {
        let ran = build_host(platform, TIMED, "").shell(&format!("{} ./program", platform.runner));
        assert_mentions(&ran.stdout, "TRUE\nprogram.st:5:");
        assert_mentions(&ran.stdout, ": fault: division by zero");
        ran.fails(70);
    }
}

#[test]
fn firmware_needs_no_c_library_and_can_keep_time_with_systick() {
    for platform in &BARE_METAL {
        let Platform { triple, cc, runner, link_arguments } = platform;
        let project = Project::new(&[("program.st", TIMED)]);
        add_runtime_sources(&project);
        let memory =
            link_arguments.iter().find(|argument| argument.contains("__flash")).expect("a board has flash");
        let script = format!(
            "ferrule build -c program.st --target {triple} -o program.o; ferrule runtime --target {triple} -o rt
            {cc} -Os -Wall -Wextra -Werror {memory} runtime-c/tests/firmware.c program.o rt/*.a -o program
            arm-none-eabi-nm program > symbols; {runner} program"
        );
        assert_eq!(project.shell(&script).succeeds(), "TRUE\nfault");
        let symbols = project.read("symbols");
        assert!(
            !["malloc", "putchar", "stdout", "sys_semihost\n"]
                .iter()
                .any(|name| symbols.contains(&format!(" T {name}")))
        );
    }
}

#[test]
fn the_runtime_links_with_lld() {
    let project = Project::new(&[("program.st", TIMED)]);
    for Platform { triple, runner, .. } in &LINUX {
        let script = format!(
            "ferrule build -c program.st --target {triple} -o program.o; ferrule runtime --target {triple} -o rt
            {CLANG} --target={triple} -fuse-ld=lld -Wl,--fatal-warnings program.o rt/*.a -o program
            {runner} ./program --virtual-time --cycles 1 --trace Main.scans"
        );
        assert_eq!(project.shell(&script).succeeds(), "time_ms,Main.scans\n0,1\n");
    }
}
