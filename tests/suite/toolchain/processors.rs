//! `--target`, `--cpu` and `--features`: what is accepted runs on that processor, and the rest is refused.

use super::assert_one_error;
use crate::support::{MUSL, Project, Ran, every_board};

/// Uses both kinds of real, 64-bit integers, division, unaligned members, strings and the C library.
const WORKOUT: &str = "
TYPE Wire : STRUCT kind AT %B0 : BYTE; value AT %B1 : DINT; gain AT %B5 : REAL; END_STRUCT; END_TYPE
VAR_GLOBAL seed : LREAL := 1.25; wire : Wire; text : STRING[60]; END_VAR
FUNCTION main
VAR a, b : ARRAY[0..15] OF LREAL; f : ARRAY[0..15] OF REAL; i : INT; sum : LREAL; r : REAL := 1.5; n : LINT; END_VAR
    FOR i := 0 TO 15 DO
        a[i] := TO_LREAL(i) * seed; b[i] := a[i] * a[i] + 0.5; sum := sum + b[i] / (a[i] + 1.0);
        f[i] := TO_REAL(a[i]) * r;
    END_FOR;
    r := r * TO_REAL(seed) + SIN(TO_REAL(seed));
    n := TO_LINT(sum * 1.0E9) / TO_LINT(seed * 4.0);
    wire.value := TO_DINT(n MOD 100000) / TO_DINT(seed * 8.0); wire.gain := f[TO_INT(seed * 4.0)];
    text := CONCAT('a long line of text: ', TO_STRING(wire.value), ' and more of it');
    PRINT(sum, r, n, wire.gain, MID(text, 12, FIND(text, 'text')), LEN(text), text = 'a long line of other text');
END_FUNCTION";

const RESULT: &str = "138.50759647495752 2.8239846 27701519295 9.375 text: 1929 a 40 FALSE\n";

/// A link argument keeps every symbol visible, and so keeps `seed` a variable.
const KEEP: &str = "--link-arg=-Wl,--gc-sections";

fn board(machine: &str) -> String {
    let console = "-chardev stdio,id=out -semihosting-config enable=on,chardev=out";
    format!("timeout 60 qemu-system-arm -M {machine} -display none -nic none {console} -kernel")
}

fn run_workout(project: &Project, options: &str, runner: &str) -> Ran {
    let link = if options.starts_with("thumb") { "--link-arg=--oslib=semihost" } else { KEEP };
    project.shell(&format!("ferrule run workout.st {link} --runner '{runner}' --target {options}"))
}

fn workout() -> Project {
    Project::new(&[("workout.st", WORKOUT)])
}

#[test]
fn each_cortex_m_target_runs_on_its_board() {
    let project = workout();
    for platform in every_board() {
        for level in ["-O0", "-O2", "-Os"] {
            let ran = run_workout(&project, &format!("{} {level}", platform.triple), platform.runner);
            assert_eq!(ran.succeeds(), RESULT, "{} {level}", platform.triple);
        }
    }
}

#[test]
fn each_mix_runs_on_the_processor_that_it_names() {
    let project = workout();
    let arm = |cpu: &str| format!("qemu-arm -L /usr/arm-linux-gnueabihf -cpu {cpu}");
    for (options, runner) in [
        // The start-up code of a soft-float C library leaves the FPU off.
        ("thumbv6m-none-eabi --cpu cortex-m4", board("mps2-an386")),
        ("thumbv7m-none-eabi --cpu cortex-m7", board("mps2-an500")),
        ("thumbv7em-none-eabi --cpu cortex-m4", board("mps2-an386")),
        ("thumbv7em-none-eabi --features +vfp4d16sp", board("mps2-an386")),
        ("thumbv7em-none-eabi --cpu cortex-m7 --features +fp-armv8d16", board("mps2-an500")),
        ("thumbv7em-none-eabihf --cpu cortex-m7", board("mps2-an500")),
        ("thumbv7em-none-eabihf --cpu cortex-m7 --features -fp64,-fp-armv8d16sp", board("mps2-an386")),
        ("thumbv8m.main-none-eabihf --cpu cortex-m33", board("mps2-an505")),
        // QEMU's only core with VFPv3-D16.
        ("arm-linux-gnueabihf --features -neon", arm("cortex-r5f")),
        ("arm-linux-gnueabihf --features -neon,+vfp3", arm("cortex-r5f")),
        ("arm-linux-gnueabihf --features -vfp3,+vfp3d16", arm("cortex-r5f")),
        ("arm-linux-gnueabihf --cpu cortex-a8 --features +thumb-mode", arm("cortex-a8")),
        ("arm-linux-gnueabihf --cpu cortex-a7 --features -neon", arm("cortex-a7")),
        (
            "aarch64-linux-gnu --cpu cortex-a53",
            "qemu-aarch64 -L /usr/aarch64-linux-gnu -cpu cortex-a53".to_owned(),
        ),
        ("x86_64-linux-gnu --cpu nocona", "qemu-x86_64 -cpu qemu64".to_owned()),
    ] {
        assert_eq!(run_workout(&project, options, &runner).succeeds(), RESULT, "{options}");
    }
}

