//! Conversions to and from text, against Rust's numbers and chrono's calendar.

use std::fmt::LowerExp;

use chrono::{DateTime, Datelike, NaiveDate, Timelike};
use proptest::prelude::*;

use super::calls::{Calls, number, samples};

const SECOND: i64 = 1_000_000_000;
const DAY: i64 = 86_400 * SECOND;

impl Calls {
    fn parses(&mut self, kind: &str, text: &str, value: i64) {
        self.expect(&format!("parse_{kind}"), 1, &[], &[text.as_bytes()], number(value));
    }

    fn formats(&mut self, kind: &str, arguments: &[i64], text: &str) {
        self.expect(&format!("format_{kind}"), 1, arguments, &[], text.to_owned());
    }

    fn parses_like_rust(&mut self, text: &str) {
        self.parses("real", text, text.parse::<f32>().expect(text).to_bits().into());
        self.parses("lreal", text, text.parse::<f64>().expect(text).to_bits() as i64);
    }
}

/// Rust's shortest digits, laid out as the language requires.
fn real_text(value: impl LowerExp + ToString) -> String {
    let with_point = |digits: &str| if digits.contains('.') { digits.into() } else { format!("{digits}.0") };
    match format!("{value:e}").split_once('e').map(|(digits, tens)| (digits, tens.parse::<i32>())) {
        Some((_, Ok(-4..16))) => with_point(&value.to_string()),
        Some((digits, Ok(tens))) => format!("{}e{tens:+03}", with_point(digits)),
        _ => value.to_string().replace("inf", "Inf"),
    }
}

fn expect_reals(calls: &mut Calls, single: f32, double: f64) {
    calls.formats("real", &[single.to_bits().into()], &real_text(single));
    calls.formats("lreal", &[double.to_bits() as i64], &real_text(double));
    for text in [real_text(single), real_text(double)] {
        calls.parses_like_rust(&text);
    }
}

/// The exact decimal that lies halfway from a positive `value` to the next one, both under 1e15.
fn halfway_above(value: f64) -> String {
    let digits = |value: f64| format!("{value:01096.1080}").replace('.', "").into_bytes();
    let (low, high) = (digits(value), digits(value.next_up()));
    // Five times the sum, with the point one place further left.
    let mut carry = 0;
    let mut result: Vec<u8> = (low.iter().zip(&high).rev())
        .map(|(a, b)| {
            let total = 5 * (a - b'0' + b - b'0') + carry;
            carry = total / 10;
            b'0' + total % 10
        })
        .collect();
    result.push(b'0' + carry);
    result.insert(1081, b'.');
    result.into_iter().rev().map(char::from).collect()
}

fn add_reals(calls: &mut Calls) {
    for (single, double, digits, tens) in samples(1500, (any::<u32>(), any::<u64>(), "[0-9]{1,22}", -30..30))
    {
        expect_reals(calls, f32::from_bits(single), f64::from_bits(double));
        let text = format!("{digits}e{tens}");
        calls.parses_like_rust(&text);
        expect_reals(calls, text.parse().expect(&text), text.parse().expect(&text));
    }
    // Every power of two has a narrower gap below it than above.
    for exponent in 0..2048_u64 {
        for offset in [0, 1, u64::MAX] {
            let single = ((exponent % 256) << 23).wrapping_add(offset) as u32;
            expect_reals(
                calls,
                f32::from_bits(single),
                f64::from_bits((exponent << 52).wrapping_add(offset)),
            );
        }
    }
    for tens in -330..312 {
        let text = format!("1e{tens}");
        calls.parses_like_rust(&text);
        expect_reals(calls, text.parse().expect(&text), text.parse().expect(&text));
    }
    let small = prop_oneof![0..4_u64, 0..1_u64 << 54, 0..1e14_f64.to_bits()];
    for (bits, single) in samples(150, (small, 0..f32::MAX.to_bits())) {
        let single = f32::from_bits(single);
        let between_singles = format!("{:.160}", f64::midpoint(single.into(), single.next_up().into()));
        for halfway in [halfway_above(f64::from_bits(bits)), between_singles] {
            calls.parses_like_rust(&halfway);
            calls.parses_like_rust(&format!("{halfway}0001"));
        }
    }
    let nines = "9".repeat(900);
    for tens in [-1300, -1229, -1224, -1223, -900, -592, -591, -571, 0] {
        calls.parses_like_rust(&format!("{nines}e{tens}"));
    }
    [
        "1.797693134862315807e308",
        "1.797693134862315808e308",
        "1e99999999999999999999",
        "0e999",
        "-1e-999",
        ".5",
        "5.",
    ]
    .iter()
    .for_each(|text| calls.parses_like_rust(text));
    let prefixes = [
        (" \t1_000.2_5x", 1000.25),
        ("1e", 1.0),
        ("1e+", 1.0),
        ("1,5", 1.0),
        ("-16#FF", -255.0),
        ("LREAL#-2.5E1", -25.0),
        ("-x", 0.0),
        (".", 0.0),
        ("", 0.0),
        ("Information", 0.0),
    ];
    for (text, value) in prefixes {
        calls.parses("lreal", text, f64::to_bits(value) as i64);
    }
}

/// Of every magnitude.
fn integers() -> impl Iterator<Item = i64> {
    let spread = samples(1000, (any::<i64>(), 0..64).prop_map(|(bits, shift)| bits >> shift));
    spread.chain([0, i64::MIN, i64::MAX])
}

