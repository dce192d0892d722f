//! `--preempt` and `ferrule_run_task`. A task waits for others' runs, not for a time, so load does not matter.

use super::{CLANG, assert_mentions, build_host, link_sanitized, program};
use crate::support::{LINUX, MUSL, Project, every_platform};

/// A lower task goes on until the higher ones have run several times, so it ends only if it is interrupted.
/// `preempted_host.c` checks the outputs.
const THREE_TASKS: &str = "
{external} FUNCTION runs_of : DINT VAR_INPUT number : DINT; END_VAR END_FUNCTION
{external} FUNCTION started VAR_INPUT number : DINT; END_VAR END_FUNCTION
{external} FUNCTION latest_input : UDINT END_FUNCTION
{external} FUNCTION use_c VAR_INPUT microseconds : DINT; END_VAR END_FUNCTION
VAR_GLOBAL input AT %ID0 : UDINT; level AT %QW2 : UINT; busy AT %QX0.3 : BOOL; zero : DINT; END_VAR
FUNCTION Require VAR_INPUT condition : BOOL; END_VAR IF NOT condition THEN zero := 1 / zero; END_IF; END_FUNCTION

FUNCTION Linger
VAR_INPUT number, runs : DINT; END_VAR VAR first : UDINT; start : TIME; before, i : DINT; END_VAR
    first := input; start := TIME(); before := runs_of(number);
    WHILE runs_of(number) - runs < before AND runs_of(number) < 2147483647 DO
        FOR i := 1 TO 3000 DO
            Require(input = first AND TIME() = start);
            IF number = 1 THEN busy := NOT busy; END_IF;
        END_FOR;
    END_WHILE;
    use_c(3000 * number);
    Require(input = first AND TIME() = start);
END_FUNCTION

