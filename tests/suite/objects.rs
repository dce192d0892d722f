//! A build from objects behaves, and retains, as a whole-program build does.

use crate::support::Project;

/// Builds `src` whole, and from one object for each file in both link orders. Each time `script` runs
/// with the executable as `./plant`, and must print `expected`.
#[track_caller]
fn behaves_alike(files: &[(&str, &str)], script: &str, expected: &str) {
    let project = Project::new(&[]);
    files.iter().for_each(|(name, text)| project.write(&format!("src/{name}"), text));
    project.shell("for file in src/*.st; do ferrule build -c $file -i src || exit; done").succeeds();
    for inputs in ["src", "$(ls *.o)", "$(ls -r *.o)"] {
        let printed = project
            .shell(&format!("rm -f kept; ferrule build {inputs} -o plant && {{ {script}; }}"))
            .succeeds();
        assert_eq!(printed, expected, "built from {inputs}");
    }
}

const ONE_SCAN: &str = "./plant --virtual-time --cycles 1";
const TWO_STARTS: &str = "for start in 1 2; do ./plant --virtual-time --cycles 1 --retain kept; done";
const ANNOUNCER: &str = "FUNCTION_BLOCK Announcer VAR_INPUT n : INT; END_VAR
    METHOD FB_init VAR_INPUT name : STRING; END_VAR n := 1; PRINT(name); END_METHOD END_FUNCTION_BLOCK";

