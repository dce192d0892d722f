//! The scan cycle and its options.

use super::{Running, assert_mentions, program, sanitized_program, wait_until};
use crate::support::{LINUX, Platform, Project};

const COUNTER: &str = "PROGRAM Main VAR n : DINT; END_VAR n := n + 1; END_PROGRAM";

const TASKS: &str = "
PROGRAM Fast VAR_EXTERNAL log : STRING; alarm : BOOL; END_VAR VAR n : INT; END_VAR
    n := n + 1; log := 'F'; alarm := n >= 2 AND n <= 4;
END_PROGRAM
PROGRAM Mark VAR_EXTERNAL log : STRING; END_VAR VAR_INPUT letter : STRING; END_VAR
    log := CONCAT(log, letter);
END_PROGRAM
CONFIGURATION Cell
    VAR_GLOBAL log : STRING; alarm : BOOL; END_VAR
    RESOURCE Cpu ON PLC
        TASK Slow(INTERVAL := T#7.5ms, PRIORITY := 3);
        TASK Event(SINGLE := alarm, PRIORITY := 2);
        TASK Quick(INTERVAL := T#2.5ms, PRIORITY := 1);
        PROGRAM a WITH Slow : Mark(letter := 'S');
        PROGRAM b WITH Event : Mark(letter := 'E');
        PROGRAM c WITH Quick : Fast;
    END_RESOURCE
END_CONFIGURATION";

const VALUES: &str = "
TYPE Mode : (Idle, Run); Axis : STRUCT position : LREAL := 0.5; END_STRUCT; END_TYPE
PROGRAM Main
VAR
    lamp AT %QX1.3 : BOOL; level : SINT := -1; mode : Mode; span : TIME;
    axes : ARRAY[-1..1, 2..3] OF Axis; text : STRING := 'a,\"b\"'; wide : WSTRING := \"é€\"; formula : STRING := '=A1';
END_VAR
    lamp := NOT lamp; mode := Run; span := span + T#1.5ms; axes[1, 2].position := axes[1, 2].position * 2.0;
END_PROGRAM";

#[test]
fn tasks_run_when_due_on_every_linux_target() {
    let project = Project::new(&[("tasks.st", TASKS)]);
    for Platform { triple, .. } in &LINUX {
        let trace = project
            .shell(&format!("ferrule run tasks.st --target {triple} --cycles 5 --virtual-time --trace log"));
        assert_eq!(trace.succeeds(), "time_ms,log\n0,FS\n2.5,F\n5,FE\n7.5,FS\n10,F\n");
    }
}

#[test]
fn a_trace_takes_any_path_and_is_valid_csv() {
    let paths =
        "--trace 'main.LAMP, Main.axes[1,2].position' --trace=Main.mode,Main.text,Main.wide,Main.formula";
    let trace =
        sanitized_program(VALUES).shell(&format!("./program --cycles=2 --virtual-time {paths}")).succeeds();
    assert_eq!(
        trace,
        "time_ms,main.LAMP,\"Main.axes[1,2].position\",Main.mode,Main.text,Main.wide,Main.formula\n\
         0,TRUE,1.0,Run,\"a,\"\"b\"\"\",é€,'=A1'\n\
         10,FALSE,2.0,Run,\"a,\"\"b\"\"\",é€,'=A1'\n"
    );
}

#[test]
fn a_waveform_holds_only_changes() {
    let project = sanitized_program(VALUES);
    let paths = "Main.lamp,Main.level,Main.axes[1,2].position,Main.mode,Main.span";
    project
        .shell(&format!("./program --cycles 2 --virtual-time --vcd some.vcd --trace '{paths}'"))
        .succeeds();
    assert_eq!(
        project.read("some.vcd"),
        "$version Ferrule $end\n$timescale 1 ns $end\n$scope module plc $end\n$scope module Main $end\n\
         $var wire 1 a lamp $end\n$var integer 8 b level $end\n\
         $scope module axes(1,2) $end\n$var real 64 c position $end\n$upscope $end\n\
         $var string 1 d mode $end\n$var real 64 e span $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n\
         #0\n1a\nb11111111 b\nr1.0 c\nsRun d\nr1.5 e\n#10000000\n0a\nr2.0 c\nr3.0 e\n"
    );
    project.shell("./program --cycles 2 --virtual-time --vcd all.vcd").succeeds();
    assert_eq!(project.read("all.vcd").matches("$var ").count(), 13);
}

#[test]
fn wrong_options_are_refused_before_any_scan() {
    let project = sanitized_program(&VALUES.replace("lamp := NOT", "PRINT('scanned'); lamp := NOT"));
    let mistakes = [
        ("--cycle 1", "`--cycle` is not an option"),
        ("extra", "`extra` is not an option"),
        ("--cycles", "--cycles needs a value"),
        ("--cycles -1", "needs a number of scans, not `-1`"),
        ("--cycles 1 --cycles 2", "--cycles is given twice"),
        ("--virtual-time=no", "takes no value"),
        ("--watchdog 200", "such as 200ms"),
        ("--watchdog T#0s", "above 0"),
        ("--retain-interval 1s", "needs --retain"),
        ("--trace Main.lamp,", "an empty path"),
        ("--trace lamp", "there is no variable `lamp`; the names there are Main"),
        ("--trace Main.lam", "there is no variable `lam`"),
        ("--trace Main.lamp.x", "`Main.lamp` has no part `.x`"),
        ("--trace Main.axes", "it is an array"),
        ("--trace 'Main.axes[0,2]'", "it has members"),
        ("--trace 'Main.axes[0].position'", "takes 2 whole numbers"),
        ("--trace 'Main.axes[2,2].position'", "outside -1..1"),
        ("--inputs none.csv", "none.csv: cannot read it"),
        ("--vcd none/a.vcd", "cannot write none/a.vcd"),
        ("--vcd ./program.st --retain program.st", "would overwrite"),
    ];
    for (arguments, message) in mistakes {
        let ran = project.shell(&format!("./program {arguments}"));
        assert_eq!(ran.stdout, "", "{arguments}");
        assert_mentions(&ran.fails(2), message);
    }
    assert_mentions(&project.shell("./program --help").succeeds(), "--watchdog DURATION");
    assert_eq!(project.shell("./program --cycles 0").succeeds(), "");
}

#[test]
fn no_scan_starts_before_its_deadline() {
    let trace = program(COUNTER).shell("./program --cycles 10 --trace Main.n").succeeds();
    assert_eq!(trace.lines().count(), 11);
    for (scan, row) in trace.lines().skip(1).enumerate() {
        let (time, count) = row.split_once(',').expect(row);
        assert!(time.parse::<usize>().expect(row) >= 10 * scan && count == (scan + 1).to_string(), "{trace}");
    }
}

const SLEEPER: &str = "
{external} FUNCTION usleep : DINT VAR_INPUT microseconds : UDINT; END_VAR END_FUNCTION
PROGRAM Main VAR result : DINT; END_VAR PRINT('begin'); result := usleep(30000); PRINT('end'); END_PROGRAM";

#[test]
fn overruns_are_counted() {
    let ran = program(SLEEPER).shell("./program --cycles 3");
    assert_mentions(&ran.fails(0), "3 overruns");
}

#[test]
fn a_signal_lets_the_scan_finish() {
    let project = program(SLEEPER);
    for signal in ["INT", "TERM"] {
        let running = Running::start(&project, "--watchdog 1m");
        wait_until(|| !project.read("out").is_empty());
        assert_eq!(running.stop_with(signal), Some(0));
        assert_eq!(project.read("out").replace("begin\nend\n", ""), "");
    }
}

#[test]
fn a_later_signal_ends_an_endless_scan() {
    let project = program(
        "{external} FUNCTION creat : DINT VAR_INPUT {ref} path : STRING; END_VAR VAR_INPUT mode : DINT; END_VAR END_FUNCTION
         PROGRAM Main WHILE creat('stuck', 8#600) < 0 DO ; END_WHILE; WHILE TRUE DO ; END_WHILE; END_PROGRAM",
    );
    let running = Running::start(&project, "--virtual-time");
    wait_until(|| project.path("stuck").exists());
    wait_until(|| {
        running.send("INT");
        std::thread::sleep(std::time::Duration::from_millis(300));
        !project.read("err").is_empty()
    });
    assert_eq!(running.stop_with("0"), Some(70));
    assert_mentions(&project.read("err"), "fault: a second signal stopped a scan that would not finish");
}

#[test]
fn lost_output_is_reported_unless_the_reader_left() {
    let project = program(COUNTER);
    let first = project.shell("./program --virtual-time --trace Main.n | head -n 2").succeeds();
    assert_eq!(first, "time_ms,Main.n\n0,1\n");
    let full = project.shell("./program --virtual-time --cycles 2 --trace Main.n > /dev/full");
    assert_mentions(&full.fails(1), "cannot write all of the standard output");
    assert_mentions(
        &project.shell("./program --cycles 1 --vcd /dev/full").fails(1),
        "cannot write /dev/full",
    );
}

#[test]
fn the_watchdog_ends_an_endless_scan() {
    let source =
        "PROGRAM Main VAR n : DINT; END_VAR n := n + 1; PRINT(n); WHILE n = 3 DO ; END_WHILE; END_PROGRAM";
    let project = Project::new(&[("stuck.st", source)]);
    for Platform { triple, .. } in &LINUX {
        let ran = project
            .shell(&format!("ferrule run stuck.st --target {triple} --virtual-time --watchdog T#500ms"));
        assert_eq!(ran.stdout, "1\n2\n3\n");
        let message = ran.fails(70);
        assert_mentions(&message, "stuck.st:1:");
        assert_mentions(&message, "fault: watchdog: a scan took longer than T#500ms");
    }
}

#[test]
fn large_variables_fit_and_runaway_recursion_is_a_fault() {
    let functions = "
        FUNCTION Large : DINT VAR_INPUT n : DINT; END_VAR VAR table : ARRAY[1..10_000_000] OF DINT; i : DINT; END_VAR
            FOR i := 1 TO n DO table[i * 1000] := i; END_FOR; Large := table[n * 1000];
        END_FUNCTION
        FUNCTION Deep : DINT VAR_INPUT n : DINT; END_VAR Deep := Deep(n + 1) / 3 + Deep(n + 2); END_FUNCTION";
    let body = "PRINT(Large(10000)); PRINT(Deep(0));";
    let project = Project::new(&[
        ("functions.st", functions),
        ("main.st", &format!("FUNCTION main {body} END_FUNCTION")),
        ("scan.st", &format!("PROGRAM Scan {body} END_PROGRAM")),
    ]);
    for Platform { triple, .. } in &LINUX {
        for entry in ["main.st", "scan.st"] {
            let ran = project.shell(&format!("ferrule run -O0 functions.st {entry} --target {triple}"));
            assert_eq!(ran.stdout, "10000\n");
            assert_mentions(&ran.fails(70), "fault: stack overflow");
        }
    }
}
