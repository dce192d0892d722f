//! Firmware with a vendor's start-up code, C library and port.

use crate::support::{BARE_METAL, LINUX, Platform, Project, every_board, repository};

fn with_fixtures(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    for name in ["startup.c", "startup.ld", "no_library.c"] {
        std::fs::copy(repository("tests/fixtures/firmware").join(name), project.path(name)).expect(name);
    }
    project
}

/// The C compiler, without picolibc.
fn plain_cc(platform: &Platform) -> String {
    platform.cc.replace("--specs=picolibc.specs", "")
}

/// The options of `ferrule build` for `startup.c` on the platform's board.
fn own_startup(platform: &Platform) -> String {
    let memory =
        platform.link_arguments.iter().find(|each| each.contains("__flash")).expect("a board has flash");
    format!(
        "--target {} startup.o --link-arg=-nostartfiles --link-arg={memory} --link-arg=-Tstartup.ld",
        platform.triple
    )
}

const TIMED: &str = "
PROGRAM Main VAR delay : TON; x : LREAL := 0.5; zero : DINT; END_VAR
    delay(IN := TRUE, PT := T#30ms);
    IF delay.Q THEN PRINT('sine', TO_REAL(SIN(x))); zero := 1 / zero; END_IF;
END_PROGRAM";

#[test]
fn newlib_keeps_time_prints_and_exits_on_every_board() {
    let project = with_fixtures(&[("timed.st", TIMED)]);
    for platform in every_board() {
        for specs in [
            "--link-arg=--specs=rdimon.specs",
            "--link-arg=--specs=rdimon.specs --link-arg=--specs=nano.specs",
        ] {
            let ran = project.shell(&format!(
                "{} -Os -c startup.c; ferrule build timed.st {} {specs}; {} timed",
                plain_cc(platform),
                own_startup(platform),
                platform.runner
            ));
            assert!(ran.stdout.starts_with("sine 0.47942555\ntimed.st:4:"), "{ran:?}");
            ran.fails(70);
        }
    }
}

#[test]
fn firmware_without_a_c_library_needs_only_what_the_manual_lists() {
    let source = "
        TYPE Block : STRUCT values : ARRAY[0..99] OF LINT; name : STRING[70]; END_STRUCT; END_TYPE
        VAR_GLOBAL a, b : Block; bytes : ARRAY[0..199] OF BYTE; END_VAR
        FUNCTION main VAR fresh : Block; i, n : DINT; END_VAR
            a.values[7] := 7; a.name := CONCAT(a.name, 'seven'); b := a; a := fresh;
            FOR i := 0 TO 150 DO bytes[i] := 65; END_FOR;
            FOR i := 0 TO 198 DO bytes[i] := bytes[i + 1]; END_FOR;
            WHILE bytes[n] <> 0 DO n := n + 1; END_WHILE;
            PRINT(b.values[7] / (n - 149), a.values[7], b.name = 'seven', n);
        END_FUNCTION";
    let project = with_fixtures(&[("copies.st", source)]);
    for platform in every_board() {
        for level in ["-O0", "-O2 --checks none"] {
            let script = format!(
                "{} -Os -ffreestanding -c startup.c no_library.c
                 ferrule build copies.st no_library.o {level} {} --link-arg=-nostdlib -lgcc; {} copies",
                plain_cc(platform),
                own_startup(platform),
                platform.runner
            );
            assert_eq!(project.shell(&script).succeeds(), "7 0 TRUE 150\n", "{} {level}", platform.triple);
        }
    }
}

const FAULTY: &str =
    "PROGRAM P VAR n : INT; a : ARRAY[0..3] OF INT; END_VAR PRINT(n); a[n] := 1; n := n + 1; END_PROGRAM";

/// Each function in a member of its own, so that no one of them draws in the others.
const PORT: [(&str, &str); 3] = [
    (
        "ferrule_bare_clock.c",
        "int64_t ferrule_port_clock(void) { static int64_t t; if (!t) puts(\"clock\"); return t += 10000000; }",
    ),
    (
        "write.c",
        "void ferrule_port_write(const char *b, size_t n) { static int said; if (!said++) puts(\"write\"); }",
    ),
    (
        "fault.c",
        "void ferrule_port_fault(const char *f, uint32_t l, uint32_t c, const char *m) { puts(\"fault\"); exit(3); }",
    ),
];

#[test]
fn a_port_replaces_the_defaults_wherever_it_lies() {
    for platform in [&BARE_METAL[0], &LINUX[0]] {
        let Platform { triple, runner, .. } = platform;
        let project = Project::new(&[("p.st", FAULTY)]);
        PORT.iter().for_each(|(name, text)| project.write(name, text));
        let cc = format!("{} {}", platform.cc, platform.link_arguments.join(" "));
        let (build, part) = (
            format!("ferrule build {} -o p", platform.options()),
            format!("ferrule build --target {triple}"),
        );
        let prepare = format!(
            "{cc} -include stdio.h -include stdlib.h -include stdint.h -c *.c; ar rcs libboard.a *.o
             {part} -c p.st; {part} p.st --emit staticlib; ferrule runtime --target {triple} -o ."
        );
        project.shell(&prepare).succeeds();
        for link in [
            format!("{build} p.st libboard.a"),
            format!("{build} p.st -L. -lboard"),
            format!("{build} p.st --link-arg=libboard.a"),
            format!("{build} libp.a libboard.a"),
            format!("{part} p.st libboard.a --emit staticlib -o all.a; {cc} all.a -o p"),
            format!(
                "{part} libp.a ferrule_bare_clock.o write.o fault.o --emit staticlib -o all.a; {cc} all.a -o p"
            ),
            format!("{cc} p.o libboard.a libferrule_rt.a -o p"),
        ] {
            let ran = project.shell(&format!("rm -f p; {link}; {runner} ./p"));
            assert_eq!(ran.stdout, "clock\nwrite\nfault\n", "{ran:?}");
            ran.fails(3);
        }
    }
}

/// A board without a debugger. It prints through its UART, and ends with a reset.
const UART_BOARD: &str = r#"
#include <stddef.h>
#include <stdint.h>
#define UART ((volatile uint32_t *)0x40004000)
void ferrule_port_write(const char *bytes, size_t length) { UART[4] = 16; UART[2] = 1; while (length--) UART[0] = *bytes++; }
void arm_hardfault_isr(void) { ferrule_port_write("HardFault", 9); *(volatile uint32_t *)0xE000ED0C = 0x05FA0004; }
/* As in the syscalls.c that ST's tools generate. */
void initialise_monitor_handles(void) {}
"#;

/// Runs `source` on that board, with the C library's `_exit` and CMSIS's variable in an archive.
fn run_without_debugger(source: &str, more_c: &str) -> String {
    let Platform { triple, cc, link_arguments, .. } = &BARE_METAL[0];
    let project = Project::new(&[
        ("p.st", source),
        ("board.c", &format!("{UART_BOARD}{more_c}")),
        ("exit.c", "void _exit(int status) { *(volatile unsigned *)0xE000ED0C = 0x05FA0004; for (;;); }"),
        ("system.c", "unsigned SystemCoreClock = 25000000;"),
    ]);
    let memory = link_arguments.iter().find(|each| each.contains("__flash")).expect("a board has flash");
    let script = format!(
        "{cc} -Os -c *.c; ar rcs libhal.a exit.o system.o
         ferrule build p.st board.o libhal.a --target {triple} --link-arg={memory}
         timeout 60 qemu-system-arm -M mps2-an386 -display none -serial stdio -nic none -no-reboot -kernel p"
    );
    project.shell(&script).succeeds()
}

#[test]
fn the_default_clock_takes_no_stub_for_semihosting() {
    let output = run_without_debugger(TIMED, "");
    assert!(output.starts_with("sine 0.47942555\np.st:4:"), "{output}");
}

#[test]
fn the_default_clock_faults_if_systick_counts_another_clock() {
    let start = "__attribute__((constructor)) static void tick(void) {
        volatile uint32_t *systick = (void *)0xE000E010; systick[1] = 0xFFFFFF; systick[2] = 0; systick[0] = 1; }";
    assert_eq!(run_without_debugger(TIMED, start), "fault: define ferrule_port_clock\n");
}

#[test]
fn the_default_clock_does_not_go_back_when_the_core_speeds_up() {
    let main = "extern unsigned SystemCoreClock; int64_t ferrule_now(void); void exit(int);
        int main(void) {
            while (ferrule_now() < 20000000) {}
            SystemCoreClock *= 40;
            if (ferrule_now() >= 20000000) ferrule_port_write(\"forwards\", 8);
            exit(0);
        }";
    assert_eq!(run_without_debugger("FUNCTION Unused END_FUNCTION", main), "forwards");
}
