//! `--retain`.

use std::fs;
use std::time::Duration;

use super::calls::samples;
use super::{Running, assert_mentions, program, rebuild_sanitized, sanitized_program, wait_until};
use crate::support::{LINUX, Platform, Project, Ran, repository};

const COUNTER: &str = "PROGRAM Main VAR RETAIN n : DINT; END_VAR n := n + 1; END_PROGRAM";

/// Runs one scan, and gives the trace's row without its time.
fn values(project: &Project, paths: &str) -> Ran {
    project
        .shell(&format!("./program --cycles 1 --retain state --trace '{paths}' | tail -n 1 | cut -d , -f 2-"))
}

fn saved(project: &Project, name: &str) -> Vec<u8> {
    fs::read(project.path(name)).unwrap_or_default()
}

/// Every later release must open this file, on every target.
#[test]
fn version_1_is_read_and_written_alike_on_every_target() {
    let fixture =
        |name: &str| fs::read(repository(&format!("tests/suite/runtime/fixtures/{name}"))).expect(name);
    let project = Project::new(&[]);
    project.write("kinds.st", fixture("kinds.st"));
    project.write("kinds.csv", fixture("kinds.csv"));
    let expected = project.read("kinds.csv");
    let paths = expected.lines().next().expect("it has a header").replace("time_ms,", "").replace('"', "");
    for Platform { triple, .. } in &LINUX {
        project.write("old", fixture("version-1.retain"));
        let run = format!("ferrule run kinds.st --target {triple} --cycles 1 --virtual-time");
        let restored = project.shell(&format!("{run} --retain old --trace '{paths}' 2>&1"));
        assert_eq!(restored.succeeds(), expected);
        project.shell(&format!("rm -f new; {run} --retain new --inputs kinds.csv")).succeeds();
        assert_eq!(saved(&project, "new"), fixture("version-1.retain"));
    }
}

#[test]
fn only_what_is_declared_retain_is_kept() {
    let project = sanitized_program(
        "FUNCTION_BLOCK Meter
        VAR RETAIN kept : INT; END_VAR VAR plain : INT; END_VAR VAR NON_RETAIN never : INT; END_VAR
            kept := kept + 1; plain := plain + 1; never := never + 1;
        END_FUNCTION_BLOCK
        PROGRAM Main VAR a : ARRAY[1..2] OF Meter; END_VAR VAR RETAIN b : Meter; END_VAR a[2](); b(); END_PROGRAM",
    );
    let paths = "Main.a[2].kept,Main.a[2].plain,Main.a[2].never,Main.b.kept,Main.b.plain,Main.b.never";
    project.shell("./program --cycles 5 --virtual-time --retain state").succeeds();
    assert_eq!(values(&project, paths).succeeds(), "6,1,1,6,6,1\n");
}

#[test]
fn values_survive_a_rebuild_and_those_that_cannot_are_kept() {
    let project = sanitized_program(
        "TYPE Mode : (Idle, Run, Clean); Axis : STRUCT offset : INT; END_STRUCT; END_TYPE
        VAR_GLOBAL RETAIN
            mode : Mode := Run; dropped : Mode := Clean; axes : ARRAY[1..2] OF Axis := [(offset := 3), (offset := 4)];
            short : STRING := 'ab'; long : STRING := 'abcdef'; low : INT := 5; high : INT := 500;
            retyped : INT := 6; gone : INT := 7; plain : INT := 8;
        END_VAR
        PROGRAM Main ; END_PROGRAM",
    );
    project.shell("./program --cycles 1 --retain state").succeeds();
    let old = saved(&project, "state");
    rebuild_sanitized(
        &project,
        "TYPE Mode : (Off, Idle, Run); Axis : STRUCT speed : LINT := 9; offset : INT; END_STRUCT; END_TYPE
        VAR_GLOBAL RETAIN
            added : INT := 1; retyped : WORD; LOW, high : INT(0..100); short, long : STRING[3];
            axes : ARRAY[2..5] OF Axis; dropped, mode : Mode;
        END_VAR
        VAR_GLOBAL plain : INT; END_VAR
        PROGRAM Main ; END_PROGRAM",
    );
    let paths = "added,mode,axes[2].offset,axes[2].speed,short,low,dropped,long,high,retyped,plain";
    let ran = values(&project, paths);
    assert_eq!(ran.stdout, "1,Run,4,9,ab,5,Off,,0,0,0\n");
    let losses = [
        ("dropped", "its value Clean is not one of Off,Idle,Run"),
        ("axes[1].offset", "the program no longer has it"),
        ("long", "its text is too long for STRING[3]"),
        ("high", "its value 500 is outside 0..100"),
        ("retyped", "its type is no longer INT"),
        ("gone", "the program no longer has it"),
        ("plain", "it is no longer RETAIN"),
    ];
    for (path, reason) in losses {
        assert_mentions(&ran.stderr, &format!("state: `{path}` cannot be restored: {reason}"));
    }
    assert_mentions(&ran.stderr, "the old file is kept as state.kept-1");
    assert_eq!(values(&project, paths).fails(0), "");

    project.write("state", "");
    assert_mentions(&values(&project, paths).fails(0), "the old file is kept as state.kept-2");
    assert_eq!(saved(&project, "state.kept-1"), old);
}

