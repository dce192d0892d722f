use super::{HELLO, assert_one_error};
use crate::support::Project;

fn hello() -> Project {
    Project::new(&[("hello.st", HELLO)])
}

#[test]
fn a_wrong_command_line_has_status_2_and_one_message() {
    let project = hello();
    for (arguments, phrase) in [
        ("build", "SOURCES"),
        ("build hello.st --frobnicate", "--frobnicate"),
        ("build hello.st -O7", "0, 1, 2, 3, s"),
        ("build hello.st -j0", "--jobs"),
        ("build hello.st --emit zip", "staticlib"),
        ("build hello.st --target riscv64-linux-gnu", "unknown target; the targets are x86_64"),
        ("build hello.st --target arm-linux-gnueabi", "unknown target"),
        ("build hello.st --target aarch64_be-unknown-linux-gnu", "big-endian"),
        ("build hello.st --target powerpc-unknown-linux-gnu", "big-endian"),
        ("build hello.st --cpu pentium9000", "unknown CPU `pentium9000`"),
        ("build hello.st --cpu i386", "must suit the target"),
        ("build hello.st --features -sse2", "must suit the target"),
        ("build hello.st --cpu cortex-m0 --target thumbv7em-none-eabihf -c", "must suit the target"),
        ("build hello.st --cpu cortex-m4 --target arm-linux-gnueabihf -c", "must suit the target"),
        ("build hello.st --features +warp", "warp"),
        ("build hello.st --cpu native --target thumbv6m-none-eabi -c", "--cpu native"),
        ("build hello.st -o -", "text forms"),
        ("build hello.st -o hello.st", "would overwrite"),
        ("build hello.st --dep-file hello.st", "would overwrite"),
        ("build hello.st --emit shared --target thumbv6m-none-eabi", "no shared libraries"),
        ("run hello.st --target thumbv6m-none-eabi", "bare-metal"),
        ("check hello.st --allow W9999", "no such code"),
        ("explain E9999", "no such code"),
    ] {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        assert_one_error(&project.ferrule(&arguments).fails(2), &[phrase]);
    }
    assert_eq!(project.read("hello.st"), HELLO);
}

#[test]
fn every_command_that_reads_sources_takes_every_compile_option() {
    let options = "-c -O0 -O1 -g -j2 --target x86_64-linux-gnu --cpu native --dialect codesys --checks all \
                   --message-format short --deny-warnings -L . -lm --link-arg -Wl,-O1 --static -i . --dep-file d";
    for command in ["build", "check", "run", "test", "header", "layout --type INT"] {
        let rules =
            hello().shell(&format!("ferrule {command} hello.st {options} >/dev/null; cat d")).succeeds();
        assert!(rules.contains(": hello.st\n"), "{command}: {rules}");
    }
}

#[test]
fn folders_are_searched_in_depth_and_each_file_counts_once() {
    let project = Project::new(&[
        ("src/main.st", "FUNCTION main : DINT PRINT(A(), B()); END_FUNCTION"),
        ("src/é dir/A.ST", "FUNCTION A : INT A := 1; END_FUNCTION"),
        ("src/deep/er/b.st", "FUNCTION B : INT B := 2; END_FUNCTION"),
        ("src/notes.txt", "not a source"),
        ("src/.backup/main.st", "not a source"),
    ]);
    let output = project
        .shell("ln -s .. src/deep/loop; ln -s gone src/.#main.st; ferrule run src ./src/main.st -i src");
    assert_eq!(output.succeeds(), "1 2\n");
}

#[test]
fn sources_that_cannot_be_read_get_one_message() {
    let project = Project::new(&[("empty/readme.txt", ""), ("host.c", "")]);
    assert_one_error(&project.ferrule(&["check", "gone.st"]).fails(1), &["cannot read `gone.st`"]);
    assert_one_error(&project.ferrule(&["check", "empty"]).fails(1), &["no .st files in `empty`"]);
    assert_one_error(&project.ferrule(&["build", "host.c"]).fails(2), &["cc -c"]);
    assert_one_error(
        &project.shell("truncate -s 65M big.st; ferrule check big.st").fails(1),
        &["`big.st`", "64 MiB"],
    );
    assert_one_error(&project.ferrule(&["check", "/dev/zero"]).fails(1), &["64 MiB"]);

    let json = project.ferrule(&["check", "gone.st", "--message-format", "json"]).fails(1);
    let json: serde_json::Value = serde_json::from_str(&json).expect("it is JSON");
    assert_eq!(json["severity"], "error");
}

