//! Slow readers, `--realtime` and the statistics.

use super::{Running, assert_mentions, build_host, program, wait_until};
use crate::support::{FERRULE, Project, Ran, every_platform, repository};

/// Each scan prints and changes about 1,000 bytes, so that pipes soon fill.
const TALKER: &str = "
PROGRAM Main VAR_INPUT prints : BOOL; END_VAR VAR n, i : DINT; text : STRING[1000]; END_VAR
    n := n + 1; text := TO_STRING(n);
    FOR i := 1 TO 24 DO text := CONCAT(text, '-abcdefghijklmnopqrstuvwxyzabcdefghijklm'); END_FOR;
    IF prints THEN PRINT(n, text); END_IF;
END_PROGRAM
CONFIGURATION C TASK t(INTERVAL := T#200us, PRIORITY := 0); PROGRAM p WITH t : Main; END_CONFIGURATION";

/// The options that send each kind of output to the pipe `pipe`.
const OUTPUTS: [&str; 3] = ["--inputs prints.csv > pipe", "--trace p.n,p.text > pipe", "--vcd pipe"];

/// Grants what `--realtime` asks for, to a user who could not have it, and makes a file after 1,000 scans.
const GENEROUS_SYSTEM: &str = r#"
#include <fcntl.h>
#include "ferrule_rt.h"
int __wrap_pthread_setschedparam(void) { return 0; }
int __wrap_mlockall(void) { return 0; }
static void count(void *context, uint8_t *inputs, size_t size) {
    static int scans;
    if (++scans == 1000) creat("scanned", 0666);
}
int main(int argc, char **argv) { ferrule_set_io(count, 0, 0); return ferrule_run(argc, argv); }"#;

fn talker() -> Project {
    let files =
        [("program.st", TALKER), ("host.c", GENEROUS_SYSTEM), ("prints.csv", "time_ms,p.prints\n0,1\n")];
    let project = Project::new(&files);
    let wraps = "--link-arg=-Wl,--wrap=pthread_setschedparam,--wrap=mlockall";
    let script = format!(
        "ferrule runtime -o .; cc -c host.c; ferrule build program.st host.o {wraps} -o program; mkfifo pipe"
    );
    project.shell(&script).succeeds();
    project
}

/// The scans that the output has a whole line of text for.
fn scans_in(output: &str) -> Vec<u32> {
    let number = |line: &str| {
        let (before, _) = line.split_once("-abc")?;
        assert_eq!(line.matches("klm-").count(), 23, "{line}");
        before.rsplit([',', 's', ' ']).next()?.parse().ok()
    };
    output.lines().filter_map(number).collect()
}

#[test]
fn waiting_for_a_reader_counts_against_the_watchdog() {
    let project = talker();
    for output in OUTPUTS {
        let ran = project.shell(&format!("exec 7<> pipe; timeout 60 ./program --watchdog 500ms {output}"));
        assert_mentions(&ran.fails(70), "fault: watchdog: a scan took longer than T#500ms");
    }
}

#[test]
fn a_slow_reader_loses_nothing() {
    let project = talker();
    for output in OUTPUTS {
        let read =
            project.shell(&format!("./program --cycles 500 {output} & (sleep 0.5; cat) < pipe; wait $!"));
        assert!(scans_in(&read.succeeds()).into_iter().eq(1..=500), "{output}");
    }
}

#[test]
fn under_realtime_a_reader_holds_up_nothing_and_losses_are_counted() {
    let project = talker();
    for output in OUTPUTS {
        // The reader starts after 1,000 scans, or only once the program has ended.
        for wait in ["until [ -e scanned ]; do sleep 0.01; done", "wait $program"] {
            let ran = project.shell(&format!(
                "rm -f scanned; ./program --realtime 1 --cycles 1500 {output} & program=$!
                exec < pipe; {wait}; cat; wait"
            ));
            let lost = ran.stderr.lines().find(|line| line.contains("dropped")).expect(&ran.stderr);
            let lost: usize = lost.split(' ').nth(2).and_then(|count| count.parse().ok()).expect(lost);
            let scans = scans_in(&ran.succeeds());
            assert!(lost > 0 && scans.is_sorted(), "{output}");
            // A waveform's last time stamp, or a scan that is cut between two lines, may count as well.
            let slack = if output.contains("vcd") { 1 } else { 0 };
            assert!((scans.len() + lost).abs_diff(1500) <= slack, "{output}: {} and {lost}", scans.len());
        }
    }
}

/// Runs a command as a user with no privileges.
const UNPRIVILEGED: &str =
    "chmod 777 .; as=; [ $(id -u) != 0 ] || as='setpriv --reuid=65534 --regid=65534 --clear-groups'";

const POLICIES: &str = "
{external} FUNCTION sched_getscheduler : DINT VAR_INPUT thread : DINT; END_VAR END_FUNCTION
{external} FUNCTION sched_getparam : DINT VAR_INPUT thread : DINT; END_VAR VAR_IN_OUT level : DINT; END_VAR END_FUNCTION
PROGRAM Show VAR level : DINT; END_VAR VAR RETAIN kept : DINT; END_VAR
    kept := sched_getparam(0, level); PRINT(sched_getscheduler(0), level);
END_PROGRAM
CONFIGURATION C TASK a(INTERVAL := T#1s, PRIORITY := 0); TASK b(INTERVAL := T#1s, PRIORITY := 1);
    PROGRAM p WITH a : Show; PROGRAM q WITH b : Show;
END_CONFIGURATION";

#[test]
fn realtime_is_granted_or_says_what_to_grant() {
    let project = program(POLICIES);
    let refused = project.shell(&format!("{UNPRIVILEGED}; ulimit -r 0 -l 0; $as ./program --realtime 40"));
    assert_eq!(refused.stdout, "");
    let message = refused.fails(1);
    for advice in ["CAP_SYS_NICE", "LimitRTPRIO=41", "CAP_IPC_LOCK", "LimitMEMLOCK"] {
        assert_mentions(&message, advice);
    }
    let ran = project.shell("./program --realtime 40 --preempt --cycles 1");
    match project.shell("chrt -f 40 true && { [ $(id -u) = 0 ] || [ $(ulimit -l) -ge 8192 ]; }").status {
        Some(0) => assert_eq!(ran.succeeds(), "1 40\n1 39\n"),
        _ => assert_mentions(&ran.fails(1), "was refused"),
    }
}

#[test]
fn a_host_that_locks_its_memory_starts_under_the_usual_limit() {
    let project = Project::new(&[("program.st", POLICIES)]);
    project.write(
        "host.c",
        "#include <sys/mman.h>\nint ferrule_run(int, char **);
        int main(int argc, char **argv) { return mlockall(MCL_CURRENT | MCL_FUTURE) ? 9 : ferrule_run(argc, argv); }",
    );
    let ran = project.shell(&format!(
        "cc -c host.c; ferrule build program.st host.o -o program
        {UNPRIVILEGED}; ulimit -l 8192; $as ./program --cycles 1 --preempt --retain state --vcd waves 2>&1"
    ));
    assert_eq!(ran.succeeds(), "0 0\n0 0\n");
}

#[test]
fn periods_that_pass_between_two_scans_are_counted() {
    let project = program("PROGRAM Main PRINT('scan'); END_PROGRAM");
    let running = Running::start(&project, "--stats");
    wait_until(|| !project.read("out").is_empty());
    running.send("STOP");
    std::thread::sleep(std::time::Duration::from_millis(300));
    let before = project.read("out").len();
    running.send("CONT");
    wait_until(|| project.read("out").len() > before + "scan\n".len());
    assert_eq!(running.stop_with("TERM"), Some(0));
    let report = project.read("err");
    let row = report.lines().find(|line| line.starts_with("Main ")).expect(&report);
    let cells: Vec<f64> = row.split_whitespace().flat_map(str::parse).collect();
    let [runs, missed, .., latest] = cells[..] else { panic!("{report}") };
    assert!(cells.len() == 8 && missed >= 20.0 && latest >= 200_000.0, "{report}");
    assert_eq!(runs as usize, project.read("out").lines().count());
    assert_mentions(&report, &format!("the task Main missed {missed} periods"));
}

#[test]
fn statistics_follow_a_fault_too() {
    let project = program("PROGRAM Main VAR n : DINT; END_VAR n := n + 1; PRINT(6 / (3 - n)); END_PROGRAM");
    let report = project.shell("./program --virtual-time --stats").fails(70);
    let words: Vec<&str> = report.lines().nth(2).expect(&report).split_whitespace().collect();
    assert_eq!((&words[..3], &words[6..]), (&["Main", "2", "0"][..], &["0.0"; 3][..]), "{report}");
}

#[test]
fn a_host_reads_the_statistics_on_every_target() {
    let source = "VAR_GLOBAL alarm AT %IX0.0 : BOOL; END_VAR PROGRAM Idle ; END_PROGRAM
        CONFIGURATION C TASK a(INTERVAL := T#10ms, PRIORITY := 0); TASK b(INTERVAL := T#10ms, SINGLE := alarm, PRIORITY := 1);
            PROGRAM p WITH a : Idle; PROGRAM q WITH b : Idle; PROGRAM r : Idle;
        END_CONFIGURATION";
    for platform in every_platform() {
        let project = build_host(platform, source, "runtime-c/tests/measuring_host.c");
        assert_eq!(
            project.shell(&format!("{} ./program", platform.runner)).succeeds(),
            "a: 6 runs, 7 missed, late\nb: 5 runs, 3 missed, late\nC: 6 runs, 0 missed\n",
            "{}",
            platform.triple
        );
    }
}

#[test]
fn the_latency_benchmark_runs() {
    let project = Project::new(&[]);
    let mut command = project.command(repository("benches/latency.py"));
    command.args(["--rounds", "1", "--milliseconds", "50"]).env("FERRULE", FERRULE);
    let report = Ran::of(command.env("PYTHONDONTWRITEBYTECODE", "1")).succeeds();
    for row in ["| C loop |", "| no option |", "| `--preempt` |"] {
        assert_mentions(&report, row);
    }
}
