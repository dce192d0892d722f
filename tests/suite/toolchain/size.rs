//! `ferrule size`, held against `arm-none-eabi-size` and against a painted stack.

use serde_json::Value;

use super::assert_one_error;
use crate::support::{BARE_METAL, LINUX, MUSL, Platform, Project, every_board, repository};

fn size(project: &Project, options: &str) -> Value {
    serde_json::from_str(&project.shell(&format!("ferrule size --json {options}")).succeeds()).expect("JSON")
}

fn names(list: &Value) -> Vec<&str> {
    let entries = list.as_array().expect("a list").iter();
    entries.map(|entry| entry.as_str().or(entry["name"].as_str()).expect("a name")).collect()
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap_or_else(|| panic!("{value} is no number"))
}

/// Writes every element of an array, in a way that keeps it on the stack.
const FILL: &str = "
VAR_GLOBAL pick : DINT := 1; zero : DINT; END_VAR
FUNCTION Fill : DINT VAR_IN_OUT values : ARRAY[*] OF DINT; END_VAR VAR i : DINT; END_VAR
    FOR i := LOWER_BOUND(values, 1) TO UPPER_BOUND(values, 1) DO values[i] := i * pick; END_FOR;
    Fill := values[pick];
END_FUNCTION";

/// Each program's run takes its deepest path. Where it can fault, that path ends with the report.
const PAINTED: [(&str, &str); 8] = [
    ("a printed real", "VAR_GLOBAL x : REAL := 1.0E-30; END_VAR FUNCTION main PRINT(x); END_FUNCTION"),
    (
        "a long division",
        "VAR_GLOBAL n : ULINT := 16#FFFF_FFFF_FFFF; END_VAR FUNCTION main n := n / 1000000007; PRINT(n); END_FUNCTION",
    ),
    (
        "nested frames",
        "FUNCTION Inner : DINT VAR a : ARRAY[0..799] OF DINT; END_VAR Inner := Fill(a) / zero; END_FUNCTION
         FUNCTION Outer : DINT VAR a : ARRAY[0..199] OF DINT; END_VAR Outer := Fill(a) + Inner() + a[pick]; END_FUNCTION
         FUNCTION main : DINT main := Outer(); END_FUNCTION",
    ),
    (
        "an interface",
        "INTERFACE Step METHOD Run : DINT END_METHOD END_INTERFACE
         CLASS Light IMPLEMENTS Step METHOD PUBLIC Run : DINT Run := 1; END_METHOD END_CLASS
         CLASS Heavy IMPLEMENTS Step
             METHOD PUBLIC Run : DINT VAR a : ARRAY[0..499] OF DINT; END_VAR Run := Fill(a) / zero; END_METHOD
         END_CLASS
         CLASS Unrelated
             METHOD PUBLIC Run : DINT VAR a : ARRAY[0..1999] OF DINT; END_VAR Run := Fill(a); END_METHOD
         END_CLASS
         VAR_GLOBAL one : Light; two : Heavy; three : Unrelated; steps : ARRAY[0..1] OF Step; END_VAR
         FUNCTION main : DINT steps[0] := one; steps[1] := two; main := steps[pick].Run(); END_FUNCTION",
    ),
    (
        "an override, from a task",
        "FUNCTION_BLOCK Drive METHOD Move : DINT Move := 0; END_METHOD THIS^.Move(); END_FUNCTION_BLOCK
         FUNCTION_BLOCK Servo EXTENDS Drive SUPER(); END_FUNCTION_BLOCK
         FUNCTION_BLOCK Spindle EXTENDS Servo
             METHOD OVERRIDE Move : DINT VAR a : ARRAY[0..299] OF DINT; END_VAR Move := Fill(a) / zero; END_METHOD
             SUPER();
         END_FUNCTION_BLOCK
         VAR_GLOBAL drives : ARRAY[0..1] OF REF_TO Drive; spindle_1 : Spindle; END_VAR
         PROGRAM Main drives[1] := REF(spindle_1); drives[pick]^(); END_PROGRAM",
    ),
    (
        "the libraries",
        "VAR_GLOBAL x : LREAL := 1.0E22; END_VAR
         FUNCTION main PRINT(SIN(x), x ** 0.3, STRING_TO_LREAL(TO_STRING(x / 3.0))); END_FUNCTION",
    ),
    (
        "a copied array",
        "FUNCTION Sum : DINT VAR_INPUT values : ARRAY[*] OF DINT; END_VAR values[pick] := 3; Sum := Fill(values) / zero; END_FUNCTION
         VAR_GLOBAL table : ARRAY[0..399] OF DINT; END_VAR
         FUNCTION main : DINT main := Sum(table); END_FUNCTION",
    ),
    (
        "start-up and a jump table",
        "FUNCTION Big : DINT VAR a : ARRAY[0..599] OF DINT; END_VAR Big := Fill(a) / zero; END_FUNCTION
         FUNCTION_BLOCK Unit VAR n : DINT; END_VAR
         METHOD FB_init
             CASE pick OF
                 0: PRINT('a'); 1: n := Big(); 2: PRINT(n); 3: n := n * pick; 4: zero := 4; 5: PRINT('f', n); 6: n := -zero;
             END_CASE;
         END_METHOD
         END_FUNCTION_BLOCK
         VAR_GLOBAL unit_1 : Unit; END_VAR
         FUNCTION main END_FUNCTION",
    ),
];