/// An override's `VAR_INST` has a number after its name, which older files lack.
#[test]
fn entries_that_repeat_a_path_go_to_the_numbered_members() {
    let project = sanitized_program(
        "PROGRAM Main VAR RETAIN
            m_Run__n, m_Run__n__2, m_Run__n__3 : INT; m_Run__a, m_Run__a__2 : ARRAY[1..2] OF INT; m_Run__k__2 : INT;
        END_VAR VAR m_Run__k : INT; END_VAR ; END_PROGRAM",
    );
    let mut file = b"FERRULE RETAIN\n\0\x01\0\0\0".to_vec();
    for (name, value) in ["n", "a[1]", "a[2]", "n", "a[1]", "a[2]", "k", "n"].into_iter().zip(1..) {
        for field in [format!("Main.m_Run__{name}").as_bytes(), b"INT", &[value, 0]] {
            file.push(field.len() as u8);
            file.extend(field);
        }
    }
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320);
    let crc = !file.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift));
    project.write("state", [&file[..], &crc.to_le_bytes()].concat());
    let paths =
        ["n", "n__2", "n__3", "a[2]", "a__2[1]", "k", "k__2"].map(|name| format!("Main.m_Run__{name}"));
    // The second time, the file has the numbers.
    for _ in 0..2 {
        let ran = values(&project, &paths.join(","));
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("1,4,8,3,5,0,7\n", ""));
    }
}

#[test]
fn a_damaged_file_stops_the_program_and_is_left_alone() {
    let project = sanitized_program(COUNTER);
    project.shell("./program --cycles 1 --retain state").succeeds();
    let whole = saved(&project, "state");
    let flipped =
        (0..whole.len()).step_by(3).map(|at| [&whole[..at], &[whole[at] ^ 4], &whole[at + 1..]].concat());
    let cut = (1..whole.len()).step_by(5).map(|length| whole[..length].to_vec());
    for damaged in flipped.chain(cut) {
        project.write("state", &damaged);
        assert_mentions(&values(&project, "Main.n").fails(1), "state: the file is damaged");
        assert_eq!(saved(&project, "state"), damaged);
    }
    project.write("state", b"FERRULE RETAIN\n\0\x02\0\0\0\xAC\x85\x0A\xAE");
    assert_mentions(&values(&project, "Main.n").fails(1), "state: the file has version 2");
    assert_mentions(&project.shell("./program --retain .").fails(1), ". is not an ordinary file");
    assert_mentions(
        &project.shell("./program --retain none/state").fails(1),
        "cannot write beside none/state",
    );
}

#[test]
fn a_fault_saves_the_scan_before_it() {
    let project = sanitized_program(
        "PROGRAM Main VAR RETAIN n : DINT; END_VAR VAR scans, share : DINT; END_VAR
            n := n + 1; scans := scans + 1; share := 10 / (4 - scans);
        END_PROGRAM",
    );
    project.shell("./program --virtual-time --retain state").fails(70);
    assert_eq!(values(&project, "Main.n").succeeds(), "4\n");
}

#[test]
fn a_signal_saves_the_last_scan_and_one_program_at_a_time_has_the_file() {
    let project = program(COUNTER);
    project.shell("mkdir disk; ln -s disk/values state").succeeds();
    let running = Running::start(&project, "--retain state --trace Main.n");
    wait_until(|| !saved(&project, "state").is_empty());
    assert_mentions(&values(&project, "Main.n").fails(1), "another running program is using state");
    assert_eq!(running.stop_with("TERM"), Some(0));
    let scans = project.read("out").lines().count() - 1;
    assert_eq!(values(&project, "Main.n").succeeds(), format!("{}\n", scans + 1));
    assert!(project.path("state").is_symlink());
}

