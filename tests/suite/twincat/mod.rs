//! TwinCAT projects. The helpers here write their XML from plain text.

mod files;
mod libraries;
mod projects;
mod suites;

use crate::support::Project;

/// An object's file name and XML.
type Object = (String, String);

fn object(name: &str, extension: &str, element: &str, contents: &str) -> Object {
    let xml = format!(
        "<?xml version=\"1.0\"?>\n<TcPlcObject>\n<{element} Name=\"{name}\">\n{contents}</{element}>\n</TcPlcObject>\n"
    );
    (format!("{name}.{extension}"), xml)
}

fn declaration(text: &str) -> String {
    format!("<Declaration><![CDATA[{text}]]></Declaration>\n")
}

fn code(heading: &str, body: &str) -> String {
    format!("{}<Implementation><ST><![CDATA[{body}]]></ST></Implementation>\n", declaration(heading))
}

/// With a heading of one line, the body starts on line 5, in column 30.
fn pou(name: &str, heading: &str, body: &str) -> Object {
    object(name, "TcPOU", "POU", &code(heading, body))
}

fn method(name: &str, heading: &str, body: &str) -> String {
    format!("<Method Name=\"{name}\">\n{}</Method>\n", code(heading, body))
}

fn dut(name: &str, text: &str) -> Object {
    object(name, "TcDUT", "DUT", &declaration(text))
}

fn gvl(name: &str, text: &str) -> Object {
    object(name, "TcGVL", "GVL", &declaration(text))
}

fn task(name: &str, microseconds: u32, priority: u32, program: &str) -> Object {
    let settings = format!(
        "<CycleTime>{microseconds}</CycleTime><Priority>{priority}</Priority>\n<PouCall><Name>{program}</Name></PouCall>\n"
    );
    object(name, "TcTTO", "Task", &settings)
}

fn reference(title: &str, details: &str) -> String {
    format!("<PlaceholderReference Include=\"{title}\">{details}</PlaceholderReference>\n")
}

/// Writes `NAME/NAME.plcproj` and its objects. `items` is more XML for its item group.
fn write_project(folder: &Project, name: &str, objects: &[Object], items: &str) {
    let mut listed = String::new();
    for (file, xml) in objects {
        folder.write(&format!("{name}/{file}"), xml);
        listed += &format!("<Compile Include=\"{file}\"/>\n");
    }
    let xml = format!(
        "<Project>\n<PropertyGroup><Name>{name}</Name></PropertyGroup>\n<ItemGroup>\n{items}{listed}</ItemGroup>\n</Project>\n"
    );
    folder.write(&format!("{name}/{name}.plcproj"), xml);
}

const APP: &str = "App/App.plcproj";

/// A project `App`, whose task runs a `MAIN` with these variables and this body.
fn application(variables: &str, body: &str, objects: &[Object], items: &str) -> Project {
    let folder = Project::new(&[]);
    let main = pou("MAIN", &format!("PROGRAM MAIN VAR {variables} END_VAR"), body);
    write_project(&folder, "App", &[&[main, task("PlcTask", 10_000, 20, "MAIN")], objects].concat(), items);
    folder
}

/// What one scan of `App` prints, which must not depend on the optimiser.
fn scan(folder: &Project, arguments: &[&str]) -> String {
    let [plain, optimised] = ["-O0", "-O2"]
        .map(|level| folder.ferrule(&[&["run", APP, level, "--cycles", "1"], arguments].concat()).succeeds());
    assert_eq!(plain, optimised);
    plain
}

/// The errors of checking `App`, one on each line.
fn errors(folder: &Project, arguments: &[&str]) -> String {
    folder.ferrule(&[&["check", APP, "-w", "--message-format", "short"], arguments].concat()).fails(1)
}
