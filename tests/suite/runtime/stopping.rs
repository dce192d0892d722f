//! The one way to stop: every cause, in every state.

use std::process::Stdio;

use super::{Running, assert_mentions, build_host, program, wait_until};
use crate::support::{LINUX, MUSL, Platform, Project};

/// Each task's two counters differ while it runs. The orders are those of `stopping_host.c`.
const MACHINE: &str = "
{external} FUNCTION fast_order : DINT END_FUNCTION
{external} FUNCTION slow_order : DINT END_FUNCTION
FUNCTION Share : DINT VAR_INPUT divisor : DINT; END_VAR Share := 100 / divisor; END_FUNCTION
FUNCTION Deep : DINT VAR_INPUT n : DINT; END_VAR Deep := Deep(n + 1) / 3 + Deep(n + 2); END_FUNCTION
PROGRAM Worker
VAR_INPUT is_fast : BOOL; END_VAR VAR RETAIN begun, ended : DINT; END_VAR VAR order : DINT; END_VAR
    begun := begun + 1;
    IF is_fast THEN %QX0.0 := TRUE; order := fast_order(); ELSE order := slow_order(); END_IF;
    CASE order OF
        1: WHILE TRUE DO ; END_WHILE;
        2: order := Share(order - 2);
        3: WHILE TRUE DO PRINT('status'); END_WHILE;
        4: order := Deep(0);
    END_CASE;
    ended := ended + 1;
END_PROGRAM
CONFIGURATION Cell
    TASK Fast(INTERVAL := T#2ms, PRIORITY := 0); TASK Slow(INTERVAL := T#10ms, PRIORITY := 1);
    PROGRAM a WITH Fast : Worker(is_fast := TRUE); PROGRAM b WITH Slow : Worker;
END_CONFIGURATION";

/// Those in which scans go on, then those in which the scan is stuck.
const LIVE_STATES: [&str; 4] = ["scanning", "in_output_hook", "stalled", "interrupting"];
const STUCK_STATES: [&str; 5] = ["looping", "in_c", "in_input_hook", "printing", "deaf"];

/// With the exit status and the message.
type Cause = (&'static str, i32, &'static str);

const FROM_ANOTHER_THREAD: [Cause; 10] = [
    ("crash", 70, "fault: invalid memory access"),
    ("assert", 70, "stop_by: Assertion `!is(how, "),
    ("abort", 70, "fault: aborted"),
    ("fault", 70, "fault: division by zero"),
    ("raise", 70, "fault: the bus is down"),
    ("SIGQUIT", 70, "fault: stopped by SIGQUIT"),
    ("SIGRTMIN", 70, "fault: stopped by signal 36"),
    ("trap", 70, "fault: "),
    ("exit", 5, ""),
    ("quick_exit", 5, ""),
];

const FROM_THE_SCAN: [Cause; 7] = [
    ("own_fault", 70, "fault: division by zero"),
    ("own_overflow", 70, "fault: stack overflow"),
    ("own_crash", 70, "fault: invalid memory access"),
    ("own_assert", 70, "stop_by: Assertion `!is(how, "),
    ("own_watchdog", 70, "fault: watchdog"),
    ("own_exit", 5, ""),
    ("own_thread_exit", 70, "fault: a thread that runs tasks has ended"),
];

fn stopping_host(platform: &Platform) -> Project {
    build_host(platform, MACHINE, "runtime-c/tests/stopping_host.c -Wl,--wrap=fsync")
}

/// Runs all the cases at once, since they mostly wait.
fn check_stops(project: &Project, runner: &str, cases: &[(Cause, &str)]) {
    let start = |&((cause, ..), state): &(Cause, &str)| {
        let watchdog = if cause.ends_with("watchdog") { "--watchdog 3s" } else { "" };
        let preempt = if state == "interrupting" { "--preempt" } else { "" };
        let script = format!(
            "mkdir {cause}-{state}; cd {cause}-{state}; ulimit -c 0
            exec nice {runner} ../program --retain state --vcd waves --clear-outputs {watchdog} {preempt}"
        );
        let mut command = project.command("bash");
        command.args(["-c", &script]).env("CAUSE", cause).env("STATE", state);
        // Nothing reads the pipes until the program has ended.
        Running(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("bash starts"))
    };
    let running: Vec<Running> = cases.iter().map(start).collect();
    for (&((cause, status, message), state), mut running) in cases.iter().zip(running) {
        let case = format!("{cause}-{state}");
        // For when it never ends.
        println!("{case}");
        wait_until(|| running.0.try_wait().expect("it can be waited for").is_some());
        let said =
            std::io::read_to_string(running.0.stderr.take().expect("it is piped")).expect("it is text");
        let found = running.0.wait().expect("it has ended").code();
        if ["stalled", "printing"].contains(&state) {
            // The runtime has to end the process itself, so `exit` cannot give its status.
            assert!(found == Some(70) || (cause.ends_with("exit") && found == Some(5)), "{case}: {found:?}");
        } else {
            assert_eq!(found, Some(status), "{case}: {said}");
            assert!(said.contains(message), "{case}: {said}");
        }
        let outputs = project.read(&format!("{case}/outputs"));
        assert!(outputs.starts_with('1') && outputs.trim_start_matches('1') == "0", "{case}: {outputs}");

        let trace = "--virtual-time --cycles 1 --trace a.begun,a.ended,b.begun,b.ended";
        let row =
            project.shell(&format!("cd {case}; CAUSE= STATE= {runner} ../program --retain state {trace}"));
        let row = row.succeeds();
        let counts: Vec<u32> = row.lines().last().expect(&case).split(',').flat_map(str::parse).collect();
        assert!(counts[1] > 1 && counts[1] == counts[2] && counts[3] == counts[4], "{case}: {row}");
    }
}

fn in_each<'a>(causes: &[Cause], states: &[&'a str]) -> Vec<(Cause, &'a str)> {
    causes.iter().flat_map(|&cause| states.iter().map(move |&state| (cause, state))).collect()
}

