/* Reads durations, dates and times of day. */
#include "calendar.h"
#include "read.h"

uint64_t ferrule_accept_fraction(ferrule_cursor *cursor, uint64_t unit) {
    if (peek(cursor, 0) != '.' || !is_digit(peek(cursor, 1))) return 0;
    const char *point = cursor->at;
    advance(cursor, 1);
    while (ferrule_accept_digit(cursor, 10, false) >= 0) continue;
    /* From the last digit to the first, rounding down at each step loses nothing. */
    uint64_t part = 0;
    for (const char *at = cursor->at - 1; at != point; at--)
        if (is_digit(*at)) part = ((uint64_t)(*at - '0') * unit + part) / 10;
    return part;
}

/* A number and a unit that is shorter than `*previous`, which then becomes that unit. */
static bool read_component(ferrule_cursor *cursor, int64_t *previous, uint64_t *nanoseconds) {
    ferrule_integer whole;
    if (!ferrule_read_digits(cursor, 10, &whole) || whole.overflowed) return false;
    ferrule_cursor fraction = *cursor;
    ferrule_accept_fraction(cursor, 0);
    /* Backwards, to try "ms" before "m". */
    for (size_t index = COUNT(ferrule_time_units); index--;) {
        int64_t unit = ferrule_time_units[index].nanoseconds;
        if (!ferrule_accept_word(cursor, ferrule_time_units[index].name)) continue;
        if (unit >= *previous) return false;
        *previous = unit;
        uint64_t part = ferrule_accept_fraction(&fraction, (uint64_t)unit);
        return !__builtin_mul_overflow(whole.magnitude, (uint64_t)unit, nanoseconds) &&
               !__builtin_add_overflow(*nanoseconds, part, nanoseconds);
    }
    return false;
}

bool ferrule_read_duration(ferrule_cursor *cursor, int64_t *value) {
    bool negative = ferrule_accept_sign(cursor);
    if (ferrule_accept_type(cursor, "t\0time\0lt\0ltime\0")) negative ^= ferrule_accept_sign(cursor);
    uint64_t total = 0, limit = (uint64_t)INT64_MAX + negative, part;
    int64_t unit = INT64_MAX;
    bool found = false;
    for (ferrule_cursor ahead = *cursor; read_component(&ahead, &unit, &part) && part <= limit - total;) {
        total += part;
        found = true;
        *cursor = ahead;
        accept_char(&ahead, '_');
    }
    *value = (int64_t)(negative ? -total : total);
    return found;
}

static bool read_field(ferrule_cursor *cursor, uint32_t limit, int64_t *value) {
    ferrule_integer field;
    if (!ferrule_read_digits(cursor, 10, &field) || field.overflowed || field.magnitude > limit) return false;
    *value = (int64_t)field.magnitude;
    return true;
}

static bool read_days(ferrule_cursor *cursor, int64_t *days) {
    int64_t year, month, day;
    if (!read_field(cursor, 9999, &year) || !accept_char(cursor, '-') || !read_field(cursor, 12, &month) ||
        !accept_char(cursor, '-') || !read_field(cursor, 31, &day))
        return false;
    *days = ferrule_civil_days(year, month, day);
    return *days != INT32_MIN;
}

/* The seconds may be left out. */
static bool read_clock_time(ferrule_cursor *cursor, int64_t *value) {
    int64_t hours, minutes, seconds;
    if (!read_field(cursor, 23, &hours) || !accept_char(cursor, ':') || !read_field(cursor, 59, &minutes))
        return false;
    *value = hours * HOUR + minutes * MINUTE;
    ferrule_cursor ahead = *cursor;
    if (accept_char(&ahead, ':') && read_field(&ahead, 59, &seconds)) {
        *value += seconds * SECOND + (int64_t)ferrule_accept_fraction(&ahead, SECOND);
        *cursor = ahead;
    }
    return true;
}

static bool combine(int64_t days, int64_t time, int64_t *value) {
    /* The earliest day's midnight is out of range, though its evening is not. */
    if (days < 0) {
        days++;
        time -= DAY;
    }
    return days >= INT64_MIN / DAY && days <= INT64_MAX / DAY &&
           !__builtin_add_overflow(days * DAY, time, value);
}

bool ferrule_read_date(ferrule_cursor *cursor, int64_t *value) {
    ferrule_accept_type(cursor, "d\0date\0ld\0ldate\0");
    int64_t days;
    return read_days(cursor, &days) && combine(days, 0, value);
}

bool ferrule_read_time_of_day(ferrule_cursor *cursor, int64_t *value) {
    ferrule_accept_type(cursor, "tod\0time_of_day\0ltod\0ltime_of_day\0");
    return read_clock_time(cursor, value);
}

/* A blank or a T may stand before the time, and a date alone means its midnight. */
bool ferrule_read_date_and_time(ferrule_cursor *cursor, int64_t *value) {
    ferrule_accept_type(cursor, "dt\0date_and_time\0ldt\0ldate_and_time\0");
    int64_t days, time;
    if (!read_days(cursor, &days)) return false;
    ferrule_cursor ahead = *cursor;
    bool separated = accept_char(&ahead, '-') || accept_char(&ahead, ' ') || ferrule_accept_word(&ahead, "t");
    if (!separated || !read_clock_time(&ahead, &time)) return combine(days, 0, value);
    *cursor = ahead;
    return combine(days, time, value);
}

static int64_t parse(bool (*read)(ferrule_cursor *, int64_t *), const char *text, size_t length) {
    ferrule_cursor cursor = ferrule_after_blanks(text, length);
    int64_t value;
    return read(&cursor, &value) ? value : 0;
}

int64_t ferrule_parse_duration(const char *text, size_t length) {
    return parse(ferrule_read_duration, text, length);
}

int64_t ferrule_parse_date(const char *text, size_t length) { return parse(ferrule_read_date, text, length); }

int64_t ferrule_parse_time_of_day(const char *text, size_t length) {
    return parse(ferrule_read_time_of_day, text, length);
}

int64_t ferrule_parse_date_and_time(const char *text, size_t length) {
    return parse(ferrule_read_date_and_time, text, length);
}
