/* Years here start in March, which puts the leap day last. */
#include "calendar.h"

enum { DAYS_IN_400_YEARS = 146097, DAYS_BEFORE_1970 = 719468 };

const struct ferrule_time_unit ferrule_time_units[7] = {
    {"d", DAY}, {"h", HOUR}, {"m", MINUTE}, {"s", SECOND}, {"ms", MILLISECOND}, {"us", 1000}, {"ns", 1},
};

static uint32_t days_before_year(uint32_t year) { return 365 * year + year / 4 - year / 100 + year / 400; }

/* From March on, each five months have 153 days. */
static uint32_t days_before_month(uint32_t month) { return (153 * month + 2) / 5; }

int32_t ferrule_date_from_days(int32_t days) {
    uint32_t day = (uint32_t)days + DAYS_BEFORE_1970;
    uint32_t year = day / DAYS_IN_400_YEARS * 400 + day % DAYS_IN_400_YEARS / 365;
    if (days_before_year(year) > day) year--;
    day -= days_before_year(year);
    uint32_t month = (5 * day + 2) / 153;
    day -= days_before_month(month);
    return (int32_t)((year + (month >= 10)) * 10000 + ((month + 2) % 12 + 1) * 100 + day + 1);
}

int32_t ferrule_civil_days(int64_t year, int64_t month, int64_t day) {
    if (year < 1677 || year > 2262 || month < 1 || month > 12 || day < 1 || day > 31) return INT32_MIN;
    int32_t days = (int32_t)(days_before_year((uint32_t)year - (month < 3)) +
                             days_before_month(((uint32_t)month + 9) % 12)) +
                   (int32_t)day - 1 - DAYS_BEFORE_1970;
    /* A day past the month's end would come back as one in the next month. */
    return ferrule_date_from_days(days) % 100 == day ? days : INT32_MIN;
}

int32_t ferrule_days_from_date(int64_t year, int64_t month, int64_t day) {
    int32_t days = ferrule_civil_days(year, month, day);
    return days >= INT64_MIN / DAY && days <= INT64_MAX / DAY ? days : INT32_MIN;
}