#[test]
fn a_mix_that_would_not_run_is_refused_with_the_reason() {
    let project = workout();
    for (options, reason) in [
        ("x86_64-linux-gnu --cpu i686", "32-bit"),
        ("x86_64-linux-gnu --features +soft-float", "pass reals in the FPU's registers"),
        ("x86_64-linux-gnu --features +32bit-mode", "that mode"),
        ("aarch64-linux-gnu --features -fp-armv8", "need an FPU"),
        ("aarch64-linux-gnu --features +reserve-x20", "that register"),
        ("arm-linux-gnueabihf --cpu arm1176jzf-s", "need ARMv7"),
        ("arm-linux-gnueabihf --cpu cortex-m7", "a Cortex-M cannot run"),
        ("arm-linux-gnueabihf --features -vfp2sp", "need an FPU"),
        ("arm-linux-gnueabihf --features -fp64", "double-precision"),
        ("arm-linux-gnueabihf --features +neonfp", "tiny reals"),
        ("arm-linux-gnueabihf --features +mve", "a Cortex-M cannot run"),
        ("arm-linux-gnueabihf --cpu cortex-r5", "Cortex-R"),
        ("thumbv6m-none-eabi --features +hwdiv", "lacks integer division"),
        ("thumbv7em-none-eabihf --features +d32", "lacks the registers D16 to D31"),
        ("thumbv6m-none-eabi --cpu cortex-a7", "Cortex-M profile"),
        ("thumbv6m-none-eabi --features +thumb2", "a cortex-m0 lacks Thumb-2"),
        ("thumbv6m-none-eabi --features -strict-align", "unaligned"),
        ("thumbv7m-none-eabi --cpu cortex-m23", "as they do `--target thumbv6m-none-eabi`"),
        ("thumbv7m-none-eabi --features +vfp4d16sp", "lacks an FPU"),
        ("thumbv7em-none-eabi --cpu cortex-m3", "as they do `--target thumbv7m-none-eabi`"),
        ("thumbv7em-none-eabi --cpu cortex-m7 --features +fp64", "`+fp-armv8d16` for double"),
        ("thumbv7em-none-eabi --cpu cortex-m55 --features +mve,+fp64", "no whole FPU"),
        ("thumbv7em-none-eabihf --features +lob", "need ARMv8.1-M"),
        ("arm-linux-gnueabihf --features +lob", "need ARMv8.1-M"),
        ("thumbv7em-none-eabihf --features -fpregs", "need an FPU"),
        ("thumbv7em-none-eabihf --features +neon", "lacks NEON"),
        ("thumbv7em-none-eabihf --features +execute-only", "among its instructions"),
        (
            "thumbv7em-none-eabihf --cpu cortex-m4 --features +fp64",
            "a cortex-m4 lacks a double-precision FPU",
        ),
        ("thumbv8m.main-none-eabihf --cpu cortex-m7", "need ARMv8"),
    ] {
        for command in ["build -c workout.st", "runtime -o rt"] {
            assert_one_error(
                &project.shell(&format!("ferrule {command} --target {options}")).fails(2),
                &[reason],
            );
        }
    }
}

#[test]
fn without_neon_the_upper_double_registers_are_used_only_on_request() {
    let project = workout();
    let uses_upper_registers = |features: &str| {
        let script = format!(
            "ferrule build workout.st --target arm-linux-gnueabihf --features {features} --emit asm -o -"
        );
        project.shell(&script).succeeds().contains("\td16,")
    };
    assert!(!uses_upper_registers("-neon,+vfp4"));
    assert!(uses_upper_registers("+d32,-neon"));
    assert!(uses_upper_registers("-neon,+neon"));
}

#[test]
fn a_double_precision_fpu_gets_its_own_c_library() {
    let project = Project::new(&[(
        "sine.st",
        "VAR_GLOBAL x : LREAL := 0.5; END_VAR FUNCTION main x := SIN(x); END_FUNCTION",
    )]);
    let emulates_doubles = |options: &str| {
        let script = format!(
            "ferrule build sine.st --target thumbv7em-none-eabihf {options} --link-arg=--oslib=semihost
             arm-none-eabi-nm sine"
        );
        project.shell(&script).succeeds().contains("__aeabi_dmul")
    };
    assert!(emulates_doubles(""));
    assert!(!emulates_doubles("--cpu cortex-m7"));
    assert!(emulates_doubles("--cpu cortex-m7 --features -fp64"));
}