PROGRAM Fast VAR RETAIN begun, ended : DINT; END_VAR
    begun := begun + 1; started(0); use_c(0);
    Require(input = latest_input());
    %QX0.0 := NOT %QX0.0; %QB1 := TO_BYTE(TO_USINT(%QB1) + 1);
    level := SEL(%QX0.0, 16#00FF, 16#0F0F);
    PRINT('fast', 'line');
    ended := ended + 1;
END_PROGRAM
PROGRAM Middle VAR RETAIN begun, ended : DINT; END_VAR
    begun := begun + 1; started(1); %QX0.1 := NOT %QX0.1;
    Linger(0, 2);
    %QB2 := TO_BYTE(TO_USINT(%QB2) + 1); ended := ended + 1;
END_PROGRAM
PROGRAM Slow VAR RETAIN begun, ended : DINT; END_VAR VAR i : DINT; END_VAR
    begun := begun + 1; started(2); %QX0.2 := NOT %QX0.2; busy := TRUE;
    level := SEL(%QX0.2, 16#3333, 16#FF00);
    Linger(1, 3);
    FOR i := 1 TO 300 DO PRINT('slow', 'line'); END_FOR;
    %QB3 := TO_BYTE(TO_USINT(%QB3) + 1); busy := FALSE; ended := ended + 1;
END_PROGRAM
CONFIGURATION Cell
    TASK Low(INTERVAL := T#50ms, PRIORITY := 9); TASK High(INTERVAL := T#1ms, PRIORITY := 1);
    TASK Mid(INTERVAL := T#20ms, PRIORITY := 5);
    PROGRAM f WITH High : Fast; PROGRAM m WITH Mid : Middle; PROGRAM s WITH Low : Slow;
END_CONFIGURATION";

const HOST: &str = "runtime-c/tests/preempted_host.c";

fn check_lines(printed: &str) {
    assert!(printed.ends_with("line\ndone\n"), "{printed}");
    let slow_lines = printed.lines().filter(|line| *line == "slow line").count();
    assert!(slow_lines >= 5 * 300 && slow_lines % 300 == 0, "{slow_lines}");
    assert!(printed.lines().all(|line| ["fast line", "slow line", "done"].contains(&line)), "{printed}");
}

#[test]
fn each_run_keeps_its_inputs_clock_and_outputs_on_every_linux_target() {
    for platform in LINUX.iter().chain(&MUSL) {
        // Debian's libgcc has these for glibc only.
        let atomics = if platform.triple.starts_with("aarch64") { "-mno-outline-atomics" } else { "" };
        let project = build_host(platform, THREE_TASKS, &format!("{HOST} {atomics}"));
        for variable in ["", "THREADS=1"] {
            let script = format!("{variable} timeout 60 {} ./program --preempt", platform.runner);
            check_lines(&project.shell(&script).succeeds());
        }
    }
}

#[test]
fn interruptions_are_sound_unoptimised_on_one_processor_and_with_sanitizers() {
    let project = Project::new(&[("program.st", THREE_TASKS)]);
    super::add_runtime_sources(&project);
    project.shell(&format!("ferrule build -w -O0 -c program.st; {CLANG} -c {HOST} -o host.o")).succeeds();
    link_sanitized(&project, "program.o host.o", "program");
    let one_processor = "taskset -c $(taskset -cp $$ | grep -oE '[0-9]+$')";
    check_lines(
        &project.shell(&format!("timeout 60 {one_processor} ./program --preempt --vcd waves")).succeeds(),
    );
}

#[test]
fn retained_values_are_those_of_complete_runs() {
    let project = build_host(&LINUX[0], THREE_TASKS, HOST);
    // The file is copied over and over while the tasks run, and then each copy is looked at.
    let script = "./program --preempt --retain state --retain-interval 1ms > /dev/null & program=$!
        copies=0; while kill -0 $program 2> /dev/null; do cp state copy-$((copies++ % 40)) 2> /dev/null || :; sleep 0.005; done
        wait $program; cp state copy-last";
    project.shell(script).succeeds();
    let counters = "VAR RETAIN begun, ended : DINT; END_VAR IF begun <> ended THEN PRINT('torn'); END_IF; PRINT(begun > 0);";
    let instances = "PROGRAM f : Reader; PROGRAM m : Reader; PROGRAM s : Reader;";
    project.write(
        "reader.st",
        format!("PROGRAM Reader {counters} END_PROGRAM CONFIGURATION C {instances} END_CONFIGURATION"),
    );
    let script =
        "ferrule build reader.st; for copy in copy-*[0-9t]; do ./reader --cycles 1 --retain $copy; done";
    let printed = project.shell(script).succeeds();
    assert!(!printed.contains("torn") && printed.ends_with("TRUE\nTRUE\nTRUE\n"), "{printed}");
}

#[test]
fn a_hung_task_keeps_no_other_from_being_saved() {
    // The fast task counts on for 20 runs after the slow one has hung, and then has a fault.
    let project = program(
        "VAR_GLOBAL RETAIN both : DINT; END_VAR VAR_GLOBAL has_hung, shares : BOOL; END_VAR
        PROGRAM Fast VAR RETAIN since : DINT; END_VAR VAR zero : DINT; END_VAR
            IF has_hung THEN since := since + 1; END_IF;
            IF since > 10 AND shares THEN both := both + 1; END_IF;
            IF since = 21 THEN zero := 1 / zero; END_IF;
        END_PROGRAM
        {external} FUNCTION getpid : DINT END_FUNCTION
        PROGRAM Slow VAR RETAIN runs : DINT; END_VAR VAR id : DINT; END_VAR
            runs := runs + 1; both := both + 256;
            IF runs = 3 THEN id := getpid(); has_hung := TRUE; WHILE TRUE DO id := getpid(); END_WHILE; END_IF;
        END_PROGRAM
        CONFIGURATION Cell TASK High(INTERVAL := T#1ms, PRIORITY := 0); TASK Low(INTERVAL := T#5ms, PRIORITY := 1);
            PROGRAM a WITH High : Fast; PROGRAM b WITH Low : Slow;
        END_CONFIGURATION",
    );
    let reader = "VAR_GLOBAL RETAIN both : DINT; END_VAR
        PROGRAM Fast VAR RETAIN since : DINT; END_VAR PRINT(since, both); END_PROGRAM
        PROGRAM Slow VAR RETAIN runs : DINT; END_VAR PRINT(runs); END_PROGRAM
        CONFIGURATION Cell PROGRAM a : Fast; PROGRAM b : Slow; END_CONFIGURATION";
    project.write("reader.st", reader);
    for (shares, saved) in [("FALSE", "20 512\n2\n"), ("TRUE", "10 512\n2\n")] {
        project.write("in.csv", format!("time_ms,shares\n0,{shares}\n"));
        project.shell(&format!("timeout 60 ./program --preempt --inputs in.csv --retain {shares}")).fails(70);
        assert_eq!(
            project.shell(&format!("ferrule run reader.st --cycles 1 --retain {shares}")).succeeds(),
            saved
        );
    }
}

const EVENTS: &str = "
VAR_GLOBAL alarm : BOOL; END_VAR
PROGRAM Count VAR n : DINT; END_VAR n := n + 1; END_PROGRAM
PROGRAM Raise VAR n : DINT; END_VAR n := n + 1; alarm := n >= 2; END_PROGRAM
CONFIGURATION Cell
    TASK Quick(INTERVAL := T#2ms, PRIORITY := 0); TASK Event(SINGLE := alarm, PRIORITY := 1);
    TASK Rare(INTERVAL := T#1h, PRIORITY := 2); TASK Also(INTERVAL := T#1h, PRIORITY := 2);
    PROGRAM a WITH Quick : Raise; PROGRAM b WITH Event : Count; PROGRAM c WITH Rare : Count;
    PROGRAM d WITH Also : Count; PROGRAM e : Count;
END_CONFIGURATION";

#[test]
fn every_kind_of_task_runs_and_each_scan_has_a_row() {
    let trace =
        program(EVENTS).shell("./program --preempt --cycles 20 --trace a.n,b.n,c.n,d.n,e.n").succeeds();
    let rows: Vec<Vec<u32>> =
        trace.lines().skip(1).map(|row| row.split(',').flat_map(str::parse).collect()).collect();
    assert!(rows.iter().map(|row| row[1]).eq(1..=20) && rows.is_sorted_by_key(|row| row[0]), "{trace}");
    assert!(rows[19][2..5] == [1, 1, 1] && rows[19][5] >= 1, "{trace}");
}

#[test]
fn virtual_time_is_the_same_with_and_without_it() {
    let project = Project::new(&[("events.st", EVENTS)]);
    let run = |option| {
        project.shell(&format!(
            "ferrule run events.st --virtual-time --cycles 50 --trace a.n,b.n,e.n {option} 2>&1"
        ))
    };
    assert_eq!(run("--preempt").succeeds(), run("").succeeds());
}

#[test]
fn a_task_that_is_starved_trips_the_watchdog() {
    // The fast task takes longer than its period, so it is always due.
    let project = program(
        "{external} FUNCTION usleep : DINT VAR_INPUT microseconds : UDINT; END_VAR END_FUNCTION
        PROGRAM Greedy VAR result : DINT; END_VAR result := usleep(5000); END_PROGRAM
        PROGRAM Endless WHILE TRUE DO ; END_WHILE; END_PROGRAM
        CONFIGURATION Cell TASK Fast(INTERVAL := T#1ms, PRIORITY := 0); TASK Slow(INTERVAL := T#5ms, PRIORITY := 1);
            PROGRAM a WITH Fast : Greedy; PROGRAM b WITH Slow : Endless;
        END_CONFIGURATION",
    );
    assert_mentions(
        &project.shell("timeout 60 ./program --preempt --watchdog 500ms").fails(70),
        "fault: watchdog",
    );
}

#[test]
fn an_interrupt_can_run_a_task_on_every_target() {
    let source = "
        {external} FUNCTION interrupt END_FUNCTION
        PROGRAM Fast PRINT('fast', %IB0, TIME()); %QX0.0 := NOT %QX0.0; END_PROGRAM
        PROGRAM Slow VAR copy : BYTE; END_VAR
            %QX0.1 := TRUE; copy := %QB0;
            interrupt(); interrupt(); interrupt();
            %QB0 := copy OR 4; PRINT('slow', %IB0, TIME());
        END_PROGRAM
        CONFIGURATION Cell TASK Low(INTERVAL := T#9ms, PRIORITY := 1); TASK High(INTERVAL := T#1ms, PRIORITY := 0);
            PROGRAM a WITH High : Fast; PROGRAM b WITH Low : Slow;
        END_CONFIGURATION";
    for platform in every_platform() {
        let project = build_host(platform, source, "runtime-c/tests/interrupting_host.c");
        assert_eq!(
            project.shell(&format!("{} ./program", platform.runner)).succeeds(),
            "High every 1 ms\nLow every 9 ms\nnone every 0 ms\n\
             fast 2 T#2ms\noutputs 1\nfast 3 T#3ms\noutputs 0\nfast 4 T#4ms\noutputs 1\n\
             slow 1 T#1ms\noutputs 7\nresults 0 0 -2 -1, 3 fast runs\n",
            "{}",
            platform.triple
        );
    }
}

/// An optimiser that stored the flag's old value, in place of a jump, would lose events.
#[test]
fn a_shared_flag_is_stored_only_where_the_source_stores_it() {
    let project = program(
        "VAR_GLOBAL flag : BOOL; sent : DINT; END_VAR
        PROGRAM Sender IF NOT flag THEN sent := sent + 1; flag := TRUE; END_IF; END_PROGRAM
        PROGRAM Taker VAR seen : BOOL; END_VAR IF flag THEN seen := TRUE; flag := FALSE; END_IF; END_PROGRAM
        CONFIGURATION Cell TASK Fast(INTERVAL := T#1ms, PRIORITY := 0); TASK Slow(INTERVAL := T#5ms, PRIORITY := 1);
            PROGRAM a WITH Fast : Sender; PROGRAM b WITH Slow : Taker;
        END_CONFIGURATION",
    );
    let code = project.shell("ferrule build program.st -O2 --emit llvm-ir -o -").succeeds();
    let stores: Vec<&str> =
        code.lines().filter(|line| line.contains("store") && line.contains("ptr @st_flag")).collect();
    assert!(code.contains("@st_flag"), "{code}");
    assert!(
        stores.iter().all(|store| store.contains("store i8 0,") || store.contains("store i8 1,")),
        "{stores:?}"
    );
}

#[test]
fn an_inputs_file_changes_nothing_under_an_interrupted_run() {
    let project = program(
        "{external} FUNCTION usleep : DINT VAR_INPUT microseconds : UDINT; END_VAR END_FUNCTION
        VAR_GLOBAL pin AT %IB0 : USINT; seen : USINT; END_VAR
        PROGRAM Fast seen := pin; END_PROGRAM
        PROGRAM Slow VAR_INPUT setting : INT; END_VAR VAR first : INT; result : DINT; END_VAR
            first := setting;
            WHILE seen = 0 DO result := usleep(1000); END_WHILE;
            PRINT(setting = first);
        END_PROGRAM
        CONFIGURATION Cell TASK High(INTERVAL := T#1ms, PRIORITY := 0); TASK Low(INTERVAL := T#1h, PRIORITY := 1);
            PROGRAM a WITH High : Fast; PROGRAM b WITH Low : Slow;
        END_CONFIGURATION",
    );
    project.write("in.csv", "time_ms,b.setting,pin\n50,7,\n60,,1\n");
    let printed = project
        .shell("timeout 60 ./program --preempt --cycles 100 --inputs in.csv --trace b.setting")
        .succeeds();
    assert!(printed.contains("\nTRUE\n") && printed.ends_with(",7\n"), "{printed}");
}
