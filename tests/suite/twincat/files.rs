//! Reading the XML.

use super::*;

#[test]
fn members_of_every_kind_are_read() {
    let property = format!(
        "<Property Name=\"Level\">{}<Get Name=\"Get\">{}</Get><Set Name=\"Set\">{}</Set></Property>",
        declaration("PROPERTY Level : INT // no line ends here"),
        code("", "Level := stored;"),
        code("VAR END_VAR", "stored := Level;")
    );
    let action = "<Action Name=\"Double\"><Implementation><ST>IF 0 &lt; stored THEN // escaped&#10;stored := 2 * stored; END_IF</ST></Implementation></Action>";
    let heading = "(* FUNCTION (* PROGRAM *) *) {attribute 'hide'} FUNCTION_BLOCK Tank IMPLEMENTS I_Named VAR stored : INT; END_VAR";
    let members = [
        code(heading, ""),
        property,
        action.to_owned(),
        method("Name", "METHOD Name : STRING", "Name := 'a]]]]><![CDATA[>b';"),
    ];
    let promise = format!("<Method Name=\"Name\">{}</Method>", declaration("METHOD Name : STRING"));
    let objects = [
        object("Tank", "TcPOU", "POU", &members.concat()),
        object("I_Named", "TcIO", "Itf", &(declaration("INTERFACE I_Named") + &promise)),
        object(
            "E_Mode",
            "TcTLEO",
            "EnumerationTextList",
            &declaration("TYPE E_Mode : (Off, Auto); END_TYPE"),
        ),
    ];
    let body = "tank.Level := 4; tank.Double(); named := tank; PRINT(tank.Level, named.Name(), E_Mode.Auto);";
    assert_eq!(scan(&application("tank : Tank; named : I_Named;", body, &objects, ""), &[]), "8 a]]>b 1\n");
}

#[test]
fn messages_faults_and_debugging_information_have_the_true_place() {
    let wrong = application("", "PRINT(first);\n\n  PRINT(second);", &[], "");
    let report = errors(&wrong, &[]);
    assert!(report.contains("App/MAIN.TcPOU:5:36: ") && report.contains("App/MAIN.TcPOU:7:9: "), "{report}");

    let faulty = application("zero : INT;", "\n\nPRINT(1 / zero);", &[], "");
    let fault = faulty.ferrule(&["run", APP, "-O0", "--cycles", "1"]).fails(70);
    assert!(fault.starts_with("App/MAIN.TcPOU:7:9: "), "{fault}");
    faulty.ferrule(&["build", APP, "-O0", "-g", "--emit", "llvm-ir", "-o", "app.ll"]).succeeds();
    let code = faulty.read("app.ll");
    assert!(code.contains("MAIN.TcPOU\"") && code.contains("DILocation(line: 7,"));
}

#[test]
fn paths_are_read_as_on_windows_and_listed_as_dependencies() {
    let items = "<Compile Include=\"my%20types\\t_SIZE.tcdut\"/>\
        <Compile Include=\"Gone.TcPOU\"><ExcludeFromBuild>true</ExcludeFromBuild></Compile>\
        <Folder Include=\"Old\"><ExcludeFromBuild>true</ExcludeFromBuild></Folder><Compile Include=\"Old\\Gone.TcPOU\"/>\
        <Compile Include=\"Screen.TcVIS\"/>";
    let folder = application("size : T_Size;", "PRINT(size);", &[], items);
    folder.write("App/My Types/T_Size.TcDUT", dut("T_Size", "TYPE T_Size : INT := 3; END_TYPE").1);
    assert_eq!(scan(&folder, &["--dep-file", "app.d"]), "3\n");
    let rules = folder.read("app.d");
    for path in [APP, "App/My\\ Types/T_Size.TcDUT", "App/MAIN.TcPOU", "App/PlcTask.TcTTO"] {
        assert!(rules.contains(&format!("\n{path}:")), "{rules}");
    }
    assert!(!rules.contains('<'), "{rules}");
}

#[test]
fn an_object_can_be_named_directly() {
    let folder = Project::new(&[("main.st", "FUNCTION main PRINT(Twice(BYTE#4)); END_FUNCTION")]);
    let (name, xml) =
        pou("Twice", "FUNCTION Twice : INT VAR_INPUT n : BYTE; END_VAR", "Twice := n * TO_INT(FLOOR(2.5));");
    folder.write(&name, xml);
    assert_eq!(folder.ferrule(&["run", "main.st", &name, "-O0"]).succeeds(), "8\n");
}

#[test]
fn each_fault_of_a_file_gets_one_clear_error() {
    let chart = declaration("FUNCTION Step") + "<Implementation>\n  <NWL/></Implementation>\n";
    let entity = "<!DOCTYPE a [<!ENTITY e SYSTEM \"secret.txt\">]>\n<TcPlcObject>&e;</TcPlcObject>";
    let whole = pou("Step", "FUNCTION Step", "").1;
    let cases = [
        whole.replace("</ST>", "</SP>"),
        whole[..whole.len() - 30].to_owned(),
        entity.to_owned(),
        "<TcPlcObject>".repeat(100_000),
        "<Other/>".to_owned(),
        object("Step", "TcPOU", "POU", "").1,
        object("Step", "TcPOU", "POU", &chart).1,
    ];
    let mut reports: Vec<String> = cases
        .map(|xml| errors(&application("", "Step();", &[("Step.TcPOU".to_owned(), xml)], ""), &[]))
        .into();
    reports.push(errors(&application("", "Step();", &[], "<Compile Include=\"Step.TcPOU\"/>\n"), &[]));
    reports.push(errors(&application("", "", &[task("Fast", 0, 1, "MAIN")], ""), &[]));
    reports.push(errors(&application("", "", &[task("Fast", 1000, 1, "Absent")], ""), &[]));
    reports.push(errors(&Project::new(&[(APP, "<Project>\n<<<<<<< ours")]), &[]));
    assert!(reports.iter().all(|report| report.lines().count() == 1), "{reports:#?}");
    insta::assert_snapshot!(reports.concat());
}

#[test]
fn defines_come_from_the_project_and_the_command_line() {
    let body =
        "{IF defined (FAST)} PRINT('fast'); {END_IF} {IF hasvalue (SITE, 'a, b')} PRINT('ab'); {END_IF}";
    let folder = application("", body, &[], "");
    assert_eq!(scan(&folder, &["--deny", "W0001"]), "");
    let defines = "<CompilerDefines>FAST, SITE := 'a, b'</CompilerDefines><Name>";
    folder.write(APP, folder.read(APP).replace("<Name>", defines));
    assert_eq!(scan(&folder, &[]), "fast\nab\n");
    assert_eq!(scan(&folder, &["-D", "SITE=c"]), "fast\n");

    folder.write("plain.st", format!("FUNCTION main {body} END_FUNCTION"));
    let run = folder.ferrule(&["run", "plain.st", "-O0", "--deny", "W0001", "-Dfast", "-D", "SITE=a, b"]);
    assert_eq!(run.succeeds(), "fast\nab\n");
    assert!(folder.ferrule(&["check", "plain.st", "-D", "a b"]).fails(2).contains("a name is made of"));
}