#[test]
fn strict_alignment_holds_for_the_runtime_too() {
    let project = workout();
    let trap = "__attribute__((constructor)) static void trap(void) { *(volatile int *)0xE000ED14 |= 8; }";
    project.write("trap.c", trap);
    for platform in every_board() {
        project.shell(&format!("{} -c trap.c", platform.cc)).succeeds();
        let options = format!("{} --features +strict-align trap.o", platform.triple);
        assert_eq!(
            run_workout(&project, &options, platform.runner).succeeds(),
            RESULT,
            "{}",
            platform.triple
        );
    }
}

const COUNTER: &str = "
PROGRAM Main VAR RETAIN starts : DINT; END_VAR VAR delay : TON; is_counted : BOOL; END_VAR
    IF NOT is_counted THEN starts := starts + 1; is_counted := TRUE; END_IF;
    delay(IN := TRUE, PT := T#20ms);
    IF delay.Q THEN PRINT(starts); starts := starts / (2 - starts); END_IF;
END_PROGRAM
FUNCTION Deep : DINT VAR_INPUT n : DINT; END_VAR Deep := Deep(n + 1) + n; END_FUNCTION
TEST 'overflows' ASSERT_EQ(Deep(0), 0); END_TEST";

#[test]
fn programs_run_against_a_real_musl() {
    for platform in &MUSL {
        let (triple, runner) = (platform.triple, platform.runner);
        let project = Project::new(&[("workout.st", WORKOUT), ("counter.st", COUNTER)]);
        assert_eq!(
            project.shell(&format!("ferrule run workout.st {KEEP} --target {triple}")).succeeds(),
            RESULT
        );
        for link in ["", "--static"] {
            let build =
                format!("rm -f state; ferrule build counter.st --target {triple} {link}; readelf -a counter");
            assert!(!project.shell(&build).succeeds().contains("GLIBC"), "{triple} {link}");
            // In real time, so that the clock, sleeping, the watchdog's timer and the saving thread are used.
            let run =
                format!("{runner} ./counter --cycles 5 --retain state --retain-interval 5ms --watchdog 1m");
            assert!(project.shell(&run).succeeds().starts_with("1\n"), "{triple} {link}");
            assert!(project.shell(&run).fails(70).contains("division by zero"), "{triple} {link}");
        }
        let tested = project.shell(&format!("ferrule test counter.st --target {triple} -O0"));
        assert!(tested.stdout.contains("stack overflow"), "{tested:?}");
    }
}

#[test]
fn a_c_host_links_with_either_size_of_time_t() {
    let host = "#include <stdio.h>\n#include <time.h>\n#include \"ferrule_rt.h\"
        int main(int argc, char **argv) { printf(\"%d\\n\", (int)sizeof(time_t)); return ferrule_run(argc, argv); }";
    let project = Project::new(&[("counter.st", COUNTER), ("host.c", host)]);
    for (triple, cc, size) in [
        ("arm-linux-gnueabihf", "arm-linux-gnueabihf-gcc -U_TIME_BITS", 4),
        ("arm-linux-gnueabihf", "arm-linux-gnueabihf-gcc -D_TIME_BITS=64 -D_FILE_OFFSET_BITS=64", 8),
        ("arm-linux-musleabihf", "arm-linux-musleabihf-gcc", 8),
    ] {
        let script = format!(
            "ferrule runtime --target {triple} -o .; {cc} -c host.c; ferrule run counter.st host.o --target {triple} --cycles 5"
        );
        assert!(project.shell(&script).succeeds().starts_with(&format!("{size}\n1\n")), "{cc}");
    }
}

#[test]
fn a_vendors_triple_finds_the_vendors_driver() {
    let project = workout();
    project.write(
        "sdk/arm-poky-linux-gnueabi-gcc",
        "#!/bin/sh\necho \"$@\" >used; exec arm-linux-gnueabihf-gcc \"$@\"\n",
    );
    let run = format!("ferrule run workout.st {KEEP} --target arm-poky-linux-gnueabi");
    assert_eq!(project.shell(&run).succeeds(), RESULT);
    assert_eq!(project.shell(&format!("chmod +x sdk/*; PATH=$PWD/sdk:$PATH {run}")).succeeds(), RESULT);
    assert!(project.read("used").contains("-mfloat-abi=hard"));
}

#[test]
fn objects_for_the_other_float_abi_are_refused() {
    let project =
        Project::new(&[("main.st", super::HELLO), ("soft.c", "float twice(float x) { return x + x; }")]);
    let script = "arm-none-eabi-gcc -mcpu=cortex-m4 -c soft.c; ferrule build main.st soft.o --target thumbv7em-none-eabihf";
    assert_one_error(&project.shell(script).fails(1), &["hard-float ABI", "soft.o", "-mfloat-abi"]);
}
