use super::assert_one_error;
use crate::support::Project;

#[test]
fn the_rules_name_only_the_included_files_that_are_used() {
    let project = Project::new(&[
        ("main.st", "FUNCTION F : INT VAR p : Pair; END_VAR F := p.values[1]; END_FUNCTION"),
        ("lib/pair.st", "TYPE Pair : STRUCT values : ARRAY[1..COUNT] OF INT; END_STRUCT; END_TYPE"),
        ("lib/count.st", "VAR_GLOBAL CONSTANT COUNT : INT := 2; END_VAR"),
        ("lib/program.st", "PROGRAM P VAR n : INT; END_VAR END_PROGRAM"),
        (
            "lib/plant.st",
            "CONFIGURATION C PROGRAM p1 : P; VAR_CONFIG p1.n : INT := 1; END_VAR END_CONFIGURATION",
        ),
        ("lib/unrelated.st", "FUNCTION G : INT END_FUNCTION"),
    ]);
    project.shell("ferrule build -c main.st -i lib --dep-file main.d").succeeds();
    let expected =
        "main.o: main.st \\\n  lib/count.st \\\n  lib/pair.st\n\nmain.st:\n\nlib/count.st:\n\nlib/pair.st:\n";
    assert_eq!(project.read("main.d"), expected);
}

#[test]
fn make_understands_odd_paths() {
    for name in ["a b", "$(x)$", "#1", "a:b", "100%", "a=b", "a|b", "[ab]*?", r"a\ b", "é'\""] {
        let file = format!("lib/{name}.st");
        let project = Project::new(&[
            ("main.st", "FUNCTION F : INT F := N; END_FUNCTION"),
            (&file, "VAR_GLOBAL CONSTANT N : INT := 2; END_VAR"),
            (
                "Makefile",
                "my\\ out$$\\#.o:\n\tferrule build -c main.st -i lib --dep-file main.d -o '$@'\n-include main.d\n",
            ),
        ]);
        let is_current = || project.shell("make -q").status;
        project.shell("make; touch -d '2 minutes ago' main.st lib/*; touch -d '1 minute ago' *.o").succeeds();
        assert_eq!(is_current(), Some(0), "{name}");
        project.shell("touch lib/*").succeeds();
        assert_eq!(is_current(), Some(1), "{name}");
        project.shell("mv lib/* lib/renamed.st; make").succeeds();
        assert!(project.read("main.d").contains("renamed.st"), "{name}");
    }
}

#[test]
fn the_rules_cannot_share_the_output_file() {
    let project = Project::new(&[("a.st", "FUNCTION F END_FUNCTION")]);
    let messages = project.shell("ferrule build -c a.st -o a.o --dep-file a.o").fails(2);
    assert_one_error(&messages, &["both the output and the `--dep-file`"]);
}

#[test]
fn a_path_that_make_cannot_spell_is_refused() {
    let project = Project::new(&[("a\nb.st", "FUNCTION F END_FUNCTION")]);
    assert_one_error(
        &project.ferrule(&["build", "-c", ".", "-o", "x.o", "--dep-file", "x.d"]).fails(1),
        &["Make"],
    );
    assert!(!project.path("x.o").exists());
}
