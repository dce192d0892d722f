//! The warning about variables that tasks share.

use crate::support::{Project, Ran};

const DECLARATIONS: &str = "
TYPE Point : STRUCT x, y : DINT; END_STRUCT; Link : STRUCT target : REF_TO STRING; END_STRUCT; END_TYPE
INTERFACE Sink METHOD Put END_METHOD END_INTERFACE
FUNCTION_BLOCK Quiet IMPLEMENTS Sink METHOD PUBLIC Put ; END_METHOD END_FUNCTION_BLOCK
FUNCTION_BLOCK Loud EXTENDS Quiet METHOD PUBLIC OVERRIDE Put text := 'loud'; END_METHOD END_FUNCTION_BLOCK
FUNCTION_BLOCK Writer VAR_IN_OUT target : STRING; END_VAR target := 'written'; END_FUNCTION_BLOCK
FUNCTION Fill VAR_IN_OUT target : STRING; END_VAR target := 'filled'; END_FUNCTION
FUNCTION Sum : DINT VAR_IN_OUT items : ARRAY[*] OF DINT; END_VAR VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(items, 1) TO UPPER_BOUND(items, 1) DO Sum := Sum + items[i]; END_FOR;
END_FUNCTION
FUNCTION Descend VAR_IN_OUT target : STRING; END_VAR VAR own : STRING; END_VAR
    IF n > 0 THEN Descend(own); END_IF; target := own;
END_FUNCTION
FUNCTION Tell VAR_IN_OUT listener : Quiet; END_VAR listener.Put(); END_FUNCTION
FUNCTION_BLOCK Keeper VAR kept : REF_TO STRING; END_VAR
    METHOD FB_init VAR_INPUT target : REF_TO STRING; END_VAR kept := target; END_METHOD
    kept^ := 'kept';
END_FUNCTION_BLOCK
{external} FUNCTION c_fill VAR_IN_OUT target : Point; END_VAR END_FUNCTION
VAR_GLOBAL
    text, other : STRING; n : DINT; wide : LINT; flag : BOOL; flags : WORD; point : Point;
    table : ARRAY[1..9] OF DINT; points : ARRAY[1..9] OF Point; timer : TON; timers : ARRAY[1..2] OF TON;
    keeper1 : Keeper(target := REF(text)); keeper2 : Keeper(target := REF(other));
    quiet1 : Quiet; loud1 : Loud; link1 : Link := (target := REF(text)); level AT %QW2 : INT; marker AT %MX0.1 : BOOL;
END_VAR";

const LOCALS: &str = "VAR i, k : DINT; s : STRING; p : Point; w : Writer; r : REF_TO STRING; l : Link; any_sink : Sink; own : TON; END_VAR";

