//! Files as people save them give the results of a clean file, and the same places in messages.

use crate::support::Project;

/// Its text outside ASCII is all in Windows-1252 too.
const PROGRAM: &str = "(* Größe in °C *)
FUNCTION main : DINT
    VAR text : STRING := 'Grüße €'; wide : WSTRING := \"é\"; END_VAR
    PRINT(text, LEN(text), wide); // für alle
END_FUNCTION
";

/// `missing` starts in column 22 of line 3.
const MISTAKE: &str = "FUNCTION main : DINT
(* größer *)
 main := LEN('üß€') +missing;
END_FUNCTION
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Each way to save the text, with a file's name. None moves a character to another line or column.
fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, dos) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let legacy = |text: &str| encoding_rs::WINDOWS_1252.encode(text).0.into_owned();
    let with_spaces =
        |space: &str| text.replace(" : ", &format!("{space}:{space}")).replace("\n ", &format!("\n{space}"));
    vec![
        ("clean.st", text.into()),
        ("marked.st", marked.clone().into()),
        ("little.st", utf16(&marked, u16::to_le_bytes)),
        ("big.st", utf16(&marked, u16::to_be_bytes)),
        ("unmarked.st", utf16(text, u16::to_le_bytes)),
        ("notepad.st", utf16(&format!("\u{feff}{dos}"), u16::to_le_bytes)),
        ("legacy.st", legacy(text)),
        ("crlf.st", dos.clone().into()),
        ("cr.st", text.replace('\n', "\r").into()),
        ("tabs.st", with_spaces("\t").into()),
        ("unbreakable.st", with_spaces("\u{a0}").into()),
        ("legacy-unbreakable.st", legacy(&with_spaces("\u{a0}"))),
        ("control-z.st", legacy(&format!("{dos}\u{1a}"))),
        ("comment.st", format!("{text}// the end").into()),
        ("unended.st", text.trim_end().into()),
        ("CAPITALS.ST", text.into()),
        ("Anlage Süd/mein Gerät.st", text.into()),
    ]
}

#[test]
fn every_saving_runs_alike() {
    for (name, bytes) in savings(PROGRAM) {
        let project = Project::new(&[]);
        project.write(&format!("sources/{name}"), bytes);
        assert_eq!(project.ferrule(&["run", "-O0", "sources"]).succeeds(), "Grüße € 7 é\n", "{name}");
    }
}

#[test]
fn every_saving_has_its_mistake_in_the_same_place() {
    let project = Project::new(&[]);
    for (name, bytes) in savings(MISTAKE) {
        project.write(name, bytes);
        let short = project.ferrule(&["check", "--message-format", "short", name]).fails(1);
        assert!(short.starts_with(&format!("{name}:3:22: error[")) && short.lines().count() == 1, "{short}");
        let human = project.ferrule(&["check", name]).fails(1);
        assert!(human.contains(&format!("{name}:3:22")) && human.contains("LEN('üß€')"), "{human}");
    }
}

#[test]
fn every_saving_has_its_fault_in_the_same_place() {
    let faulty = MISTAKE.replace("+missing", "/ main");
    for (name, bytes) in
        savings(&faulty).into_iter().filter(|(name, _)| name.contains(['-', '/']) || *name == "notepad.st")
    {
        let project = Project::new(&[]);
        project.write(name, bytes);
        let fault = project.ferrule(&["run", "-O0", name]).fails(70);
        assert!(fault.starts_with(&format!("{name}:3:21: fault: ")), "{fault}");
    }
}

/// The one line that the compiler has for this file.
fn only_message(bytes: impl AsRef<[u8]>) -> String {
    let project = Project::new(&[]);
    project.write("a.st", bytes);
    let message = project.ferrule(&["check", "--message-format", "short", "a.st"]).fails(1);
    assert_eq!(message.lines().count(), 1, "{message}");
    message
}

#[test]
fn curly_quotes_are_named() {
    for (open, close) in [('‘', '’'), ('“', '”'), ('„', '“')] {
        let text = format!("FUNCTION main\n    PRINT({open}on, or off{close});\nEND_FUNCTION\n");
        for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1252.encode(&text).0] {
            let message = only_message(bytes);
            assert!(message.starts_with("a.st:2:11: ") && message.contains("curly quote"), "{message}");
            assert!(message.contains(open), "{message}");
        }
    }
}

#[test]
fn another_language_is_named_once() {
    let declaration = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";
    let unit = |body: &str| format!("PROGRAM Lamp\nVAR a, b : BOOL; END_VAR\n{body}\nEND_PROGRAM\n");
    for (text, what) in [
        (format!("\u{feff}{declaration}<TcPlcObject><POU Name=\"Lamp\"/></TcPlcObject>"), "TwinCAT XML"),
        (format!("{declaration}<project xmlns=\"http://www.plcopen.org/xml/tc6_0201\"/>"), "PLCopen XML"),
        (format!("{declaration}<RSLogix5000Content/>"), "Rockwell L5X"),
        (unit("LD a\nANDN b\nST b"), "Instruction List"),
        (unit("INITIAL_STEP Idle:\nEND_STEP"), "Sequential Function Chart"),
        (unit("|   a      b\n+--| |----( )--+"), "Ladder Diagram"),
        ("PK\u{3}\u{4}\u{14}\0\0\0\u{8}\0".to_owned(), "binary data"),
    ] {
        for bytes in [text.as_bytes(), &utf16(&text, u16::to_le_bytes)] {
            let message = only_message(bytes);
            assert!(message.contains(what), "{message}");
        }
    }
}
