use super::{codes, expression, program};
use crate::syntax::ast::{ExprKind, Literal};

#[track_caller]
fn value(text: &str) -> Literal {
    match expression(text).kind {
        ExprKind::Literal(literal) => literal,
        other => panic!("not a literal: {other:?}"),
    }
}

#[test]
fn integers() {
    for (text, expected) in [
        ("1_000", 1000),
        ("2#1010_1010", 170),
        ("8#77", 63),
        ("16#_fF", 255),
        ("- 5", -5),
        ("18446744073709551615", u64::MAX.into()),
        ("-9223372036854775808", i64::MIN.into()),
    ] {
        assert!(matches!(value(text), Literal::Integer(found) if found == expected), "{text}");
    }
}

#[test]
fn reals() {
    for (text, expected) in
        [("1.", 1.0), ("1E3", 1e3), ("1.e-3", 1e-3), ("-2.5e+10", -2.5e10), ("1_0.2_5", 10.25)]
    {
        assert!(matches!(value(text), Literal::Real { double, .. } if double == expected), "{text}");
    }
    // Just above the midpoint of two singles, where rounding the double again would go down.
    let Literal::Real { single, double } = value("1.00000005960464477539062500001") else { panic!() };
    assert_eq!((single, double as f32), (1.0 + f32::EPSILON, 1.0));
}

#[test]
fn times_are_exact() {
    const SECOND: i64 = 1_000_000_000;
    for (text, expected) in [
        ("T#1.5s", 3 * SECOND / 2),
        ("t#25H_15M", 90_900 * SECOND),
        ("T#2d4.2h", 187_920 * SECOND),
        ("T#-10s4ms16ns", -10_004_000_016),
        ("LTIME#0.0000000000003125d", 27),
        ("LT#-106751d23h47m16s854ms775us808ns", i64::MIN),
        ("D#1970-1-2", 86_400 * SECOND),
        ("LDATE#1677-09-22", -106_751 * 86_400 * SECOND),
        ("TOD#0:00:1.25", 5 * SECOND / 4),
        ("DT#1969-12-31-23:59", -60 * SECOND),
        ("LDT#2262-04-11-23:47:16.854775807", i64::MAX),
    ] {
        assert!(
            matches!(value(text), Literal::Time { nanoseconds, long, .. }
            if nanoseconds == expected && long == text.starts_with('L')),
            "{text}"
        );
    }
}

#[test]
fn strings() {
    assert!(
        matches!(value("'$'$$$l$N$p$r$t$fFä\"'"), Literal::String(bytes) if bytes == b"'$\n\n\x0c\r\t\xff\xc3\xa4\"")
    );
    assert!(
        matches!(value("\"$\"$00E4😀\""), Literal::WString(units) if units == [0x22, 0xe4, 0xd83d, 0xde00])
    );
}

#[test]
fn a_bad_literal_gets_one_error() {
    for (code, texts) in [
        ("E0040", &["3#1", "16#", "8#8", "1e", "12abc"][..]),
        ("E0041", &["16#1_0000_0000_0000_0000", "1e309"]),
        ("E0042", &["T#5", "T#", "T#1s1h", "T#1s1s", "D#2023-02-29", "D#2024/01/15", "TOD#24:00:00"]),
        (
            "E0042",
            &["TOD#1:60:00", "TOD#1:00:60", "DT#2024-01-15", "DT#2024-01-15 08:00:00", "TIME_OF_DY#0:00:1"],
        ),
        ("E0043", &["T#106752d", "D#1677-09-21", "D#2262-04-12", "D#99999999999999999999999999-01-01"]),
        ("E0044", &["'$q'", "'$4'", "\"$41\"", "'$ä'"]),
        ("E0045", &["%IX", "%Z1", "w.%Q1"]),
    ] {
        for text in texts {
            assert_eq!(codes(&program(&format!("x := {text};"))), [code], "{text}");
        }
    }
}