#[test]
fn a_kill_at_any_moment_leaves_one_complete_scan() {
    let project = program(
        "PROGRAM Main
        VAR RETAIN first : LINT; copies : ARRAY[1..3000] OF LINT; last : LINT; END_VAR
        VAR i : INT; torn : BOOL; END_VAR
            FOR i := 1 TO 3000 DO torn := torn OR copies[i] <> first OR last <> first; END_FOR;
            first := first + 1;
            FOR i := 1 TO 3000 DO copies[i] := first; END_FOR;
            last := first;
        END_PROGRAM",
    );
    let mut count = 0;
    for (kill, delay) in samples(300, 0..6000_u64).enumerate() {
        let before = saved(&project, "state");
        let running = Running::start(&project, "--virtual-time --retain state --retain-interval 100us");
        // Half are killed as they start, and half in the thick of saving.
        wait_until(|| kill % 2 == 0 || saved(&project, "state") != before);
        std::thread::sleep(Duration::from_micros(delay));
        drop(running);

        let arguments =
            ["--cycles", "1", "--virtual-time", "--retain", "state", "--trace", "Main.torn,Main.first"];
        let ran = Ran::of(project.command(project.path("program")).args(arguments));
        assert_eq!((ran.status, ran.stderr.as_str()), (Some(0), ""));
        let (_, restored) = ran.stdout.trim().split_once("\n0,FALSE,").expect(&ran.stdout);
        let restored: u64 = restored.parse().expect(restored);
        assert!(restored > count + kill as u64 % 2, "{restored} follows {count}");
        count = restored;
    }
}

/// Makes each write to a file fail half done while a file called `full` exists, and wait while one
/// called `slow` does.
const DISK: &str = r#"
#include <errno.h>
#include <unistd.h>
ssize_t __real_write(int file, const void *bytes, size_t size);
ssize_t __wrap_write(int file, const void *bytes, size_t size) {
    while (file > 2 && access("slow", F_OK) == 0) usleep(1000);
    if (file <= 2 || access("full", F_OK) != 0) return __real_write(file, bytes, size);
    if (size > 1) return __real_write(file, bytes, size / 2);
    errno = ENOSPC;
    return -1;
}"#;

fn counter_on_a_mock_disk() -> Project {
    let project = Project::new(&[("program.st", COUNTER), ("disk.c", DISK)]);
    project
        .shell("cc -c disk.c; ferrule build program.st disk.o --link-arg=-Wl,--wrap=write -o program")
        .succeeds();
    project
}

#[test]
fn a_full_disk_is_reported_and_harms_nothing() {
    let project = counter_on_a_mock_disk();
    project.shell("./program --cycles 5 --virtual-time --retain state; touch full").succeeds();
    let before = saved(&project, "state");
    let ran = project.shell("./program --cycles 3 --retain state --retain-interval 1ms --trace Main.n");
    assert!(ran.stdout.ends_with(",8\n"), "{ran:?}");
    assert_eq!(ran.fails(1).matches("cannot save state: No space left on device").count(), 1);
    assert_eq!(saved(&project, "state"), before);
    assert!(!project.path("state.tmp").exists());

    let running = Running::start(&project, "--retain state --retain-interval 1ms");
    wait_until(|| project.read("err").contains("cannot save"));
    fs::remove_file(project.path("full")).expect("it exists");
    wait_until(|| project.read("err").contains("state is being saved again"));
    assert_eq!(running.stop_with("INT"), Some(0));

    // The kernel's own way of refusing.
    let before = saved(&project, "state");
    let limited = project.shell("ulimit -f 0; ./program --cycles 1 --retain state");
    assert_mentions(&limited.fails(1), "cannot save state: File too large");
    assert_eq!(saved(&project, "state"), before);
}

#[test]
fn a_slow_disk_does_not_hold_up_the_scan() {
    let project = counter_on_a_mock_disk();
    project.write("slow", "");
    let running = Running::start(&project, "--retain state --retain-interval 1ms --trace Main.n");
    wait_until(|| project.path("state.tmp").exists() && project.read("out").contains(",20\n"));
    assert!(!project.path("state").exists());
    fs::remove_file(project.path("slow")).expect("it exists");
    assert_eq!(running.stop_with("TERM"), Some(0));
}