fn add_integers(calls: &mut Calls) {
    for value in integers() {
        calls.formats("signed", &[value], &value.to_string());
        calls.formats("unsigned", &[value], &(value as u64).to_string());
        for text in
            [format!("{value:+}"), format!("16#{value:X}"), format!("8#{value:o}"), format!("2#{value:b}")]
        {
            calls.parses("integer", &text, value);
        }
    }
    let prefixes = [
        ("  12abc", 12),
        ("1_000__0", 1000),
        ("_1", 0),
        ("16#", 16),
        ("16#fg", 15),
        ("7#1", 7),
        ("INT#-16#10", -16),
        ("1.9", 1),
        ("- 1", 0),
        ("18446744073709551621", 5),
    ];
    prefixes.iter().for_each(|(text, value)| calls.parses("integer", text, *value));
    for (text, value) in
        [("TRUE", 1), (" true", 1), ("BOOL#1", 1), ("1", 1), ("FALSE", 0), ("tru", 0), ("", 0)]
    {
        calls.parses("bool", text, value);
    }
    for (value, name) in [(0, "Red"), (1, "Green"), (2, "B"), (3, "3"), (-1, "-1")] {
        calls.expect("format_enum", 1, &[value], &[b"Red,Green,B"], name.into());
    }
}

fn duration_text(value: i64) -> String {
    let units = [
        (DAY, "d"),
        (3600 * SECOND, "h"),
        (60 * SECOND, "m"),
        (SECOND, "s"),
        (1_000_000, "ms"),
        (1000, "us"),
        (1, "ns"),
    ];
    let (mut text, mut rest) = (String::from(["-", "0s", ""][(value.signum() + 1) as usize]), value);
    for (size, name) in units {
        if rest / size != 0 {
            text += &format!("{}{name}", (rest / size).unsigned_abs());
        }
        rest %= size;
    }
    text
}

fn expect_times(calls: &mut Calls, value: i64) {
    let moment = DateTime::from_timestamp_nanos(value).naive_utc();
    let date = moment.date().to_string();
    let fraction = format!(".{:09}", moment.nanosecond());
    let time = format!("{:02}:{:02}:{:02}", moment.hour(), moment.minute(), moment.second())
        + fraction.trim_end_matches('0').trim_end_matches('.');
    let midnight = value.checked_sub(value.rem_euclid(DAY)).unwrap_or(0);
    let forms = [
        ("duration", ["T", "LTIME"], duration_text(value), value),
        ("date", ["D", "LD"], date.clone(), midnight),
        ("time_of_day", ["TOD", "LTOD"], time.clone(), value.rem_euclid(DAY)),
        ("date_and_time", ["DT", "LDT"], format!("{date}-{time}"), value),
    ];
    for (kind, prefixes, text, read) in forms {
        let is_long = value >> 20 & 1;
        let prefixed = format!("{}#{text}", prefixes[is_long as usize]);
        calls.formats(kind, &[value, is_long], &prefixed);
        calls.parses(kind, &prefixed, read);
        calls.parses(kind, &text, read);
    }
}

fn add_times(calls: &mut Calls) {
    for value in integers() {
        expect_times(calls, value);
        expect_times(calls, value - value % 250_000_000);
    }
    let durations = [
        ("t#2d4.2h", 2 * DAY + 15_120 * SECOND),
        ("TIME#1H_30M", 5400 * SECOND),
        ("-T#1.5s", -1_500_000_000),
        ("T#0.000_000_001_9s", 1),
        ("T#1s1h", SECOND),
        ("1s500", SECOND),
        ("100", 0),
        ("T#106752d", 0),
    ];
    durations.iter().for_each(|(text, value)| calls.parses("duration", text, *value));
    calls.parses("date", "DATE#1970-1-2 and more", DAY);
    calls.parses("date", "2023-02-29", 0);
    calls.parses("time_of_day", "TIME_OF_DAY#0:1", 60 * SECOND);
    calls.parses("time_of_day", "24:00:00", 0);
    calls.parses("date_and_time", "1970-01-02T00:00:01.5", DAY + 1_500_000_000);
    calls.parses("date_and_time", "2262-04-11-23:47:17", 0);
}

fn add_calendar(calls: &mut Calls) {
    let around_leap_days =
        (1676..2264).flat_map(|year| [(year, 2, 28), (year, 2, 29), (year, 3, 1), (year, 12, 31)]);
    let limits = [(1677, 9, 21), (1677, 9, 22), (2262, 4, 11), (2262, 4, 12)];
    for (year, month, day) in
        samples(1500, (1670..2270, 0..14_u32, 0..33_u32)).chain(around_leap_days).chain(limits)
    {
        let date = NaiveDate::from_ymd_opt(year, month, day);
        let midnight = date.and_then(|date| date.and_hms_opt(0, 0, 0)?.and_utc().timestamp_nanos_opt());
        let days = midnight.map(|nanoseconds| nanoseconds / DAY);
        let arguments = [year.into(), month.into(), day.into()];
        calls.expect("days_from_date", 1, &arguments, &[], number(days.unwrap_or(i32::MIN.into())));
        if let (Some(date), Some(days)) = (date, days) {
            let packed = date.year() as u32 * 10000 + date.month() * 100 + date.day();
            calls.expect("date_from_days", 1, &[days], &[], number(packed));
        }
    }
    calls.expect("days_from_date", 1, &[2000 + (1 << 32), 1, 1], &[], number(i32::MIN));
}

#[test]
fn conversions_agree_with_rust_and_chrono() {
    let mut calls = Calls::default();
    add_reals(&mut calls);
    add_integers(&mut calls);
    add_times(&mut calls);
    add_calendar(&mut calls);
    calls.check();
}