/// The bound, and the depth that the program really reaches.
fn bound_and_depth(project: &Project, platform: &Platform, level: &str) -> (u64, u64) {
    let options = format!("fill.st program.st paint.o {} {level} -w", platform.options());
    let ran = project.shell(&format!("ferrule build {options} -o program; {} program", platform.runner));
    let depth = ran.stdout.rsplit_once("depth ").and_then(|(_, depth)| depth.trim().parse().ok());
    let report = size(project, &options);
    assert!(names(&report["not_counted"]).is_empty(), "{report}");
    (number(&report["stack"]), depth.unwrap_or_else(|| panic!("{ran:?}")))
}

#[test]
fn the_bound_is_never_below_a_painted_stack_and_within_a_quarter_of_it() {
    let project = Project::new(&[("fill.st", FILL)]);
    let paint = repository("tests/fixtures/firmware/paint.c");
    for (index, platform) in every_board().enumerate() {
        project
            .shell(&format!("{} -Os -Wall -Wextra -Werror -c '{}'", platform.cc, paint.display()))
            .succeeds();
        for (number, (name, source)) in PAINTED.into_iter().enumerate() {
            project.write("program.st", source);
            // Each program meets each level on some board.
            let level = ["-O2", "-O0", "-Os"][(index + number) % 3];
            let (bound, depth) = bound_and_depth(&project, platform, level);
            let case = format!("{name} on {} at {level}: {bound} for {depth}", platform.triple);
            println!("{case}, {:.3}", bound as f64 / depth as f64);
            assert!(depth <= bound && bound <= depth + depth / 4, "{case}");
        }
    }
}

#[test]
fn on_linux_the_frames_are_those_that_llvm_reports() {
    let source = "
        FUNCTION Huge : DINT VAR a : ARRAY[0..99999] OF DINT; END_VAR Huge := Fill(a); END_FUNCTION
        FUNCTION Large : DINT VAR a : ARRAY[0..2999] OF DINT; END_VAR Large := Fill(a) + Huge(); END_FUNCTION
        FUNCTION main : DINT main := Large(); END_FUNCTION";
    let project = Project::new(&[("fill.st", FILL), ("program.st", source)]);
    for Platform { triple, .. } in LINUX.iter().chain(&MUSL) {
        let options = format!("fill.st program.st --target {triple} -O0");
        let script = format!(
            "ferrule build {options} --emit llvm-ir -o program.ll
             llc-22 -O0 -relocation-model=pic -stack-size-section -filetype=obj program.ll
             llvm-readelf-22 --stack-sizes program.o"
        );
        let listing = project.shell(&script).succeeds();
        let report = size(&project, &options);
        for name in ["Large", "Huge"] {
            let line = listing.lines().find_map(|line| line.strip_suffix(&format!("st_{name}")));
            let expected: u64 = line.and_then(|size| size.trim().parse().ok()).expect(&listing);
            let chain = report["chain"].as_array().expect("a chain");
            let found = number(&chain.iter().find(|frame| frame["name"] == name).expect(name)["stack"]);
            // Here a frame includes the return address of its call.
            assert!((expected..=expected + 8).contains(&found), "{name} on {triple}: {found} for {expected}");
        }
        assert!(names(&report["not_counted"]).contains(&"the C library, and any other shared library"));
    }
}

