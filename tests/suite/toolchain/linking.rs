use super::{HELLO, assert_one_error};
use crate::support::{BARE_METAL, LINUX, Project};

const PAIR: &str = "TYPE Pair : STRUCT a, b : INT; END_STRUCT; END_TYPE";
const SUM: &str = "FUNCTION Sum : DINT VAR_INPUT p : Pair; END_VAR Sum := p.a + p.b; END_FUNCTION";
const MAIN: &str =
    "FUNCTION main : DINT VAR p : Pair := (a := 1, b := 2); END_VAR PRINT(Sum(p)); END_FUNCTION";

fn three_files() -> Project {
    Project::new(&[("pair.st", PAIR), ("sum.st", SUM), ("main.st", MAIN)])
}

#[test]
fn an_object_built_against_an_older_declaration_is_refused_by_name() {
    for platform in &LINUX {
        let project = three_files();
        let build = format!("ferrule build --target {}", platform.triple);
        let output = project.shell(&format!(
            "{build} -c sum.st -i .; {build} -c main.st -i .; ar rcs libsum.a sum.o
             {build} main.o sum.o -o fine; {} ./fine
             sed -i 's/INT/DINT/' pair.st; {build} -c main.st -i .; ferrule runtime --target {} -o .",
            platform.runner, platform.triple
        ));
        assert_eq!(output.succeeds(), "3\n");

        for (inputs, objects) in [
            ("main.o sum.o", "`main.o` and `sum.o`"),
            ("main.o libsum.a", "`main.o` and `libsum.a(sum.o)`"),
            ("main.st -i . sum.o", "`main.st` and `sum.o`"),
            ("main.o sum.o --emit staticlib", "`main.o` and `sum.o`"),
            ("main.o -L. -lsum", "two objects"),
        ] {
            let messages = project.shell(&format!("{build} {inputs} -o stale")).fails(1);
            assert!(
                messages.contains(&format!("{objects} were compiled against different versions of `Pair`")),
                "{messages}"
            );
        }
        let lld = format!("clang-22 --target={} -fuse-ld=lld", platform.triple);
        for linker in [platform.cc, &lld] {
            let messages = project
                .shell(&format!("{linker} main.o sum.o libferrule_rt.a -Wl,--gc-sections -o stale"))
                .fails(1);
            assert!(messages.contains("objects_disagree_on_type:Pair"), "{messages}");
        }
        assert!(!project.path("stale").exists());
    }
}

#[test]
fn an_object_that_missed_a_new_retain_is_refused() {
    let project = Project::new(&[
        ("hours.st", "VAR_GLOBAL hours : DINT; END_VAR"),
        ("main.st", "PROGRAM Main hours := hours + 1; END_PROGRAM"),
    ]);
    let output = project.shell(
        "ferrule build -c main.st -i hours.st
         sed -i 's/VAR_GLOBAL/& RETAIN/' hours.st
         ferrule build main.o hours.st",
    );
    assert_one_error(&output.fails(1), &["different versions of `hours`"]);
}

#[test]
fn a_changed_body_or_an_unused_stale_member_still_links() {
    let project = three_files();
    project.write("old.st", "TYPE Pair : BOOL; END_TYPE FUNCTION Unused : Pair END_FUNCTION");
    let output = project.shell(
        "ferrule build -c main.st -i pair.st -i sum.st; ferrule build -c old.st
         sed -i 's/p.a + p.b/p.a - p.b/; 1i // a comment' sum.st; ferrule build -c sum.st pair.st
         ar rcsT libthin.a old.o sum.o; ferrule run libthin.a main.o
         ar rcs libmain.a main.o; ferrule run libthin.a libmain.a",
    );
    assert_eq!(output.succeeds(), "-1\n-1\n");
}

#[test]
fn generic_instances_library_blocks_and_the_process_image_are_shared() {
    let user = |name: &str, byte: u32| {
        format!(
            "FUNCTION {name} : INT VAR edge : R_TRIG; END_VAR
                 edge(CLK := TRUE); %MB{byte} := 5; %MW0 := %MW0 OR {byte}; {name} := Twice(TO_INT(edge.Q));
             END_FUNCTION"
        )
    };
    let project = Project::new(&[
        ("twice.st", "FUNCTION Twice : ANY_INT VAR_INPUT x : ANY_INT; END_VAR Twice := x + x; END_FUNCTION"),
        ("a.st", &user("A", 4)),
        ("b.st", &user("B", 64)),
        ("main.st", "FUNCTION main : DINT PRINT(A(), B(), %MW0); END_FUNCTION"),
    ]);
    let output = project.shell(
        "for name in twice a b main; do ferrule build -c -O0 $name.st -i .; done
         ferrule run *.o; ferrule run main.st -i . a.o b.o
         ferrule build a.o twice.o --emit staticlib; ferrule build liba.a b.st -i . --emit staticlib -o both.a
         ferrule run main.o both.a",
    );
    assert_eq!(output.succeeds(), "2 2 68\n".repeat(3));
}

