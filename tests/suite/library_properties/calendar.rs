use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};
use fastrand::Rng;

use super::{Property, check};
use crate::oracle::spelling::{boolean, duration};

const CASES: usize = 400;

/// `x` and `y` are less than a century apart, and `x` plus or minus `t` is in range.
#[derive(Debug)]
struct Case {
    x: NaiveDateTime,
    y: NaiveDateTime,
    t: TimeDelta,
}

fn nanoseconds(span: TimeDelta) -> i64 {
    span.num_nanoseconds().expect("the span is under 292 years")
}

fn span(span: TimeDelta) -> String {
    duration(nanoseconds(span).into())
}

fn clock(time: NaiveTime) -> String {
    let fraction = format!(".{:09}", time.nanosecond());
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{:02}:{:02}:{:02}{fraction}", time.hour(), time.minute(), time.second())
}

fn moment(moment: NaiveDateTime) -> String {
    format!("{}-{}", moment.date(), clock(moment.time()))
}

impl Case {
    fn milliseconds(&self) -> u32 {
        self.x.nanosecond() / 1_000_000
    }

    /// `x`, as far as its parts tell.
    fn rebuilt(&self) -> NaiveDateTime {
        self.x.with_nanosecond(self.milliseconds() * 1_000_000).expect("it is under a second")
    }

    fn date_parts(&self) -> String {
        format!("{} {} {}", self.x.year(), self.x.month(), self.x.day())
    }

    fn time_parts(&self) -> String {
        format!("{} {} {} {}", self.x.hour(), self.x.minute(), self.x.second(), self.milliseconds())
    }

    fn parts(&self) -> String {
        format!("{} {}", self.date_parts(), self.time_parts())
    }

    fn since_1970(&self) -> TimeDelta {
        self.x - DateTime::UNIX_EPOCH.naive_utc()
    }
}

#[rustfmt::skip]
const PROPERTIES: &[Property<Case>] = &[
    ("PRINT(x, DT_TO_LDT(x));", |c| format!("DT#{0} LDT#{0}", moment(c.x))),
    ("PRINT(DT_TO_DATE(x), LDT_TO_DATE(x));", |c| format!("D#{0} D#{0}", c.x.date())),
    ("PRINT(DT_TO_TOD(x), LDT_TO_LTOD(x));", |c| format!("TOD#{0} LTOD#{0}", clock(c.x.time()))),
    ("PRINT(DATE_TO_DT(xd));", |c| format!("DT#{}-00:00:00", c.x.date())),
    ("PRINT(x < y, xd = yd, xt > yt);",
        |c| [c.x < c.y, c.x.date() == c.y.date(), c.x.time() > c.y.time()].map(boolean).join(" ")),
    ("PRINT(DAY_OF_WEEK(xd));", |c| c.x.weekday().num_days_from_sunday().to_string()),

    ("PRINT(CONCAT_DATE(year, month, day));", |c| format!("D#{}", c.x.date())),
    ("PRINT(CONCAT_TOD(hour, minute, second, milli), CONCAT_LTOD(hour, minute, second, milli));",
        |c| format!("TOD#{0} LTOD#{0}", clock(c.rebuilt().time()))),
    ("PRINT(CONCAT_DT(year, month, day, hour, minute, second, milli));", |c| format!("DT#{}", moment(c.rebuilt()))),
    ("PRINT(CONCAT_LDT(year, month, day, hour, minute, second, milli));", |c| format!("LDT#{}", moment(c.rebuilt()))),
    ("PRINT(CONCAT_DATE_TOD(xd, yt), CONCAT_DATE_LTOD(xd, yt));",
        |c| format!("DT#{0} LDT#{0}", moment(c.x.date().and_time(c.y.time())))),
    ("SPLIT_DATE(xd, o1, o2, o3); PRINT(o1, o2, o3);", Case::date_parts),
    ("SPLIT_DT(x, o7, o6, o5, o4, o3, o2, o1); PRINT(o7, o6, o5, o4, o3, o2, o1);", Case::parts),
    ("SPLIT_TOD(xt, o1, o2, o3, o4); PRINT(o1, o2, o3, o4);", Case::time_parts),
    ("SPLIT_LDT(x, o1, o2, o3, o4, o5, o6, o7); PRINT(o1, o2, o3, o4, o5, o6, o7);", Case::parts),
    ("SPLIT_LTOD(IN := xt, SECOND => o3, HOUR => o1, MILLISECOND => o4, MINUTE => o2); PRINT(o1, o2, o3, o4);",
        Case::time_parts),

    ("PRINT(x + t, ADD_DT_TIME(x, t), ADD_LDT_LTIME(x, t));", |c| format!("DT#{0} DT#{0} LDT#{0}", moment(c.x + c.t))),
    ("PRINT(x - t, SUB_DT_TIME(x, t), SUB_LDT_LTIME(x, t));", |c| format!("DT#{0} DT#{0} LDT#{0}", moment(c.x - c.t))),
    ("PRINT(xt + t, ADD_TOD_TIME(xt, t), ADD_LTOD_LTIME(xt, t));",
        |c| format!("TOD#{0} TOD#{0} LTOD#{0}", clock(c.x.time() + c.t))),
    ("PRINT(xt - t, SUB_TOD_TIME(xt, t), SUB_LTOD_LTIME(xt, t));",
        |c| format!("TOD#{0} TOD#{0} LTOD#{0}", clock(c.x.time() - c.t))),
    ("PRINT(x - y, SUB_DT_DT(x, y), SUB_LDT_LDT(x, y));", |c| format!("T#{0} T#{0} LTIME#{0}", span(c.x - c.y))),
    ("PRINT(xd - yd, SUB_DATE_DATE(xd, yd), SUB_LDATE_LDATE(xd, yd));",
        |c| format!("T#{0} T#{0} LTIME#{0}", span(c.x.date() - c.y.date()))),
    ("PRINT(xt - yt, SUB_TOD_TOD(xt, yt), SUB_LTOD_LTOD(xt, yt));",
        |c| format!("T#{0} T#{0} LTIME#{0}", span(c.x.time() - c.y.time()))),
    ("PRINT(ADD_TIME(t, x - y), ADD_LTIME(t, x - y));", |c| format!("T#{0} LTIME#{0}", span(c.t + (c.x - c.y)))),
    ("PRINT(SUB_TIME(t, x - y), SUB_LTIME(t, x - y));", |c| format!("T#{0} LTIME#{0}", span(c.t - (c.x - c.y)))),
    ("PRINT(MUL_TIME(t, day), DIV_TIME(t, day));", |c| {
        let (length, day) = (i128::from(nanoseconds(c.t)), i128::from(c.x.day()));
        format!("T#{} T#{}", duration(length * day), duration(length / day))
    }),

    ("PRINT(TIME_TO_LINT(t), LTIME_TO_LINT(t));", |c| format!("{} {}", c.t.num_milliseconds(), nanoseconds(c.t))),
    ("PRINT(TOD_TO_LINT(xt));", |c| (c.x.time() - NaiveTime::MIN).num_milliseconds().to_string()),
    ("PRINT(DATE_TO_LINT(xd));", |c| c.x.date().and_time(NaiveTime::MIN).and_utc().timestamp().to_string()),
    ("PRINT(DT_TO_LINT(x), LDT_TO_LINT(x));",
        |c| format!("{} {}", c.x.and_utc().timestamp(), nanoseconds(c.since_1970()))),
    ("PRINT(LINT_TO_LDT(LDT_TO_LINT(x)), LINT_TO_DATE(DATE_TO_LINT(xd)));",
        |c| format!("LDT#{} D#{}", moment(c.x), c.x.date())),
    ("PRINT(STRING_TO_DT(TO_STRING(x)), WSTRING_TO_DATE(TO_WSTRING(xd)));",
        |c| format!("DT#{} D#{}", moment(c.x), c.x.date())),
    ("PRINT(STRING_TO_TOD(TO_STRING(xt)), STRING_TO_TIME(TO_STRING(t)));",
        |c| format!("TOD#{} T#{}", clock(c.x.time()), span(c.t))),
];

