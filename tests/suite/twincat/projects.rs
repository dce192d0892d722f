//! Namespaces, references, tasks, and what is left out.

use super::*;

fn constant(name: &str, body: &str) -> Object {
    pou(name, &format!("FUNCTION {name} : INT"), &format!("{name} := {body};"))
}

#[test]
fn each_project_has_its_namespace_and_a_librarys_task_does_not_count() {
    let items = reference("Left", "<Namespace>L</Namespace>")
        + &reference("Right", "<QualifiedOnly>true</QualifiedOnly>");
    let body = "PRINT(Id(), L.Id(), Right.Id(), Asks(), shared, L.GVL.shared, Right.shared, onlyLeft);";
    let list = |value| gvl("GVL", &format!("VAR_GLOBAL shared : INT := {value}; END_VAR"));
    let folder = application("", body, &[constant("Id", "1"), list(10)], &items);
    let own_main = [pou("MAIN", "PROGRAM MAIN", "PRINT('library');"), task("PlcTask", 1000, 1, "MAIN")];
    let more = gvl("More", "VAR_GLOBAL onlyLeft : INT := 5; END_VAR");
    let left = [constant("Id", "2"), constant("Asks", "Id()"), list(20), more];
    write_project(&folder, "Left", &[&left[..], &own_main].concat(), "");
    write_project(&folder, "Right", &[constant("Id", "3"), constant("Asks", "0"), list(30)], "");
    assert_eq!(scan(&folder, &["Left/Left.plcproj", "Right/Right.plcproj"]), "1 2 3 2 10 20 30 5\n");
}

#[test]
fn the_standard_librarys_qualifier_reaches_past_a_projects_own_names() {
    let objects = [
        pou(
            "TON",
            "FUNCTION_BLOCK TON VAR inner : Tc2_Standard.TON; END_VAR",
            "inner(IN := TRUE); PRINT(inner.Q);",
        ),
        pou(
            "LEN",
            "FUNCTION LEN : INT VAR_INPUT s : STRING; END_VAR",
            "LEN := Tc2_Standard.LEN(s) + 100 * Tc2_Standard.WLEN(\"w\");",
        ),
    ];
    let folder = application("t : TON;", "t(); PRINT(LEN('ab'));", &objects, &reference("Tc2_Standard", ""));
    assert_eq!(scan(&folder, &[]), "TRUE\n102\n");
}

#[test]
fn a_reference_sets_a_librarys_parameters() {
    let setting = |key| {
        let parameter =
            format!("<Parameter ListName=\"PARAM\"><Key>{key}</Key><Value>2 * 8</Value></Parameter>");
        let items = reference("Queue", &format!("<Parameters>{parameter}</Parameters>"));
        let folder = application("row : T_Row;", "PRINT(SIZEOF(row));", &[], &items);
        let list = gvl("Param", "VAR_GLOBAL CONSTANT Size : INT := 4; END_VAR");
        write_project(
            &folder,
            "Queue",
            &[list, dut("T_Row", "TYPE T_Row : ARRAY[1..Param.Size] OF BYTE; END_TYPE")],
            "",
        );
        folder
    };
    assert_eq!(scan(&setting("SIZE"), &["Queue/Queue.plcproj"]), "16\n");
    let report = errors(&setting("DEPTH"), &["Queue/Queue.plcproj"]);
    assert!(
        report.starts_with("App/App.plcproj:4:") && report.contains("Queue has no parameter `DEPTH`"),
        "{report}"
    );
}

#[test]
fn tasks_run_the_programs_themselves_and_keep_their_information() {
    let body = "me(); IF _TaskInfo[me.index].FirstCycle THEN PRINT('first'); END_IF
        PRINT(Fast.n, me.index, _TaskInfo[me.index].CycleCount, _TaskInfo[me.index].CycleTime, _AppInfo.ProjectName);";
    let fast = [
        pou("Fast", "PROGRAM Fast VAR_OUTPUT n : INT; END_VAR", "n := n + 1;"),
        task("Quick", 5000, 1, "Fast"),
    ];
    let folder = application("me : GETCURTASKINDEX;", body, &fast, &reference("Tc2_System", ""));
    let printed = folder.ferrule(&["run", APP, "-O0", "--virtual-time", "--cycles", "3"]).succeeds();
    assert_eq!(printed, "first\n1 2 1 100000 App\n3 2 2 100000 App\n");
}

#[test]
fn retained_variables_outlast_a_restart() {
    let list = gvl("Kept", "VAR_GLOBAL PERSISTENT starts : INT; END_VAR");
    let folder = application("", "starts := starts + 1; PRINT(starts);", &[list], "");
    let twice =
        "ferrule build App/App.plcproj -O0 -o app; for run in 1 2; do ./app --cycles 1 --retain kept; done";
    assert_eq!(folder.shell(twice).succeeds(), "1\n2\n");
    assert!(folder.shell("./app --cycles 1 --trace Kept.starts").succeeds().contains("Kept.starts"));
}