#[test]
fn an_undefined_symbol_is_reported_at_its_declaration() {
    let project = three_files();
    project.write("sensor.st", "\n{external} FUNCTION read_sensor : INT END_FUNCTION\nFUNCTION main : DINT main := read_sensor() + read_sensor(); END_FUNCTION");
    for linker in ["cc", "cc -fuse-ld=gold", "clang-22 -fuse-ld=lld"] {
        let messages = project.ferrule(&["build", "sensor.st", "--linker", linker]).fails(1);
        assert_one_error(&messages, &["sensor.st:2:", "`read_sensor` is declared {external}"]);
    }
    let messages = project.shell("ferrule build main.st -i pair.st -i sum.st").fails(1);
    assert_one_error(&messages, &["sum.st:1:", "`Sum` is undefined", "add `sum.st`"]);
    let messages = project.shell("ferrule build -c sensor.st; ferrule build sensor.o").fails(1);
    assert_one_error(&messages, &["`read_sensor`, which `sensor.o` uses, is undefined"]);
}

#[test]
fn a_missing_block_is_not_reported_by_its_tables() {
    let project = Project::new(&[
        ("motor.st", "FUNCTION_BLOCK Motor PRINT('on'); END_FUNCTION_BLOCK"),
        ("main.st", "PROGRAM Main VAR m : Motor; END_VAR m(); END_PROGRAM"),
    ]);
    let messages = project.shell("ferrule build main.st -i motor.st").fails(1);
    assert_one_error(&messages, &["motor.st:1:", "`Motor` is undefined"]);
}

#[test]
fn it_is_clear_what_an_executable_would_run() {
    let project = Project::new(&[
        ("a.st", "PROGRAM A PRINT('a'); END_PROGRAM"),
        ("b.st", "PROGRAM B PRINT('b'); END_PROGRAM"),
        ("f.st", "FUNCTION F END_FUNCTION"),
        (
            "plant.st",
            "CONFIGURATION C RESOURCE R ON PLC TASK T(INTERVAL := T#1s, PRIORITY := 1); PROGRAM x WITH T : B; END_RESOURCE END_CONFIGURATION",
        ),
    ]);
    let fails = |script: &str, phrases: &[&str]| assert_one_error(&project.shell(script).fails(1), phrases);
    fails("ferrule build f.st", &["nothing to run"]);
    fails("ferrule build f.st --link-arg=-s", &["nothing to run"]);
    fails("ferrule build a.st b.st", &["2 programs (`A`, `B`)", "CONFIGURATION"]);
    fails(
        "ferrule build -c a.st; ferrule build -c b.st; ferrule build a.o b.o",
        &["`a.o` and `b.o` each hold a PROGRAM"],
    );
    fails("ferrule build a.st a.o", &["defined twice: in `a.st` and in `a.o`"]);
    assert_eq!(project.shell("ferrule run a.o f.st --cycles 1").succeeds(), "a\n");
    assert_eq!(project.shell("ferrule run a.o b.o plant.st -i b.st --cycles 1").succeeds(), "b\n");
}

#[test]
fn a_missing_part_of_the_toolchain_gets_one_message() {
    let project = Project::new(&[("hello.st", HELLO), ("junk.o", "junk"), ("empty/file", "")]);
    let fails = |script: &str, phrases: &[&str]| assert_one_error(&project.shell(script).fails(1), phrases);
    let alone = "PATH=/nowhere $(type -P ferrule)";
    fails(&format!("{alone} build hello.st"), &["`cc`", "apt install gcc"]);
    fails(&format!("{alone} build hello.st --target aarch64-linux-gnu"), &["gcc-aarch64-linux-gnu"]);
    fails(&format!("{alone} build hello.st --target arm-linux-gnueabihf"), &["gcc-arm-linux-gnueabihf"]);
    fails(
        &format!("{alone} build hello.st --target thumbv6m-none-eabi"),
        &["gcc-arm-none-eabi", "picolibc-arm-none-eabi"],
    );
    project.shell(&format!("{alone} build hello.st --target thumbv6m-none-eabi -c -o arm.o")).succeeds();
    fails("ferrule build arm.o", &["`arm.o` was compiled for 32-bit ARM"]);
    fails("ferrule build hello.st junk.o", &["`junk.o` is not an ELF object"]);
    fails("ferrule build hello.st --linker no-such-cc", &["cannot run the linker `no-such-cc`"]);
    fails("ferrule build hello.st --linker ld", &["`ld` is a linker, not a C driver"]);
    fails("ferrule build hello.st --linker ld.gold", &["`ld.gold` is a linker, not a C driver"]);
    fails("ferrule build hello.st --linker false", &["linking with `false` failed"]);
    fails("ferrule build hello.st --linker true", &["wrote no output"]);
    fails("ferrule build hello.st --sysroot nowhere", &["the sysroot `nowhere`"]);
    fails("ferrule build hello.st --sysroot empty", &["the sysroot `empty` has no C library"]);
    fails("ferrule build hello.st -lnothing", &["`-lnothing`"]);
    fails("ferrule run hello.st --runner no-such-runner", &["`no-such-runner`"]);
}

