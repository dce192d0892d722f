/* The scans of a program that keeps no statistics. */
#include "schedule.h"

struct ferrule_scans ferrule_scans;

/* statistics.c replaces it, if that is linked. */
WEAK int64_t ferrule_run_due_tasks(const ferrule_schedule *schedule) { return run_due_tasks(schedule); }

void ferrule_check_overrun(int64_t due) {
    if (ferrule_now() > due) ferrule_scans.overruns++;
}

uint64_t ferrule_overruns(void) { return ferrule_scans.overruns; }