#[test]
fn every_cause_in_every_state_switches_the_outputs_off_once() {
    let project = stopping_host(&LINUX[0]);
    check_stops(&project, "", &in_each(&FROM_ANOTHER_THREAD, &LIVE_STATES));
    check_stops(&project, "", &in_each(&FROM_ANOTHER_THREAD, &STUCK_STATES));
    let requests = |status, message| [("SIGTERM", status, message), ("request", status, message)];
    let cases = [
        in_each(&FROM_THE_SCAN, &LIVE_STATES),
        in_each(&[("watchdog", 70, "fault: watchdog")], &STUCK_STATES),
        in_each(&[("watchdog", 70, "fault: watchdog")], &["interrupting"]),
        in_each(&requests(0, ""), &["scanning", "in_output_hook"]),
        in_each(&requests(70, "would not finish"), &["stalled", "interrupting"]),
        in_each(&requests(70, "would not finish"), &STUCK_STATES),
    ];
    check_stops(&project, "", &cases.concat());
}

#[test]
fn arm_and_musl_stop_in_the_same_way() {
    for platform in LINUX[1..].iter().chain([&MUSL[0], &MUSL[2]]) {
        let causes = [FROM_ANOTHER_THREAD[0], FROM_ANOTHER_THREAD[1], FROM_THE_SCAN[0], FROM_THE_SCAN[1]];
        let cases = in_each(&causes, &["scanning", "stalled", "interrupting"]);
        check_stops(&stopping_host(platform), platform.runner, &cases);
    }
}

const MOTOR: &str = "
{external} FUNCTION step END_FUNCTION
PROGRAM Main VAR motor AT %QX0.0 : BOOL; END_VAR VAR RETAIN held AT %QB1 : USINT; END_VAR
    motor := TRUE; held := held + 1; step();
END_PROGRAM";

/// A host of `MOTOR` that prints each write of the outputs, with these further definitions.
fn motor_host(definitions: &str) -> Project {
    let project = Project::new(&[("program.st", MOTOR)]);
    let head = r#"
        #include <pthread.h>
        #include <setjmp.h>
        #include <signal.h>
        #include <stdio.h>
        #include <stdlib.h>
        #include <sys/wait.h>
        #include <unistd.h>
        #include "ferrule_rt.h"
        static void show(void *context, const uint8_t *outputs, size_t size) { dprintf(1, "%d", outputs[0]); }
        __attribute__((constructor)) static void connect(void) { ferrule_set_io(NULL, show, NULL); }"#;
    project.write("host.c", format!("{head}\n{definitions}"));
    project
        .shell("ferrule runtime -o .; cc -c host.c; ferrule build program.st host.o -o program")
        .succeeds();
    project
}

#[test]
fn a_clean_stop_clears_the_outputs_only_if_asked() {
    let project = motor_host("void step(void) {}");
    let run =
        |options| project.shell(&format!("./program --virtual-time --retain state {options}")).succeeds();
    assert_eq!(run("--cycles 2"), "11");
    assert_eq!(run("--cycles 2 --clear-outputs"), "110");
    assert_eq!(run("--cycles 1 --trace Main.held"), "1time_ms,Main.held\n0,5\n");
}