#[test]
fn what_nothing_uses_cannot_fail_a_build() {
    let chart = "<Action Name=\"Drawn\"><Implementation><CFC/></Implementation></Action>";
    let members = [
        code("FUNCTION_BLOCK Axis", ""),
        method("Home", "METHOD Home", "PRINT('homed');"),
        method("Move", "METHOD Move", "Wrong();"),
        chart.to_owned(),
    ];
    let objects = [
        object("Axis", "TcPOU", "POU", &members.concat()),
        pou("Wrong", "FUNCTION Wrong", "absent := 1;"),
        pou("Garbled", "FUNCTION Garbled", "IF THEN ) ;"),
        pou("Idle", "PROGRAM Idle VAR x : Absent; END_VAR", ""),
        dut("Stage", "TYPE Stage : STRUCT axis : AXIS_REF; END_STRUCT END_TYPE"),
        gvl("GVL", "VAR_GLOBAL used : INT := 7; stage : Stage; other : Absent; END_VAR"),
    ];
    assert_eq!(scan(&application("a : Axis;", "a.Home(); PRINT(used);", &objects, ""), &[]), "homed\n7\n");
    for (body, file) in [
        ("a.Move();", "Wrong"),
        ("Garbled();", "Garbled"),
        ("a.Drawn();", "Axis"),
        ("stage := stage;", "Stage"),
    ] {
        let report = errors(&application("a : Axis;", body, &objects, ""), &[]);
        assert!(report.lines().all(|line| line.starts_with(&format!("App/{file}."))), "{report}");
    }

    // With no task, all of a project is wanted.
    let library = Project::new(&[]);
    write_project(&library, "App", &objects[1..2], "");
    assert!(errors(&library, &[]).contains("`absent`"));
}

#[test]
fn a_missing_library_is_named_and_a_stand_in_replaces_it() {
    let items = reference("Tc2_MC2", "") + &reference("Tc2_System", "");
    let variables = "power : MC_Power; axis : Tc2_MC2.AXIS_REF; read : ADSREAD;";
    let folder = application(variables, "power(); read(); PRINT(Homed(), F_ToASC('a'));", &[], &items);
    insta::assert_snapshot!(folder.ferrule(&["check", APP, "-w"]).fails(1));
    let stand_ins = "NAMESPACE Tc2_MC2
            FUNCTION_BLOCK MC_Power PRINT('on'); END_FUNCTION_BLOCK
            FUNCTION Homed : BOOL END_FUNCTION
        END_NAMESPACE
        NAMESPACE Tc2_System
            FUNCTION_BLOCK ADSREAD END_FUNCTION_BLOCK
            FUNCTION F_ToASC : BYTE VAR_INPUT s : STRING; END_VAR F_ToASC := 1; END_FUNCTION
        END_NAMESPACE
        TYPE AXIS_REF : DINT; END_TYPE";
    folder.write("stand-ins.st", stand_ins);
    assert_eq!(scan(&folder, &["stand-ins.st"]), "on\nFALSE 1\n");
}

#[test]
fn enumerations_are_ints_and_subranges_unchecked_only_in_twincats_files() {
    let types = [dut("E", "TYPE E : (A, B); END_TYPE"), dut("W", "TYPE W : (C, D) DINT; END_TYPE")];
    let body = "small := big; PRINT(SIZEOF(E), SIZEOF(W), SIZEOF(Plain), small);";
    let folder = application("small : INT(0..9); big : INT := 50;", body, &types, "");
    folder.write("plain.st", "TYPE Plain : (X, Y); END_TYPE");
    assert_eq!(scan(&folder, &["plain.st"]), "2 4 4 50\n");
    let checked = folder.ferrule(&["run", APP, "plain.st", "-O0", "--cycles", "1", "--checks", "subrange"]);
    assert!(checked.fails(70).contains("50 is outside 0..9"));
}

#[test]
fn one_kind_of_check_can_be_switched() {
    let kinds = [
        ("bounds", "row[n] := 1;"),
        ("subrange", "small := n;"),
        ("null", "nowhere^ := 1;"),
        ("division", "n := 1 / (n - 10);"),
        ("value", "n := MUX(n, 1, 2);"),
        ("overflow", "n := n * 10000;"),
    ];
    let variables = "n : INT := 10; row : ARRAY[0..3] OF INT; small : INT(0..9); nowhere : REF_TO INT;";
    for (kind, statement) in kinds {
        let folder =
            Project::new(&[("a.st", &format!("PROGRAM P VAR {variables} END_VAR {statement} END_PROGRAM"))]);
        let code = |checks: &str| {
            folder
                .ferrule(&["build", "a.st", "-O0", "--emit", "llvm-ir", "-o", "a.ll", "--checks", checks])
                .succeeds();
            folder.read("a.ll")
        };
        folder
            .ferrule(&["run", "a.st", "-O0", "--cycles", "1", "--checks", &format!("none,{kind}")])
            .fails(70);
        let is_only_kind = kind != "division";
        assert!(!is_only_kind || code(&format!("all,no-{kind}")) == code("none"), "{kind}");
        assert!(!code(&format!("no-{kind}")).contains("division by zero"), "{kind}");
    }
    assert!(
        Project::new(&[])
            .ferrule(&["check", "a.st", "--checks", "no-all"])
            .fails(2)
            .contains("possible values")
    );
}
