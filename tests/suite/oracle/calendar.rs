//! The Gregorian calendar, by counting years and months. Moments are nanoseconds since 1970.

pub const SECOND: i128 = 1_000_000_000;
pub const DAY: i128 = 86_400 * SECOND;

fn days_in_month(year: i128, month: i128) -> i128 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The days from the start of 1970 to the start of a year of our era.
fn days_before(year: i128) -> i128 {
    let since_year_one = |year: i128| (year - 1) * 365 + (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
    since_year_one(year) - since_year_one(1970)
}

/// The midnight at which a date starts, if there is such a date.
pub fn midnight(year: i128, month: i128, day: i128) -> Option<i128> {
    let exists = year > 0 && (1..=12).contains(&month) && (1..=days_in_month(year, month)).contains(&day);
    exists.then(|| {
        let months: i128 = (1..month).map(|earlier| days_in_month(year, earlier)).sum();
        (days_before(year) + months + day - 1) * DAY
    })
}

/// As in `2024-01-15`.
pub fn date(moment: i128) -> String {
    let days = moment.div_euclid(DAY);
    let (mut year, mut month) = (1968 + days / 366, 1);
    while days_before(year + 1) <= days {
        year += 1;
    }
    let mut day = days - days_before(year);
    while day >= days_in_month(year, month) {
        day -= days_in_month(year, month);
        month += 1;
    }
    format!("{year}-{month:02}-{:02}", day + 1)
}

/// As in `14:30:00.25`.
pub fn time_of_day(moment: i128) -> String {
    let (seconds, fraction) = (moment.rem_euclid(DAY) / SECOND, moment.rem_euclid(SECOND));
    let fraction = format!(".{fraction:09}");
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// From 0 for Sunday. 1970 began on a Thursday.
pub fn day_of_week(moment: i128) -> i128 {
    (moment.div_euclid(DAY) + 4).rem_euclid(7)
}
