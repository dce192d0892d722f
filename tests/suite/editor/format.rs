use std::fs;

use crate::support::{Project, repository};

const UNTIDY: &str = "function main\r\nprint( 'é' );(* ü *)\nend_function\r\n";
const TIDY: &str = "FUNCTION main\r\n    print('é'); (* ü *)\nEND_FUNCTION\r\n";

#[test]
fn the_encoding_and_each_line_ending_stay() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("{}\x1a", text.replace("\r\n", "\r")).into(),
        |text| text.chars().map(|letter| letter as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).chain([0x1a]).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let project = Project::new(&[]);
    for encode in encodings {
        project.write("a.st", encode(UNTIDY));
        project.ferrule(&["fmt", "a.st"]).succeeds();
        assert_eq!(fs::read(project.path("a.st")).expect("it is there"), encode(TIDY));
    }
    let mixed = b"\xef\xbb\xbffunction main // \xfc\nend_function";
    project.write("a.st", mixed);
    assert!(project.ferrule(&["fmt", "a.st"]).fails(1).contains("encoding could not be kept"));
    assert_eq!(fs::read(project.path("a.st")).expect("it is there"), mixed);
}

#[test]
fn check_and_standard_input_change_no_file() {
    let project = Project::new(&[("src/a.st", UNTIDY), ("src/b.st", TIDY)]);
    let checked = project.ferrule(&["fmt", "--check", "src"]);
    assert_eq!((checked.status, checked.stdout.as_str()), (Some(1), "src/a.st\n"));
    assert_eq!(project.shell("ferrule fmt - <src/a.st").succeeds(), TIDY);
    project.shell("ferrule fmt --check - <src/b.st").succeeds();
    assert_eq!(project.read("src/a.st"), UNTIDY);
}

#[test]
fn a_broken_file_is_left_and_the_others_keep_their_mode_and_links() {
    let broken = "function main\nx:=;\nend_function\n";
    let project = Project::new(&[("src/a.st", broken), ("real.st", UNTIDY)]);
    let report = project.shell("chmod 640 real.st; ln -s ../real.st src/b.st; ferrule fmt src").fails(1);
    assert!(report.contains("src/a.st:2:"), "{report}");
    assert_eq!((project.read("src/a.st").as_str(), project.read("real.st").as_str()), (broken, TIDY));
    assert_eq!(project.shell("test -L src/b.st; stat -c %a real.st").succeeds(), "640\n");
}

#[test]
fn the_library_and_the_examples_are_formatted() {
    let [library, examples] =
        ["src/check/library", "examples"].map(|it| repository(it).display().to_string());
    Project::new(&[]).ferrule(&["fmt", "--check", &library, &examples]).succeeds();
}