#[test]
fn an_assert_outside_the_run_aborts_as_usual() {
    let project = motor_host(
        "#include <assert.h>\nvoid step(void) {}\nint main(int argc, char **argv) { assert(argc == 2); }",
    );
    assert_mentions(
        &project.shell("ulimit -c 0; ./program; :").fails(134),
        "main: Assertion `argc == 2' failed.",
    );
}

#[test]
fn a_child_process_does_not_stop_its_parent() {
    let project = motor_host(
        "void step(void) {
            int status;
            if (!fork()) exit(0);
            wait(&status);
            if (!fork()) raise(SIGTERM), _exit(0);
            wait(&status);
            if (!WIFSIGNALED(status)) abort();
        }",
    );
    assert_eq!(project.shell("./program --cycles 2 --virtual-time --retain state").succeeds(), "11");
}

#[test]
fn a_hook_or_a_handler_that_fails_does_not_end_the_stop() {
    let project = motor_host(
        r#"static int scans;
        static void fail(void) { if (getenv("HANGS")) for (;;) pause(); raise(SIGSEGV); }
        static void broken(void *context, const uint8_t *outputs, size_t size) { fail(); }
        static void handler(const char *file, uint32_t line, uint32_t column, const char *message) {
            dprintf(1, " handler");
            fail();
        }
        void step(void) {
            if (++scans < 3) return;
            ferrule_set_io(NULL, broken, NULL);
            ferrule_set_fault_handler(handler);
            ferrule_raise_fault("first cause");
        }"#,
    );
    for variable in ["CRASHES", "HANGS"] {
        let ran = project.shell(&format!("{variable}=1 ./program --virtual-time --retain {variable}"));
        assert_eq!(ran.stdout, "11 handler");
        assert_mentions(&ran.fails(70), "fault: first cause");
        let restored = project.shell(&format!("./program --cycles 1 --retain {variable} --trace Main.held"));
        assert!(restored.succeeds().ends_with("\n0,3\n"));
    }
}

#[test]
fn a_host_whose_handler_jumps_out_of_the_run_goes_on() {
    let project = motor_host(
        r#"static int scans;
        static jmp_buf recovery;
        static void handler(const char *file, uint32_t line, uint32_t column, const char *message) {
            longjmp(recovery, 1);
        }
        void step(void) { if (++scans % 2 == 0 && scans < 5) ferrule_raise_fault("again"); }
        int main(int argc, char **argv) {
            ferrule_set_fault_handler(handler);
            setjmp(recovery);
            /* For longer than a stop may take. */
            for (int naps = 0; scans == 4 && naps < 45; naps++) usleep(100000);
            return ferrule_run(argc, argv);
        }"#,
    );
    assert_eq!(project.shell("./program --virtual-time --cycles 2 --retain state").succeeds(), "101011");
}

#[test]
fn a_host_with_its_own_loop_can_have_stops_caught() {
    let project = motor_host(
        "void step(void) {}
        int main(int argc, char **argv) {
            ferrule_catch_stops();
            ferrule_scan();
            if (argc > 1) raise(SIGTERM);
            return 3;
        }",
    );
    let (returned, signalled) = (project.shell("./program"), project.shell("./program signal"));
    assert_eq!((returned.stdout.as_str(), returned.status), ("10", Some(3)));
    assert_eq!(signalled.stdout, "10");
    assert_mentions(&signalled.fails(70), "fault: stopped by SIGTERM");
}

#[test]
fn the_signals_that_a_host_handles_stay_its_own() {
    let project = motor_host(
        r#"static void note(int number) { dprintf(1, "s"); }
        void step(void) { raise(SIGUSR1); raise(SIGURG); if (getenv("HANGS")) for (;;) pause(); }
        int main(int argc, char **argv) {
            signal(SIGUSR1, note);
            signal(SIGURG, note);
            return ferrule_run(argc, argv);
        }"#,
    );
    assert_eq!(project.shell("./program --cycles 1").succeeds(), "ss1");
    let ran = project.shell("HANGS=1 ./program --watchdog 1s");
    assert_eq!(ran.stdout, "ss0");
    assert_mentions(&ran.fails(70), "fault: watchdog");
}

