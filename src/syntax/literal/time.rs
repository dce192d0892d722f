//! Durations, dates and times of day, computed in integers so that they are exact.

use chrono::NaiveDate;

use crate::diagnostics::SyntaxProblem;
use crate::syntax::ast::{Literal, TimeKind};

const SECOND: i128 = 1_000_000_000;
const MINUTE: i128 = 60 * SECOND;
const HOUR: i128 = 60 * MINUTE;
const DAY: i128 = 24 * HOUR;
const UNITS: [(&str, i128); 7] =
    [("d", DAY), ("h", HOUR), ("m", MINUTE), ("s", SECOND), ("ms", 1_000_000), ("us", 1_000), ("ns", 1)];

/// Why a literal is wrong, in words that complete a message.
type Reason = &'static str;

/// What the word before a `#` introduces, and whether it is the long form.
pub fn time_prefix(word: &str) -> Option<(TimeKind, bool)> {
    const PREFIXES: [(&str, &str, TimeKind); 4] = [
        ("T", "TIME", TimeKind::Duration),
        ("D", "DATE", TimeKind::Date),
        ("TOD", "TIME_OF_DAY", TimeKind::TimeOfDay),
        ("DT", "DATE_AND_TIME", TimeKind::DateAndTime),
    ];
    let (word, long) = word.strip_prefix(['L', 'l']).map_or((word, false), |rest| (rest, true));
    let matching = |(short, full, _): &(&str, &str, _)| {
        word.eq_ignore_ascii_case(short) || word.eq_ignore_ascii_case(full)
    };
    PREFIXES.into_iter().find(matching).map(|(_, _, kind)| (kind, long))
}

/// `text` is the whole literal, with its prefix.
pub fn time(text: &str) -> Result<Literal, SyntaxProblem> {
    let malformed = |reason, example| SyntaxProblem::MalformedTime { text: text.to_owned(), reason, example };
    let (prefix, body) = text.split_once('#').unwrap_or_default();
    let (kind, long) =
        time_prefix(prefix).ok_or_else(|| malformed("its prefix is misspelt", "TOD#14:30:00"))?;
    let body = body.replace('_', "").to_ascii_lowercase();
    let (value, example) = match kind {
        TimeKind::Duration => (duration(&body), "T#1h30m2.5s"),
        TimeKind::Date => (date(&body), "D#2024-01-15"),
        TimeKind::TimeOfDay => (time_of_day(&body), "TOD#14:30:00"),
        TimeKind::DateAndTime => (date_and_time(&body), "DT#2024-01-15-14:30:00"),
    };
    let value = value.map_err(|reason| malformed(reason, example))?;
    let wraps = long && i64::try_from(value).is_err() && u64::try_from(value).is_ok();
    let has_inner_fraction = body.split_once('.').is_some_and(|(_, rest)| {
        rest.trim_start_matches(|each: char| each.is_ascii_digit())
            .contains(|each: char| each.is_ascii_digit())
    });
    if kind == TimeKind::Duration && (wraps || has_inner_fraction && i64::try_from(value).is_ok()) {
        return Ok(Literal::LooseDuration { long, nanoseconds: value as i64, wraps });
    }
    let nanoseconds = i64::try_from(value).map_err(|_| {
        let range = match kind {
            TimeKind::Duration => "a duration is at most 106751 days (292 years) long",
            _ => "dates run from 1677-09-22 to 2262-04-11",
        };
        SyntaxProblem::TimeOutOfRange { text: text.to_owned(), range }
    })?;
    Ok(Literal::Time { kind, long, nanoseconds })
}

/// Saturates far above any valid value, and low enough that no product overflows.
fn whole(digits: &str) -> Option<i128> {
    let append = |value: i128, digit: char| Some((value * 10 + i128::from(digit.to_digit(10)?)).min(1 << 70));
    digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
}

/// The nanoseconds in a decimal number of `unit`s, rounded to the nearest.
fn scaled(number: &str, unit: i128) -> Result<i128, Reason> {
    const MALFORMED: Reason = "a number is missing or malformed";
    let (integer, fraction) = number.split_once('.').unwrap_or((number, "0"));
    let integer = whole(integer).ok_or(MALFORMED)?;
    // Horner's rule from the last digit, in half nanoseconds: what it drops cannot change the rounding.
    let halves = fraction
        .chars()
        .rev()
        .try_fold(0, |lower, digit| Some((lower + 2 * unit * i128::from(digit.to_digit(10)?)) / 10));
    let halves = halves.ok_or(MALFORMED)?;
    Ok(integer * unit + (halves + 1) / 2)
}

fn duration(body: &str) -> Result<i128, Reason> {
    let mut rest = body.trim_start_matches(['+', '-']);
    let (mut total, mut allowed) = (0, &UNITS[..]);
    loop {
        let (number, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (name, tail) = tail.split_at(tail.find(|next: char| !next.is_alphabetic()).unwrap_or(tail.len()));
        if !UNITS.iter().any(|&(unit, _)| unit == name) {
            return Err("each number needs one of the units d, h, m, s, ms, us and ns");
        }
        let index = allowed.iter().position(|&(unit, _)| unit == name);
        let index = index.ok_or("its units must go from largest to smallest, each once")?;
        total += scaled(number, allowed[index].1)?;
        if tail.is_empty() {
            return Ok(if body.starts_with('-') { -total } else { total });
        }

        (rest, allowed) = (tail, &allowed[index + 1..]);
    }
}

fn date(body: &str) -> Result<i128, Reason> {
    let fields: Option<Vec<i128>> = body.split('-').map(whole).collect();
    let Some(&[year, month, day]) = fields.as_deref() else { return Err("a date is written year-month-day") };
    // The calendar repeats every 400 years, so a far year is as valid as its twin, and as far out of range.
    let year = if year > 9999 { 8000 + year % 400 } else { year };
    let date = NaiveDate::from_ymd_opt(year as i32, month.min(99) as u32, day.min(99) as u32);
    let date = date.ok_or("there is no such day in the calendar")?;
    Ok(i128::from(date.signed_duration_since(NaiveDate::default()).num_days()) * DAY)
}

fn time_of_day(body: &str) -> Result<i128, Reason> {
    let mut fields = body.splitn(3, ':');
    let (Some(hours), Some(minutes)) = (fields.next().and_then(whole), fields.next().and_then(whole)) else {
        return Err("a time of day is written hours:minutes:seconds");
    };
    let seconds = scaled(fields.next().unwrap_or("0"), SECOND)?;
    if hours >= 24 || minutes >= 60 || seconds >= MINUTE {
        return Err("hours run from 0 to 23, and minutes and seconds from 0 to 59");
    }
    Ok(hours * HOUR + minutes * MINUTE + seconds)
}

fn date_and_time(body: &str) -> Result<i128, Reason> {
    let halves = body.rsplit_once('-').filter(|(_, time)| time.contains(':'));
    let (day, time) = halves.ok_or(match body.matches('-').count() {
        0..=2 => "a time of day must follow the date, after a `-`",
        _ => "a time of day is written hours:minutes:seconds",
    })?;
    Ok(date(day)? + time_of_day(time)?)
}
