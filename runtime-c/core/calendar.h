/* The Gregorian calendar, and the units of a duration. */
#ifndef FERRULE_CALENDAR_H
#define FERRULE_CALENDAR_H

#include "runtime.h"

/* Like ferrule_days_from_date, for the years 1677 to 2262 in full. */
int32_t ferrule_civil_days(int64_t year, int64_t month, int64_t day);

/* The longest first. */
extern const struct ferrule_time_unit {
    char name[3];
    int64_t nanoseconds;
} ferrule_time_units[7];

#endif