/// Often near the end of February or of a year, in a year where the leap rule has an exception.
fn random_moment(random: &mut Rng, year: i32) -> NaiveDateTime {
    let (month, days) = match random.u32(..3) {
        0 => (3, random.i64(-2..1)),
        1 => (1, random.i64(-1..1)),
        _ => (1, random.i64(0..365)),
    };
    let date =
        NaiveDate::from_ymd_opt(year, month, 1).expect("every year has that day") + TimeDelta::days(days);
    let time = if random.u32(..8) == 0 {
        TimeDelta::nanoseconds(random.i64(-1..=1))
    } else {
        random_span(random, 1)
    };
    date.and_time(NaiveTime::MIN) + time
}

fn random_span(random: &mut Rng, most_days: i64) -> TimeDelta {
    let (limit, grain) = (most_days * 86_400_000_000_000, 10_i64.pow(random.u32(..12)));
    TimeDelta::nanoseconds(random.i64(-limit..limit) / grain * grain)
}

fn random_case(random: &mut Rng) -> Case {
    const YEARS: [i32; 10] = [1680, 1700, 1800, 1900, 1969, 1970, 2000, 2100, 2200, 2259];
    let year = if random.bool() { YEARS[random.usize(..YEARS.len())] } else { random.i32(1680..2260) };
    let other_year = (year + random.i32(-99..100)).clamp(1680, 2259);
    let most_days = if random.bool() { 1 } else { 400 };
    Case {
        x: random_moment(random, year),
        y: random_moment(random, other_year),
        t: random_span(random, most_days),
    }
}

#[test]
fn calendar_functions_agree_with_chrono() {
    let random = &mut Rng::with_seed(1970);
    let cases: Vec<_> = (0..CASES).map(|_| random_case(random)).collect();
    let moments = [("x", "DT"), ("xd", "DATE"), ("xt", "TOD"), ("y", "DT"), ("yd", "DATE"), ("yt", "TOD")];
    let parts = ["year", "month", "day", "hour", "minute", "second", "milli"].map(|name| (name, "INT"));
    let literals = |case: &Case| {
        let forms = |at: NaiveDateTime| {
            [format!("DT#{}", moment(at)), format!("D#{}", at.date()), format!("TOD#{}", clock(at.time()))]
        };
        let mut literals = [forms(case.x), forms(case.y)].concat();
        literals.push(format!("T#{}", span(case.t)));
        literals.extend(case.parts().split(' ').map(str::to_owned));
        literals
    };
    let columns = [&moments[..], &[("t", "TIME")], &parts].concat();
    check("VAR_GLOBAL o1, o2, o3, o4, o5, o6, o7 : INT; END_VAR", &columns, &cases, literals, PROPERTIES);
}
