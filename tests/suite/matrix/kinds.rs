//! The rows of the matrix. `types.st` declares the derived types.

/// In `show` and `change`, `$` is a variable of the type.
pub struct Kind {
    pub ty: &'static str,
    pub initial: &'static str,
    /// Arguments for `PRINT`.
    pub show: &'static str,
    /// A statement that does nothing more when it is repeated.
    pub change: String,
    /// What `show` prints for the default, for the initial value, and after `change` has altered that.
    pub shown: [&'static str; 3],
    /// An instance is not copied whole, so this member stands for it.
    pub instance_input: Option<&'static str>,
}

/// Types whose literals print as they are written: the default and two other values.
const PLAIN: &[(&str, [&str; 3])] = &[
    ("BOOL", ["FALSE", "TRUE", "FALSE"]),
    ("SINT", ["0", "-128", "127"]),
    ("INT", ["0", "-32768", "32767"]),
    ("DINT", ["0", "-2147483648", "2147483647"]),
    ("LINT", ["0", "-9223372036854775808", "9223372036854775807"]),
    ("USINT", ["0", "255", "1"]),
    ("UINT", ["0", "65535", "1"]),
    ("UDINT", ["0", "4294967295", "1"]),
    ("ULINT", ["0", "18446744073709551615", "1"]),
    ("BYTE", ["0", "129", "255"]),
    ("WORD", ["0", "32769", "65535"]),
    ("DWORD", ["0", "2147483649", "4294967295"]),
    ("LWORD", ["0", "9223372036854775809", "18446744073709551615"]),
    ("REAL", ["0.0", "-0.1", "3.4e+38"]),
    ("LREAL", ["0.0", "-0.1", "1.7e+308"]),
    ("TIME", ["T#0s", "T#-1s500ms", "T#100d1ns"]),
    ("LTIME", ["LTIME#0s", "LTIME#1h1us", "LTIME#-1ns"]),
    ("DATE", ["D#1970-01-01", "D#2024-02-29", "D#1677-09-22"]),
    ("LDATE", ["LD#1970-01-01", "LD#2262-04-11", "LD#1969-12-31"]),
    ("TOD", ["TOD#00:00:00", "TOD#14:30:00.25", "TOD#23:59:59"]),
    ("LTOD", ["LTOD#00:00:00", "LTOD#23:59:59.999999999", "LTOD#01:02:03"]),
    ("DT", ["DT#1970-01-01-00:00:00", "DT#2024-01-15-08:00:00", "DT#1900-03-01-00:00:01"]),
    ("LDT", ["LDT#1970-01-01-00:00:00", "LDT#2100-12-31-23:59:59.5", "LDT#1969-12-31-23:59:59"]),
    ("Light", ["Red", "Green", "Amber"]),
    ("Paint", ["Blue", "Red", "Yellow"]),
    ("Percent", ["-5", "0", "100"]),
    ("Centred", ["2", "-9", "0"]),
    ("USINT(3..9)", ["3", "9", "4"]),
    ("Frequency", ["50.0", "0.0", "60.0"]),
];

/// The type, an initial value, `show`, `change` and `shown`.
type Row = (&'static str, &'static str, &'static str, &'static str, [&'static str; 3]);

#[rustfmt::skip]
const OTHERS: &[Row] = &[
    ("CHAR", "'A'", "TO_BYTE($)", "$ := 'ÿ'", ["0", "65", "255"]),
    ("WCHAR", "\"€\"", "TO_WORD($)", "$ := \"z\"", ["0", "8364", "122"]),
    ("STRING", "'Grüße'", "$", "$ := 'x'", ["", "Grüße", "x"]),
    ("STRING[4]", "'abcd'", "$", "$ := CONCAT('éa', 'b', 'c')", ["", "abcd", "éab"]),
    ("WSTRING", "\"€😀\"", "$", "$ := \"x\"", ["", "€😀", "x"]),
    ("WSTRING[3]", "\"a😀\"", "$", "$ := CONCAT(\"éa\", \"😀\")", ["", "a😀", "éa"]),
    ("Label", "''", "$", "$ := 'fives'", ["né", "", "fives"]),
    ("Gear", "High", "$", "$ := Gear#High + 1", ["3", "9", "10"]),
    ("Row", "[0, 2(9)]", "$[-1], $[1]", "$[1] := -1", ["4 6", "0 9", "0 -1"]),
    ("ARRAY[1..2, 0..1] OF SINT", "[1, 2, 3, 4]", "$[1, 1], $[2, 1]", "$[2, 1] := -1", ["0 0", "2 4", "2 -1"]),
    ("ARRAY[1..2] OF Label", "[1(), 'b']", "$[1], $[2]", "$[2] := 'fives'", ["né né", "né b", "né fives"]),
    ("ARRAY[1..3000] OF Percent", "[2999(7), 8]", "$[2999], $[3000]", "$[3000] := 9", ["-5 -5", "7 8", "7 9"]),
    ("Point", "(flag := TRUE)", "$.flag, $.x, $.level", "$.level := 9",
        ["FALSE 1.5 -5", "TRUE 1.5 -5", "TRUE 1.5 9"]),
    ("Origin", "(level := 0)", "$.x, $.level", "$.x := 3.0", ["0.25 -5", "0.25 0", "3.0 0"]),
    ("Path", "(tag := 'up')", "$.tag, $.points[1].level, $.points[2].x", "$.points[2].x := 4.0",
        ["né 1 2.0", "up 1 2.0", "up 1 4.0"]),
    ("Frame", "(value := 0.5)", "$.head, $.ready, $.value", "$.ready := FALSE",
        ["7 TRUE 0.0", "7 TRUE 0.5", "7 FALSE 0.5"]),
    // An overlapping structure takes no initial value, so it comes inside one that does.
    ("Holder", "(count := 2)", "$.pun.whole, $.count", "$.pun.top := 1", ["0 1", "0 2", "16777216 2"]),
    ("REF_TO DINT", "REF(eleven)", "Referred($)", "$ := REF(twelve)", ["0", "11", "12"]),
    ("POINTER TO DINT", "ADR(eleven)", "Pointed($)", "$ := ADR(twelve)", ["0", "11", "12"]),
    ("Valued", "first_gauge", "Asked($)", "$ := second_gauge", ["0", "11", "12"]),
];

#[rustfmt::skip]
const INSTANCES: &[Row] = &[
    ("Gauge", "(setting := 4)", "$.Value(), $.level", "$(setting := 5)", ["3 2", "4 2", "5 2"]),
    ("FineGauge", "(setting := 4)", "Asked($), $.unit", "$(setting := 5)", ["3 né", "4 né", "5 né"]),
    ("Account", "(setting := 4)", "$.setting, $.owner", "$.setting := 5", ["3 né", "4 né", "5 né"]),
];

pub fn kinds() -> Vec<Kind> {
    let plain = PLAIN.iter().map(|&(ty, shown @ [_, initial, changed])| Kind {
        ty,
        initial,
        show: "$",
        change: format!("$ := {changed}"),
        shown,
        instance_input: None,
    });
    let rows = |rows: &'static [Row], instance_input| {
        rows.iter().map(move |&(ty, initial, show, change, shown)| Kind {
            ty,
            initial,
            show,
            change: change.to_owned(),
            shown,
            instance_input,
        })
    };
    plain.chain(rows(OTHERS, None)).chain(rows(INSTANCES, Some(".setting"))).collect()
}