#[test]
fn link_options_reach_the_linker() {
    let project = Project::new(&[
        (
            "main.st",
            "{external} FUNCTION call_back : DINT END_FUNCTION
                     FUNCTION Answer : DINT Answer := 42; END_FUNCTION
                     FUNCTION main : DINT PRINT(call_back()); END_FUNCTION",
        ),
        ("back.c", "int st_Answer(void); int call_back(void) { return st_Answer(); }"),
    ]);
    let output = project.shell(
        "cc -c back.c; mkdir 'my libs'; ar rcs 'my libs/libback.a' back.o
         ferrule build main.st -L 'my libs' -lback --static --link-arg -Wl,-Map=map; ./main
         grep -q st_Answer map; readelf -d main | grep -q 'no dynamic section'
         cc -c -flto back.c; ferrule run main.st back.o
         aarch64-linux-gnu-gcc -c back.c
         ferrule run main.st back.o --target aarch64-linux-gnu --sysroot /usr/aarch64-linux-gnu",
    );
    assert_eq!(output.succeeds(), "42\n42\n42\n");
}

#[test]
fn firmware_with_no_link_arguments_runs_on_the_emulated_board() {
    let project =
        Project::new(&[("fault.st", "FUNCTION main : DINT PRINT('start'); main := 1 / main; END_FUNCTION")]);
    for platform in &BARE_METAL {
        let output =
            project.ferrule(&["run", "fault.st", "--target", platform.triple, "--runner", platform.runner]);
        assert!(output.stdout.starts_with("start\nfault.st:1:"), "{output:?}");
        assert_eq!(output.status, Some(70));

        let build = format!("ferrule build fault.st --target {} --link-arg=-s", platform.triple);
        assert!(project.shell(&build).fails(1).contains("--oslib=semihost"));
    }
}

const BLINKER: &str = "
PROGRAM Blinker
VAR button AT %IX0.0 : BOOL; lamp AT %QX0.0 : BOOL; held : TON; presses : CTU; END_VAR
    held(IN := button, PT := T#50ms);
    presses(CU := held.Q, PV := 3, Q => lamp);
END_PROGRAM
FUNCTION Unused : STRING Unused := TO_STRING(SIN(LREAL#1.0)); END_FUNCTION";

#[test]
fn a_timer_and_a_counter_cost_at_most_two_kibibytes_of_flash() {
    for platform in &BARE_METAL {
        let project = Project::new(&[("blinker.st", BLINKER), ("empty.c", "int main(void) { return 0; }")]);
        let (cc, options, arguments) = (platform.cc, platform.options(), platform.link_arguments.join(" "));
        let output = project.shell(&format!(
            "{cc} -Os {arguments} empty.c -o empty
             ferrule build blinker.st -Os {options} -o whole
             ferrule build blinker.st -Os {options} -c; ferrule build blinker.o {options} -o separate
             arm-none-eabi-nm whole separate > symbols
             arm-none-eabi-size empty whole separate | awk 'NR > 1 {{ print $1 + $2 }}'"
        ));
        let sizes: Vec<u32> = output.succeeds().lines().map(|line| line.parse().expect("a size")).collect();
        println!("{}: {} bytes over an empty program", platform.triple, sizes[1] - sizes[0]);
        assert!(sizes[1].max(sizes[2]) - sizes[0] <= 2048, "{}: {sizes:?}", platform.triple);
        let symbols = project.read("symbols");
        assert!(!["Unused", "malloc", "sbrk"].iter().any(|name| symbols.contains(name)), "{symbols}");
    }
}
