//! `--inputs`.

use super::{assert_mentions, sanitized_program};
use crate::support::{Project, Ran};

const PROGRAM: &str = "
TYPE Mode : (Idle, Run); END_TYPE
VAR_GLOBAL
    start AT %IX0.1 : BOOL; image AT %IB0 : BYTE; level : REAL; name : STRING[8]; table : ARRAY[1..2, 1..2] OF INT;
    percent : USINT(0..100); mode : Mode; span : TIME; stamp : DT; wide : WSTRING[2]; letter : CHAR; big : ULINT;
END_VAR
VAR_GLOBAL CONSTANT most : INT := 1; END_VAR
PROGRAM Main ; END_PROGRAM";

fn run(project: &Project, file: impl AsRef<[u8]>, paths: &str) -> Ran {
    project.write("in.csv", file);
    project.shell(&format!("./program --virtual-time --cycles 3 --inputs in.csv --trace '{paths}'"))
}

#[test]
fn every_way_of_saving_a_sheet_gives_the_same_run() {
    let project = sanitized_program(PROGRAM);
    let plain =
        "time_ms,start,level,name,\"table[1,2]\"\n0,TRUE,1.5,é€,\n5,,2.125,,7\n20,FALSE,,\"a,b\",-8\n";
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let tabs =
        "time_ms\tstart\tlevel\tname\ttable[1,2]\r\n0\t1\t1.5\té€\r\n5\t\t2.125\t\t7\r\n20\t0\t\ta,b\t-8";
    let files: [Vec<u8>; 11] = [
        plain.into(),
        format!("\u{FEFF}{}\x1A", plain.replace('\n', "\r\n")).into(),
        plain.replace('\n', "\r").into(),
        plain.replace("\"table[1,2]\"", "TABLE[1, 2]").replace("time_ms", " Time_MS ").replace("TRUE", "true").into(),
        format!("Test run,,\n\n{}# the end\n", plain.replace('\n', ",,\n,,,,\n\n")).into(),
        utf16(&format!("\u{FEFF}{tabs}"), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{tabs}"), u16::to_be_bytes),
        utf16(tabs, u16::to_le_bytes),
        b"sep=;\ntime_ms;start;level;name;table[1,2]\n0;WAHR;1,5;\xE9\x80;\n4,5;;2,125;;7,0\n20;FALSCH;;a,b;-8\n".into(),
        "\"time_ms\",\"start\",\"level\",\"name\",\"table[1,2]\"\n\"0\",\"1\",\"1,5\",\"é€\",\"\"\n\
         \"5\",\"\",\"2,125\",\"\",\"7\"\n\"2E+01\",\"0\",\"\",\"a,b\",\"\u{2212}8\""
            .into(),
        "table[1,2],name,level,start,time_ms\n-8,\"a,b\",,0,20\n7,,2.125,,10\n,é€,9,1,0\n,,1.5\u{A0},,0".into(),
    ];
    for file in files {
        let ran = run(&project, &file, "image,level,name,table[1,2]");
        let expected =
            "time_ms,image,level,name,\"table[1,2]\"\n0,2,1.5,é€,0\n10,2,2.125,é€,7\n20,0,2.125,\"a,b\",-8\n";
        assert_eq!(ran.stdout, expected, "{}\n{}", String::from_utf8_lossy(&file), ran.stderr);
    }
}

#[test]
fn every_kind_of_value_can_be_set_and_a_trace_can_be_played_back() {
    let project = sanitized_program(PROGRAM);
    let paths = "mode,span,stamp,wide,letter,big,name";
    let file = format!(
        "time_ms,{paths}\n0,Mode#run,1.5s,2024-01-15 08:00,😀,é,16#FFFF_FFFF_FFFF_FFFF,=1+1\n10,,,,,,1E+05,\" \"\"x\""
    );
    let trace = run(&project, file, paths).succeeds();
    let common = "Run,T#1s500ms,DT#2024-01-15-08:00:00,😀,é";
    let later = format!("{common},100000,\" \"\"x\"");
    assert_eq!(trace, format!("time_ms,{paths}\n0,{common},{},'=1+1'\n10,{later}\n20,{later}\n", u64::MAX));
    let dates = run(&project, "time_ms,stamp\n0,15.01.2024 08:00\n10,2024/1/16", "stamp").succeeds();
    assert_mentions(&dates, "0,DT#2024-01-15-08:00:00\n10,DT#2024-01-16-00:00:00\n");
    assert_eq!(run(&project, &trace, paths).succeeds(), trace);
    assert_eq!(run(&project, "time_ms,name\n0,a\n10,''", "name").succeeds(), "time_ms,name\n0,a\n10,\n20,\n");
}

#[test]
fn direct_addresses_can_be_set_and_traced() {
    let project = sanitized_program("PROGRAM Main %QW1 := %IW1; %QX0.3 := %IX0.7; END_PROGRAM");
    let trace = run(&project, "time_ms,%IX0.7,%iw1\n10,TRUE,16#102\n20,0,", "%Q0.3,%QB0,%QB3,%QD0");
    let expected =
        "time_ms,%Q0.3,%QB0,%QB3,%QD0\n0,FALSE,0,0,0\n10,TRUE,8,1,16908296\n20,FALSE,0,1,16908288\n";
    assert_eq!(trace.succeeds(), expected);

    project.shell("./program --cycles 1 --trace %QX0.3 --vcd wave.vcd").succeeds();
    assert_mentions(&project.read("wave.vcd"), "$scope module plc $end\n$var wire 1 a %QX0.3 $end");

    for outside in ["%QW2", "%QL0", "%MB0", "%IB99999999999999999999"] {
        assert_mentions(&run(&project, "time_ms", outside).fails(2), "is outside the program's %");
    }
    for malformed in ["%", "%Z0.0", "%QX0", "%QX0.8", "%QW0.1", "%Q*"] {
        assert_mentions(&run(&project, "time_ms", malformed).fails(2), "an address is written as");
    }
}

#[test]
fn a_mistake_is_refused_with_its_row() {
    let project = sanitized_program(PROGRAM);
    let mistakes = [
        ("", "row 1: there is no header row with `time_ms`"),
        ("PK\x03\x04\0\0", "this is not text"),
        ("\ntime_ms,strat", "row 2, `strat`: there is no variable `strat`"),
        ("time_ms,most", "row 1, `most`: a constant cannot be set"),
        ("time_ms,start,START", "row 1, `START`: column 2 has the same heading"),
        ("time_ms,start\n0,1\n\n9000,2", "row 4, `start`: `2` is not TRUE, FALSE, 1 or 0"),
        ("time_ms,start\n-1,1", "row 2, `time_ms`: `-1` is not a number of milliseconds"),
        ("time_ms,start\n,1", "row 2, `time_ms`: `` is not a number of milliseconds"),
        ("time_ms,level\n0,1,5", "row 2: `5` is in column 3, which has no heading"),
        ("time_ms,level\n0,1.5 bar", "row 2, `level`: `1.5 bar` is not a number"),
        ("time_ms,level\n0,1e39", "row 2, `level`: `1e39` is too large for REAL"),
        ("time_ms,level\n0,\"1,234\"", "row 2, `level`: `1,234` is ambiguous"),
        ("time_ms;level\n1.000;1,5", "row 2, `time_ms`: `1.000` is ambiguous"),
        ("time_ms;level\n0;1.234,5", "row 2, `level`: `1.234,5` is not a number"),
        ("time_ms,image\n0,256", "row 2, `image`: `256` is outside 0..255"),
        ("time_ms,big\n0,-1", "row 2, `big`: `-1` is outside 0..18446744073709551615"),
        ("time_ms,percent\n0,101", "row 2, `percent`: `101` is outside 0..100"),
        ("time_ms,percent\n0,1.5", "row 2, `percent`: `1.5` is not a whole number"),
        ("time_ms,mode\n0,Off", "row 2, `mode`: `Off` is not one of Idle,Run"),
        ("time_ms,span\n0,100", "row 2, `span`: `100` is not a duration"),
        ("time_ms,stamp\n0,01/02/2024", "row 2, `stamp`: `01/02/2024` is not a date and time"),
        ("time_ms,name\n0,123456789", "row 2, `name`: `123456789` is too long for STRING[8]"),
        ("time_ms,letter\n0,€", "row 2, `letter`: `€` is not one character that a CHAR can hold"),
        ("time_ms,name\n0,\"open\n10,a", "row 2: a cell that starts with \" must end with one"),
    ];
    for (file, message) in mistakes {
        let ran = run(&project, file, "start");
        assert_eq!(ran.stdout, "", "{file}");
        assert_mentions(&ran.fails(2), &format!("in.csv: {message}"));
    }
}