#[test]
fn start_up_has_one_order() {
    let files = [
        ("a.st", "CONFIGURATION C PROGRAM p : Top; VAR_CONFIG late.n : INT := 5; ready.n : INT := 6; END_VAR END_CONFIGURATION"),
        ("b.st", "PROGRAM Top VAR own : Announcer('configured'); END_VAR Sub(); Count(INT#1); PRINT(late.n, ready.seen); END_PROGRAM"),
        ("c.st", "PROGRAM Sub VAR own : Announcer('named'); END_VAR Count(INT#2); END_PROGRAM
                  PROGRAM Spare VAR own : Announcer('never'); END_VAR END_PROGRAM
                  VAR_GLOBAL early : Announcer('first'); ready : Reader; END_VAR"),
        ("d.st", "VAR_GLOBAL late : Announcer('second'); table : ARRAY[1..200000] OF DINT := [200000(7)]; lamp AT %QB0 : BYTE := 3; END_VAR
                  FUNCTION Count VAR_INPUT x : ANY_INT; END_VAR VAR_STAT once : Announcer('static'); END_VAR END_FUNCTION"),
        ("e.st", "FUNCTION_BLOCK Reader VAR_INPUT n : INT; END_VAR VAR_OUTPUT seen : INT; END_VAR
                  METHOD FB_init PRINT(table[5], lamp); END_METHOD
                  {attribute 'call_after_init'} METHOD Ready seen := seen + n; END_METHOD END_FUNCTION_BLOCK"),
        ("f.st", ANNOUNCER),
    ];
    behaves_alike(&files, ONE_SCAN, "first\n7 3\nsecond\nstatic\nconfigured\nnamed\n5 6\n");
}

#[test]
fn a_program_that_another_object_calls_is_retained() {
    let files = [
        ("app.st", "CONFIGURATION C PROGRAM p : Top; END_CONFIGURATION"),
        ("sub.st", "PROGRAM Sub VAR RETAIN n : INT; END_VAR n := n + 1; PRINT(n); END_PROGRAM"),
        ("top.st", "PROGRAM Top Sub(); END_PROGRAM"),
    ];
    behaves_alike(&files, TWO_STARTS, "1\n2\n");
}

#[test]
fn an_overrides_var_inst_is_retained_apart_from_its_bases() {
    let program = "FUNCTION_BLOCK A METHOD M VAR_INST n : INT; END_VAR n := n + 1; PRINT(n); END_METHOD END_FUNCTION_BLOCK
        FUNCTION_BLOCK B EXTENDS A METHOD OVERRIDE M VAR_INST n : INT; END_VAR n := n + 10; PRINT(n); SUPER.M(); END_METHOD END_FUNCTION_BLOCK
        PROGRAM P VAR RETAIN b : B; END_VAR b.M(); END_PROGRAM";
    behaves_alike(&[("app.st", program)], TWO_STARTS, "10\n1\n20\n2\n");
}

#[test]
fn a_variable_with_no_address_is_retained() {
    let program = "FUNCTION_BLOCK Meter VAR_OUTPUT n AT %M* : INT; on AT %M* : BOOL; END_VAR n := n + 1; on := NOT on; END_FUNCTION_BLOCK
        VAR_GLOBAL RETAIN meter : Meter; END_VAR PROGRAM P meter(); PRINT(meter.n, meter.on); END_PROGRAM";
    behaves_alike(&[("app.st", program)], TWO_STARTS, "1 TRUE\n2 FALSE\n");
}

#[test]
fn methods_and_structures_may_stand_in_other_files() {
    let files = [
        (
            "a.st",
            "FUNCTION_BLOCK M VAR_IN_OUT tank : Tank; END_VAR tank.depth := 4; END_FUNCTION_BLOCK METHOD M.One : INT One := 1; END_METHOD",
        ),
        ("b.st", "METHOD M.Two : INT VAR_INST n : INT := 2; END_VAR Two := n; END_METHOD"),
        (
            "c.st",
            "METHOD M.Three : INT VAR_INST n : LINT := 3; END_VAR Three := TO_INT(n); END_METHOD
                  FUNCTION main VAR m : M; r : REF_TO M; t : Tank; END_VAR
                  r := REF(m); m(tank := t); PRINT(r^.One(), r^.Two(), r^.Three(), t.depth); END_FUNCTION",
        ),
        ("d.st", "TYPE Tank : STRUCT depth : INT; END_STRUCT; END_TYPE"),
    ];
    behaves_alike(&files, "./plant", "1 2 3 4\n");
}

#[test]
fn a_retain_variable_that_the_configurations_object_never_saw_is_kept() {
    let project = Project::new(&[
        ("main.st", "PROGRAM Main Count(); END_PROGRAM CONFIGURATION C PROGRAM m : Main; END_CONFIGURATION"),
        ("count.st", "FUNCTION Count END_FUNCTION"),
    ]);
    project.shell("ferrule build -c main.st -i count.st").succeeds();
    project.write("count.st", "VAR_GLOBAL RETAIN hours : UDINT; END_VAR FUNCTION Count hours := hours + 1; PRINT(hours); END_FUNCTION");
    let build = "ferrule build -c count.st -i main.st && ferrule build main.o count.o -o plant";
    assert_eq!(project.shell(&format!("{build} && {TWO_STARTS}")).succeeds(), "1\n2\n");
}

#[test]
fn comments_and_letter_case_do_not_outdate_an_object() {
    let library = "TYPE Pair : STRUCT low, high : INT; END_STRUCT; END_TYPE
        FUNCTION_BLOCK Cell METHOD FB_init VAR_INPUT n : INT; END_VAR END_METHOD END_FUNCTION_BLOCK
        FUNCTION_BLOCK Row VAR cell : Cell(1 + 1); pair : Pair; END_VAR END_FUNCTION_BLOCK
        FUNCTION Twice : ANY_INT VAR_INPUT x : ANY_INT; END_VAR IF x > 0 THEN Twice := x * 2; END_IF; END_FUNCTION";
    let project = Project::new(&[
        ("lib.st", library),
        ("main.st", "FUNCTION main VAR row : Row; END_VAR PRINT(Twice(INT#8)); END_FUNCTION"),
    ]);
    project.shell("ferrule build -c lib.st").succeeds();
    let restyled = library
        .replace("1 + 1", "1 (* and *) + 1")
        .replace("THEN", "then // positive\n")
        .replace("low,", "LOW,");
    project.write("lib.st", restyled);
    assert_eq!(project.shell("ferrule run main.st -i lib.st lib.o").succeeds(), "16\n");
    for (old, new) in [("1 + 1", "1 + 2"), ("x * 2", "x * 3")] {
        project.write("lib.st", library.replace(old, new));
        assert!(project.shell("ferrule run main.st -i lib.st lib.o").fails(1).contains("different versions"));
    }
}

#[test]
fn an_object_that_does_not_note_an_eno_which_another_reads_is_refused() {
    let project =
        Project::new(&[("lib.st", "VAR_GLOBAL timer : TON; END_VAR FUNCTION Poll timer(); END_FUNCTION")]);
    project.shell("ferrule build -c lib.st").succeeds();
    project.write("main.st", "FUNCTION main Poll(); PRINT(timer.ENO); END_FUNCTION");
    assert!(project.shell("ferrule run main.st -i lib.st lib.o").fails(1).contains("`timer.ENO`"));
    assert_eq!(
        project.shell("ferrule build -c lib.st -i main.st && ferrule run main.st -i lib.st lib.o").succeeds(),
        "TRUE\n"
    );
}

#[test]
fn a_program_that_only_c_calls_is_started_by_its_first_call() {
    let program = format!(
        "{ANNOUNCER} PROGRAM Spare VAR own : Announcer('started'); END_VAR PRINT(own.n); END_PROGRAM
        PROGRAM Main END_PROGRAM CONFIGURATION C PROGRAM m : Main; END_CONFIGURATION"
    );
    let host = "#include \"plant.h\"\nint main(void) { for (int i = 0; i < 2; i++) st_Spare__call(&st_Spare__instance); }";
    let project = Project::new(&[("plant.st", &program), ("host.c", host)]);
    let script = "ferrule header plant.st -o plant.h && cc -c host.c && ferrule run plant.st host.o";
    assert_eq!(project.shell(script).succeeds(), "started\n1\n1\n");
}

#[test]
fn the_eno_of_a_member_or_a_lent_instance_is_never_silently_lost() {
    let library = "FUNCTION_BLOCK Line VAR_OUTPUT timer : TON; END_VAR timer(); END_FUNCTION_BLOCK
        FUNCTION Poll VAR_IN_OUT edge : R_TRIG; END_VAR edge(); END_FUNCTION";
    let project = Project::new(&[("lib.st", library)]);
    project.shell("ferrule build -c lib.st").succeeds();
    for (read, subject) in [("line.timer.ENO", "`Line.timer.ENO`"), ("edge.ENO", "`R_TRIG.ENO`")] {
        let main = format!(
            "FUNCTION main VAR line : Line; edge : R_TRIG; END_VAR line(); Poll(edge); PRINT({read}); END_FUNCTION"
        );
        project.write("main.st", &main);
        assert!(project.shell("ferrule run main.st -i lib.st lib.o").fails(1).contains(subject));
    }
}

#[test]
fn a_library_s_program_is_not_started_beside_a_main() {
    let project = Project::new(&[
        (
            "lib.st",
            "PROGRAM Spare VAR valve AT %QX0.0 : BOOL := TRUE; END_VAR END_PROGRAM PROGRAM Other END_PROGRAM",
        ),
        ("main.st", "FUNCTION main PRINT(%QX0.0); END_FUNCTION"),
    ]);
    assert_eq!(project.shell("ferrule build -c lib.st && ferrule run main.st lib.o").succeeds(), "FALSE\n");
}