#[test]
fn warnings_can_be_switched_off_or_made_errors() {
    let project = Project::new(&[
        ("short.st", "VAR_GLOBAL a : ARRAY[1..3] OF INT := [1]; END_VAR"),
        ("user.st", "FUNCTION F : INT F := a[1]; END_FUNCTION"),
    ]);
    let check = |options: &str| {
        project.shell(&format!("ferrule check short.st --message-format short {options} 2>&1"))
    };
    let warning = check("").succeeds();
    let code = warning.split(['[', ']']).nth(1).expect("a code in brackets");
    assert!(warning.starts_with("short.st:1:") && code.starts_with('W'), "{warning}");

    for options in [format!("--allow {code}"), "-w".to_owned(), format!("--deny-warnings --allow {code}")] {
        assert_eq!(check(&options).succeeds(), "", "{options}");
    }
    for options in [format!("--deny-warnings --warn {code}"), format!("-w --warn {}", code.to_lowercase())] {
        assert_eq!(check(&options).succeeds(), warning, "{options}");
    }
    for options in ["--deny-warnings".to_owned(), format!("--deny {code}"), format!("-w --deny {code}")] {
        let denied = check(&options);
        assert_eq!((denied.status, denied.stdout), (Some(1), warning.replace("warning[", "error[")));
    }
    assert_eq!(project.shell("ferrule check user.st -i short.st --deny-warnings 2>&1").succeeds(), "");
}

#[test]
fn explain_takes_a_code_in_any_spelling() {
    let text = hello().ferrule(&["explain", "E0001"]).succeeds();
    assert!(text.contains("```"), "{text}");
    assert_eq!(hello().ferrule(&["explain", "e1"]).succeeds(), text);
}

#[test]
fn time_passes_lists_the_steps() {
    let report = hello().shell("ferrule build hello.st --time-passes 2>&1").succeeds();
    for step in ["parse", "check", "generate code", "link", "total"] {
        assert!(report.contains(&format!(" ms  {step}\n")), "{report}");
    }
}

#[test]
fn a_slow_build_shows_progress_on_a_terminal_only() {
    let project = hello();
    project.write("slow-cc", "sleep 2.5; exec cc \"$@\"");
    let output = project.shell(
        "ferrule build hello.st --linker 'sh slow-cc' -o piped 2>log &
         TERM=xterm script -qec \"ferrule build hello.st --linker 'sh slow-cc'\" /dev/null
         wait $!",
    );
    let shown = output.succeeds();
    assert!(shown.contains("s link") && shown.ends_with("\r\x1b[K"), "{shown:?}");
    assert_eq!(project.read("log"), "");
}

#[test]
fn it_works_in_two_gibibytes_of_address_space() {
    assert_eq!(hello().shell("ulimit -v 2097152; ferrule run hello.st -j64").succeeds(), "hello\n");
}

#[test]
fn completions_and_the_manual_know_the_options() {
    let project = hello();
    for shell in ["bash", "zsh", "fish"] {
        assert!(project.ferrule(&["completions", shell]).succeeds().contains("dep-file"));
    }
    assert!(project.ferrule(&["man"]).succeeds().contains(".TH ferrule 1"));
    project.ferrule(&["man", "-o", "man1"]).succeeds();
    assert!(project.read("man1/ferrule-build.1").contains(r"\-\-dep\-file"));
}

#[test]
fn the_manual_mentions_every_option() {
    let manual = include_str!("../../../docs/cli.md");
    let help =
        hello().shell("for command in build run test layout; do ferrule $command --help; done").succeeds();
    let words = help.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
    for option in words.filter(|word| word.starts_with("--")) {
        assert!(manual.contains(option), "docs/cli.md lacks {option}");
    }
}