#[test]
fn a_crash_is_caught_in_any_thread_that_the_runtime_knows() {
    let project = motor_host(
        r#"#include <string.h>
        static const char *way;
        static _Atomic int scans;
        static int is(const char *name) { return strcmp(way, name) == 0; }
        static int deep(int n) { return deep(n + 1) + 1; }
        void step(void) {
            if (++scans < 2) return;
            if (!is("bus")) deep(0);
            for (;;) pause();
        }
        static void *work(void *unused) {
            while (is("task")) ferrule_run_task(0);
            while (is("scan")) ferrule_scan();
            ferrule_catch_stops();
            while (scans < 2) usleep(1000);
            return (void *)(long)deep(0);
        }
        int main(int argc, char **argv) {
            sigset_t all;
            sigfillset(&all);
            if (getenv("BLOCKS")) pthread_sigmask(SIG_BLOCK, &all, NULL);
            way = getenv("WAY");
            if (is("scan")) ferrule_catch_stops();
            pthread_t thread;
            if (!is("run")) pthread_create(&thread, NULL, work, NULL);
            return is("run") || is("bus") ? ferrule_run(argc, argv) : pthread_join(thread, NULL);
        }"#,
    );
    for way in ["run", "task", "scan", "bus"] {
        for blocks in ["", "BLOCKS=1"] {
            let ran = project.shell(&format!("ulimit -c 0 -s 8192; WAY={way} {blocks} ./program"));
            assert!(ran.stdout.starts_with('1'), "{way} {blocks}: {ran:?}");
            assert_eq!((ran.stdout.trim_start_matches('1'), ran.status), ("0", Some(70)), "{way} {blocks}");
        }
    }
}

#[test]
fn a_child_that_goes_on_to_scan_stops_safely() {
    let project = motor_host(
        r#"static int scans;
        void step(void) { if (++scans == 2) abort(); }
        int main(int argc, char **argv) {
            int status;
            ferrule_catch_stops();
            if (fork()) wait(&status), _exit(WEXITSTATUS(status));
            while (getenv("TASK")) ferrule_run_task(0);
            while (getenv("SCAN")) ferrule_begin_scan(), ferrule_outputs(NULL)[0] = 1, step(), ferrule_end_scan();
            return ferrule_run(argc, argv);
        }"#,
    );
    for way in ["RUN", "TASK", "SCAN"] {
        let ran = project.shell(&format!("ulimit -c 0; {way}=1 ./program"));
        assert_eq!((ran.stdout.as_str(), ran.status), ("10", Some(70)), "{way}");
    }
}

#[test]
fn the_process_ends_with_the_last_thread_of_the_host() {
    let project = motor_host(
        "void step(void) {}
        static void *work(void *unused) {
            ferrule_run_task(0);
            usleep(300000);
            ferrule_run_task(0);
            return unused;
        }
        int main(void) {
            pthread_t thread;
            pthread_create(&thread, NULL, work, NULL);
            pthread_exit(NULL);
        }",
    );
    assert_eq!(project.shell("timeout -s KILL 60 ./program").succeeds(), "110");
}

#[test]
fn the_outputs_go_off_before_a_driver_that_the_first_scan_opened_is_closed() {
    let project = motor_host(
        r#"static int scans;
        static void close_bus(void) { dprintf(1, " closed"); }
        void step(void) { if (++scans == 1) atexit(close_bus); else exit(0); }"#,
    );
    assert_eq!(project.shell("./program").succeeds(), "10 closed");
}

#[test]
fn a_jump_out_of_a_watchdog_fault_leaves_no_signal_blocked() {
    let project = motor_host(
        "static int has_jumped;
        static jmp_buf recovery;
        static void handler(const char *file, uint32_t line, uint32_t column, const char *message) {
            longjmp(recovery, 1);
        }
        void step(void) { while (!has_jumped) pause(); raise(SIGTERM); }
        int main(int argc, char **argv) {
            ferrule_set_fault_handler(handler);
            if (setjmp(recovery)) has_jumped = 1;
            return ferrule_run(has_jumped ? 3 : argc, argv);
        }",
    );
    assert_eq!(project.shell("./program --cycles 3 --watchdog 1s").succeeds(), "01");
}

#[test]
fn a_stalled_disk_does_not_hold_up_a_clean_stop() {
    let project = program("PROGRAM Main VAR RETAIN n : DINT; END_VAR n := n + 1; END_PROGRAM");
    project.write("disk.c", "#include <unistd.h>\nint __wrap_fsync(int file) { for (;;) pause(); }");
    project
        .shell("cc -c disk.c; ferrule build program.st disk.o --link-arg=-Wl,--wrap=fsync -o program")
        .succeeds();
    let running = Running::start(&project, "--retain state");
    wait_until(|| project.path("state.tmp").exists());
    assert_eq!(running.stop_with("TERM"), Some(1));
    assert_mentions(&project.read("err"), "cannot save state: the disk does not answer");
}