const PLANT: &str = "
VAR_GLOBAL history : ARRAY[1..1000] OF REAL; END_VAR
VAR_GLOBAL CONSTANT CURVE : ARRAY[0..299] OF DINT := [1, 2, 298(3)]; END_VAR
{external} FUNCTION read_sensor : INT END_FUNCTION
{external} FUNCTION never_called END_FUNCTION
PROGRAM Control VAR samples : ARRAY[0..99] OF INT; at_ : INT; END_VAR
    at_ := (at_ + 1) MOD 100; samples[at_] := read_sensor(); pick := CURVE[samples[pick]];
END_PROGRAM
PROGRAM Logger VAR_TEMP scratch : ARRAY[0..499] OF DINT; END_VAR
    history[pick] := history[Fill(scratch)] + 1.0;
END_PROGRAM
CONFIGURATION Plant RESOURCE Cpu ON PLC
    TASK Fast(INTERVAL := T#1ms, PRIORITY := 1); TASK Slow(INTERVAL := T#1s, PRIORITY := 5);
    PROGRAM loop_1 WITH Fast : Control; PROGRAM log_1 WITH Slow : Logger;
END_RESOURCE END_CONFIGURATION";

#[test]
fn the_report_has_each_task_the_largest_variables_and_the_externals() {
    let project = Project::new(&[("fill.st", FILL), ("plant.st", PLANT)]);
    for platform in [&BARE_METAL[0], &LINUX[0], &LINUX[1], &LINUX[2]] {
        let options = format!("fill.st plant.st --target {}", platform.triple);
        let report = size(&project, &options);
        let [fast, slow] = [0, 1].map(|index| &report["tasks"][index]);
        assert_eq!(names(&report["tasks"]), ["Fast", "Slow"]);
        assert!((200..300).contains(&number(&fast["ram"])) && number(&fast["flash"]) > 1200, "{report}");
        assert!((4000..4100).contains(&number(&slow["ram"])), "{report}");
        assert!(number(&fast["stack"]) + 1900 < number(&slow["stack"]), "{report}");
        assert!(number(&slow["stack"]) <= number(&report["stack"]), "{report}");
        let variables = names(&report["variables"]);
        assert!(
            variables[0] == "history"
                && variables.contains(&"CURVE")
                && variables.contains(&"loop_1.samples"),
            "{report}"
        );
        assert_eq!(names(&report["external"]), ["read_sensor"]);

        let text = project.shell(&format!("ferrule size {options}")).succeeds();
        let total = ["flash", "ram", "stack"].map(|key| format!("{:>10}", number(&report[key]))).concat();
        for part in [
            &format!("{total}  total\n"),
            "Deepest call chain, task Slow:",
            "not counted:\n  {external} read_sensor",
        ] {
            assert!(text.contains(part), "{text}");
        }
    }
}

#[test]
fn flash_and_ram_are_those_of_the_firmware_that_build_makes() {
    let source = PLANT.replace(
        "{external} FUNCTION read_sensor : INT",
        "FUNCTION read_sensor : INT read_sensor := TO_INT(pick);",
    );
    let project = Project::new(&[("fill.st", FILL), ("plant.st", &source)]);
    for Platform { triple, .. } in &BARE_METAL {
        let options = format!("fill.st plant.st --target {triple} -Os");
        let script = format!(
            "ferrule build {options} -o plant; arm-none-eabi-size plant | awk 'NR == 2 {{ print $1 + $2 }}'
             arm-none-eabi-size -A plant | awk '$3 >= 2^29 && $1 !~ /stack|heap/ {{ sum += $2 }} END {{ print sum }}'"
        );
        let report = size(&project, &options);
        let expected = format!("{}\n{}\n", report["flash"], report["ram"]);
        assert_eq!(project.shell(&script).succeeds(), expected);
    }
}

#[test]
fn a_program_that_is_too_large_for_the_emulated_board_is_measured() {
    let source = "
        VAR_GLOBAL log : ARRAY[0..4_999_999] OF BYTE; table : ARRAY[0..299_999] OF BYTE := [300_000(1)]; END_VAR
        PROGRAM P VAR index AT %ID0 : DINT; value AT %QB0 : BYTE; END_VAR
            value := log[index + 1]; log[index] := table[index + 1]; table[index] := value;
        END_PROGRAM";
    let project = Project::new(&[("large.st", source)]);
    for platform in every_board() {
        let report = size(&project, &format!("large.st --target {}", platform.triple));
        assert!((5_300_000..5_301_000).contains(&number(&report["ram"])), "{report}");
        assert!(number(&report["stack"]) < 1000, "{report}");
    }
}

#[test]
fn recursion_has_no_bound_and_is_named() {
    let direct = "
        VAR_GLOBAL n : DINT; END_VAR
        FUNCTION Ping : DINT IF n > 0 THEN n := n - 1; Ping := Pong() * 3; END_IF; END_FUNCTION
        FUNCTION Pong : DINT Pong := Ping() + Ping(); END_FUNCTION
        FUNCTION main : DINT main := Ping(); END_FUNCTION";
    let dynamic = |implements: &str| {
        format!(
            "INTERFACE Part METHOD Update END_METHOD END_INTERFACE
             CLASS Leaf IMPLEMENTS Part METHOD PUBLIC Update PRINT('leaf'); END_METHOD END_CLASS
             CLASS Group {implements} VAR PUBLIC child : Part; END_VAR METHOD PUBLIC Update child.Update(); END_METHOD END_CLASS
             VAR_GLOBAL leaf_1 : Leaf; group_1 : Group; END_VAR
             FUNCTION main group_1.child := leaf_1; group_1.Update(); END_FUNCTION"
        )
    };
    let project = Project::new(&[
        ("direct.st", direct),
        ("tree.st", &dynamic("IMPLEMENTS Part")),
        ("flat.st", &dynamic("")),
    ]);
    for triple in [BARE_METAL[1].triple, LINUX[0].triple] {
        let report = size(&project, &format!("direct.st -O0 -w --target {triple}"));
        assert!(report["stack"].is_null() && number(&report["flash"]) > 0, "{report}");
        assert_eq!(names(&report["cycle"]), ["Ping", "Pong"]);
        let text = project.shell(&format!("ferrule size direct.st -w --target {triple}")).succeeds();
        assert!(text.contains("no bound") && text.contains("Ping") && text.contains("Pong"), "{text}");

        assert_eq!(
            names(&size(&project, &format!("tree.st -O0 --target {triple}"))["cycle"]),
            ["Group.Update"]
        );
        assert!(size(&project, &format!("flat.st -O0 --target {triple}"))["stack"].is_u64());
    }
    project.shell("ferrule build -c -O0 flat.st").succeeds();
    let report = size(&project, "flat.o");
    assert!(
        report["stack"].is_null() && report["unbounded"].to_string().contains("give their sources"),
        "{report}"
    );
}

#[test]
fn a_library_is_measured_from_each_function_that_it_exports() {
    let block = "FUNCTION_BLOCK Filter VAR_TEMP window : ARRAY[0..249] OF DINT; END_VAR zero := Fill(window); END_FUNCTION_BLOCK";
    let project = Project::new(&[
        ("fill.st", FILL),
        ("filter.st", block),
        ("two.st", "PROGRAM Main END_PROGRAM PROGRAM Other END_PROGRAM"),
    ]);
    let report = size(&project, "fill.st filter.st two.st --target thumbv7m-none-eabi");
    assert!((1000..2000).contains(&number(&report["stack"])), "{report}");
    assert!(names(&report["chain"]).contains(&"Filter"), "{report}");
    assert!(number(&size(&project, "fill.st filter.st")["stack"]) > 1000);
}

#[test]
fn code_for_another_link_is_measured_with_its_variables_open_to_c() {
    let source = "VAR_GLOBAL is_deep : BOOL; END_VAR
        FUNCTION Deep : DINT VAR a : ARRAY[0..499] OF DINT; END_VAR Deep := Fill(a); END_FUNCTION
        FUNCTION main : DINT IF is_deep THEN main := Deep(); END_IF; END_FUNCTION";
    let project = Project::new(&[("fill.st", FILL), ("main.st", source)]);
    let stack = |emit| {
        number(&size(&project, &format!("fill.st main.st --target thumbv7m-none-eabi {emit}"))["stack"])
    };
    assert!(stack("") < 2000 && stack("-c") > 2000 && stack("--emit staticlib") > 2000);
}

#[test]
fn a_copy_of_an_open_array_is_bounded_by_the_arrays_that_there_are() {
    let source = "
        FUNCTION First : DINT VAR_INPUT list : ARRAY[*] OF DINT; other : DINT; END_VAR First := list[pick]; END_FUNCTION
        FUNCTION PassOn : DINT VAR_IN_OUT list : ARRAY[*] OF DINT; END_VAR PassOn := First(list, Fill(list)); END_FUNCTION";
    let main = "VAR_GLOBAL table : ARRAY[0..999] OF DINT; END_VAR FUNCTION main : DINT main := PassOn(table); END_FUNCTION";
    let project = Project::new(&[("fill.st", FILL), ("copy.st", source), ("main.st", main)]);
    for triple in [BARE_METAL[1].triple, LINUX[0].triple, LINUX[1].triple] {
        let options = format!("fill.st copy.st -O0 -w --target {triple}");
        assert!((4000..30_000).contains(&number(&size(&project, &format!("{options} main.st"))["stack"])));
        assert!(size(&project, &options)["unbounded"].to_string().contains("only at run time"));
    }
}

#[test]
fn a_hook_counts_and_what_enters_the_program_from_elsewhere_is_listed() {
    let board = "#include \"ferrule_rt.h\"
        void st_Tick(void), st_Job(void);
        static void read_pins(void *context, uint8_t *inputs, size_t size) { volatile char buffer[3000]; buffer[size] = 0; }
        void (*volatile job)(void) = st_Job;
        void arm_systick_isr(void) { st_Tick(); }
        int main(void) { ferrule_set_io(read_pins, 0, 0); for (;;) ferrule_scan(), job(); }";
    let source = "VAR_GLOBAL n : DINT; END_VAR FUNCTION Tick n := n + 1; END_FUNCTION FUNCTION Job n := 2; END_FUNCTION PROGRAM Main n := 0; END_PROGRAM";
    let project = Project::new(&[("board.c", board), ("plant.st", source)]);
    let Platform { triple, cc, .. } = &BARE_METAL[0];
    project.shell(&format!("ferrule runtime --target {triple} -o .; {cc} -Os -c board.c")).succeeds();
    let report = size(&project, &format!("plant.st board.o --target {triple}"));
    assert!(names(&report["chain"]).contains(&"read_pins") && number(&report["stack"]) > 3000, "{report}");
    for callback in ["`arm_systick_isr`", "`Job`"] {
        assert!(report["not_counted"].to_string().contains(callback), "{report}");
    }
}

#[test]
fn what_cannot_be_measured_gets_one_message() {
    let project = Project::new(&[
        ("hello.st", super::HELLO),
        ("uses.st", "FUNCTION main : DINT main := F(); END_FUNCTION"),
        ("f.st", "FUNCTION F : DINT END_FUNCTION"),
    ]);
    assert_eq!(size(&project, "hello.st --link-arg=-s"), size(&project, "hello.st --link-arg=-g"));
    project.write("stripping-cc", "#!/bin/sh\ncc \"$@\" && strip \"$TMPDIR/program\"\n");
    let stripped = project.shell("chmod +x stripping-cc; ferrule size hello.st --linker ./stripping-cc");
    assert_one_error(&stripped.fails(1), &["no symbols"]);
    assert_one_error(&project.shell("ferrule size uses.st -i f.st -w").fails(1), &["`F` is undefined"]);
}