const CONFIGURATION: &str = "CONFIGURATION Cell
    TASK Quick(INTERVAL := T#1ms, PRIORITY := 0);
    TASK Lazy(INTERVAL := T#50ms, PRIORITY := 1);
    PROGRAM a WITH Quick : Fast;
    PROGRAM b WITH Lazy : Slow;
END_CONFIGURATION";

fn programs(fast: &str, slow: &str) -> String {
    format!("PROGRAM Fast {LOCALS}\n{fast}\nEND_PROGRAM\nPROGRAM Slow {LOCALS}\n{slow}\nEND_PROGRAM")
}

/// The variables that the warnings name.
fn named(ran: Ran) -> Vec<String> {
    let report = ran.fails(0);
    let warnings =
        report.lines().filter_map(|line| line.strip_prefix("warning[W0701]: under `--preempt`, `"));
    let name = |rest: &str| {
        assert!(rest.ends_with("when the task Quick interrupts the task Lazy"), "{rest}");
        rest.split('`').next().unwrap_or(rest).to_owned()
    };
    warnings.map(name).collect()
}

fn check(fast: &str, slow: &str, options: &str) -> Vec<String> {
    let project =
        Project::new(&[("all.st", &[DECLARATIONS, &programs(fast, slow), CONFIGURATION].join("\n"))]);
    named(project.shell(&format!("ferrule check all.st {options}")))
}

#[test]
fn a_value_that_could_tear_is_named_however_it_is_reached() {
    let cases = [
        ("text := 'a';", "s := text;", "text"),
        ("s := text;", "text := 'a';", "text"),
        ("point := p;", "p := point;", "point"),
        ("point.x := 1; point.y := 2;", "i := point.x + point.y;", "point"),
        ("p := point;", "point.x := 1; point.y := 2;", "point"),
        ("table[k] := 1;", "FOR i := 1 TO 9 DO k := k + table[i]; END_FOR;", "table"),
        ("table[5] := 1;", "k := Sum(table);", "table"),
        ("n := n + 1;", "n := n + 1;", "n"),
        ("flag := TRUE;", "FOR i := 1 TO 9 DO IF k > i THEN flag := FALSE; END_IF; END_FOR;", "flag"),
        ("flags.%X0 := TRUE;", "flags.%X1 := TRUE;", "flags"),
        ("%MX0.0 := TRUE;", "marker := TRUE;", "marker"),
        ("level := 1;", "level := 2;", "level"),
        ("%QX0.3 := TRUE;", "%QX0.3 := FALSE;", "%QX0.3"),
        ("timer(IN := TRUE);", "timer(IN := FALSE);", "timer"),
        ("timers[2]();", "timers[2]();", "timers[2]"),
        ("Fill(text);", "s := text;", "text"),
        ("Descend(text);", "s := text;", "text"),
        ("w(target := text);", "w(target := s); s := text;", "text"),
        ("r := REF(text); r^ := 'a';", "s := text;", "text"),
        ("link1.target^ := 'a';", "s := text;", "text"),
        ("l := link1; l.target^ := 'a';", "s := text;", "text"),
        ("any_sink := loud1; any_sink.Put();", "s := text;", "text"),
        ("keeper1();", "s := text;", "text"),
        ("Tell(loud1);", "s := text;", "text"),
        ("p := point;", "c_fill(point);", "point"),
    ];
    for (fast, slow, variable) in cases {
        assert_eq!(check(fast, slow, ""), [variable], "{fast} beside {slow}");
    }
}

#[test]
fn safe_sharing_gets_no_warning() {
    let cases = [
        ("n := n + 1; flag := TRUE;", "k := n; IF flag THEN flag := FALSE; END_IF;"),
        ("s := text;", "s := text;"),
        ("text := 'a';", "other := 'b';"),
        ("point := p;", "k := point.x;"),
        ("point.x := 1;", "point.y := 2;"),
        ("table[1] := 1;", "table[2] := table[3];"),
        ("table[i] := 1;", "k := table[i];"),
        ("FOR i := 1 TO 9 DO points[i].x := 1; END_FOR;", "FOR i := 1 TO 9 DO points[i].y := 1; END_FOR;"),
        ("flags.%X0 := TRUE;", "flag := flags.%X1;"),
        ("%QX0.0 := TRUE; level := 1;", "%QX0.1 := TRUE; k := level;"),
        ("%QB0 := %QB0 OR 1;", "%QB0 := %QB0 OR 2;"),
        ("own(IN := TRUE); timers[1]();", "own(IN := TRUE); timers[2]();"),
        ("keeper1();", "keeper2();"),
        ("timer(IN := TRUE);", "flag := timer.Q;"),
        ("Fill(text); w(target := text);", "Fill(other); w(target := other);"),
        ("any_sink := quiet1; any_sink.Put(); Tell(quiet1);", "s := text; Tell(quiet1);"),
    ];
    for (fast, slow) in cases {
        assert_eq!(check(fast, slow, ""), [""; 0], "{fast} beside {slow}");
    }
}

#[test]
fn the_processor_and_the_dialect_count() {
    let (fast, slow) = ("wide := wide + 1;", "IF wide > 5 THEN k := 0; END_IF;");
    assert_eq!(check(fast, slow, "--target aarch64-unknown-linux-gnu"), [""; 0]);
    assert_eq!(check(fast, slow, "--target armv7-unknown-linux-gnueabihf"), ["wide"]);
    let through_pointer = "wide := ADR(point) + 4; r := wide; r^ := 'a';";
    assert_eq!(check(through_pointer, "p := point;", "--dialect codesys"), ["point"]);
}

#[test]
fn the_warning_is_given_where_tasks_may_interrupt_one_another() {
    let programs = programs("Fill(text);", "s := text;");
    let project =
        Project::new(&[("types.st", DECLARATIONS), ("programs.st", &programs), ("cell.st", CONFIGURATION)]);
    let run = |command: &str| named(project.shell(command));
    assert_eq!(run("ferrule build -c cell.st -i . --dep-file cell.d"), ["text"]);
    assert!(project.read("cell.d").contains("types.st"));
    assert_eq!(run("ferrule build -c programs.st -i ."), [""; 0]);
    assert_eq!(run("ferrule run . --cycles 1 --preempt --link-arg=-Wl,--defsym=c_fill=0"), ["text"]);
    assert_eq!(run("ferrule run . --cycles 1 --link-arg=-Wl,--defsym=c_fill=0"), [""; 0]);
    assert_eq!(run("ferrule check . --allow W0701"), [""; 0]);
    project.write("cell.st", CONFIGURATION.replace("PRIORITY := 1", "PRIORITY := 0"));
    assert_eq!(run("ferrule check ."), [""; 0]);
}

#[test]
fn each_danger_has_its_wording() {
    let programs = "VAR_GLOBAL text : STRING; n : DINT; flags : WORD; level AT %QW0 : INT; END_VAR
PROGRAM Fast
    text := 'a';
    n := 0;
    flags.%X0 := TRUE;
    level := 1;
END_PROGRAM
PROGRAM Slow
    PRINT(text);
    n := n + 1;
    flags.%X1 := TRUE;
    level := 2;
END_PROGRAM";
    let project = Project::new(&[("programs.st", programs), ("cell.st", CONFIGURATION)]);
    let script = "ferrule check programs.st cell.st 2>&1; ferrule check cell.st -i programs.st 2>&1 | sed -n '1,/help/p'";
    insta::assert_snapshot!("sharing", project.shell(script).succeeds());
}

#[test]
fn the_explanation_has_a_wrong_and_a_right_program() {
    let project = Project::new(&[]);
    let explanation = project.ferrule(&["explain", "W0701"]).succeeds();
    let warns = |example: &str| {
        project.write("example.st", example.split_once('\n').expect("a fence ends its line").1);
        project.ferrule(&["check", "example.st"]).fails(0).contains("W0701")
    };
    assert!(explanation.split("```").skip(1).step_by(2).map(warns).eq([true, false]));
}
