use crate::support::Project;

const MAIN: &str =
    "FUNCTION main VAR w : WORD; END_VAR w := w + 1; PRINT(w, SIZEOF(__XWORD), N); END_FUNCTION";

#[test]
fn a_command_without_sources_reads_the_nearest_project_file() {
    let settings = "sources = ['src']\nincludes = ['lib']\ndialect = 'codesys'\ntarget = 'arm-linux-gnueabihf'\n\
        defines = ['LINE=2']";
    let constants = "{IF hasvalue(LINE, '2')} VAR_GLOBAL CONSTANT N : INT := 7; END_VAR {END_IF}";
    let project = Project::new(&[
        ("ferrule.toml", settings),
        ("src/main.st", MAIN),
        ("lib/constants.st", constants),
        ("other.st", "not a program"),
    ]);
    assert_eq!(project.shell("cd lib; ferrule run -O0").succeeds(), "1 4 7\n");
    assert!(project.shell("ferrule check --dialect iec").fails(1).contains(" src/main.st:1:"));
    assert!(project.shell("ferrule check src").fails(1).contains("`N` is not declared"));
}

#[test]
fn a_mistake_in_it_has_a_place() {
    for (settings, message) in [
        ("sources = [", "ferrule.toml:1:"),
        ("\nsource = ['a']", "ferrule.toml:2:1: error: there is no setting `source`"),
        ("sources = 'a'", "ferrule.toml:1:11: error: expected a list"),
        ("sources = []", "is empty"),
        ("dialect = 'siemens'", "ferrule.toml:1:11: error: the dialect is"),
        ("target = 'z80'", "ferrule.toml:1:10: error: "),
    ] {
        let report = Project::new(&[("ferrule.toml", settings)]).ferrule(&["check"]).fails(1);
        assert!(report.contains(message), "{settings}: {report}");
    }
}
