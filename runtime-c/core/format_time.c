#include "calendar.h"

static char *put_padded(char *out, uint32_t value, int digits) {
    for (int at = digits; at--; value /= 10) out[at] = (char)('0' + value % 10);
    return out + digits;
}

static char *put_date(char *out, int64_t value) {
    uint32_t date = (uint32_t)ferrule_date_from_days((int32_t)(value / DAY) - (value % DAY < 0));
    out = put_text(put_padded(out, date / 10000, 4), "-");
    out = put_text(put_padded(out, date / 100, 2), "-");
    return put_padded(out, date, 2);
}

static char *put_time_of_day(char *out, int64_t value) {
    uint64_t time = (uint64_t)(value % DAY + (value % DAY < 0 ? DAY : 0));
    uint32_t seconds = (uint32_t)(time / SECOND), fraction = (uint32_t)(time % SECOND);
    out = put_text(put_padded(out, seconds / 3600, 2), ":");
    out = put_text(put_padded(out, seconds / 60 % 60, 2), ":");
    out = put_padded(out, seconds % 60, 2);
    if (!fraction) return out;
    int digits = 9;
    for (; fraction % 10 == 0; fraction /= 10) digits--;
    return put_padded(put_text(out, "."), fraction, digits);
}

size_t ferrule_format_duration(char *out, int64_t value, int32_t is_long) {
    char *end = put_text(out, is_long ? "LTIME#" : "T#");
    if (value <= 0) end = put_text(end, value ? "-" : "0s");
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    for (const struct ferrule_time_unit *unit = ferrule_time_units; rest; unit++) {
        uint64_t size = (uint64_t)unit->nanoseconds;
        if (rest < size) continue;
        end = put_text(end + ferrule_format_unsigned(end, rest / size), unit->name);
        rest %= size;
    }
    return (size_t)(end - out);
}

size_t ferrule_format_date(char *out, int64_t value, int32_t is_long) {
    return (size_t)(put_date(put_text(out, is_long ? "LD#" : "D#"), value) - out);
}

size_t ferrule_format_time_of_day(char *out, int64_t value, int32_t is_long) {
    return (size_t)(put_time_of_day(put_text(out, is_long ? "LTOD#" : "TOD#"), value) - out);
}

size_t ferrule_format_date_and_time(char *out, int64_t value, int32_t is_long) {
    char *end = put_date(put_text(out, is_long ? "LDT#" : "DT#"), value);
    return (size_t)(put_time_of_day(put_text(end, "-"), value) - out);
}
