/* Scans on a clock of its own that skips periods, and prints the statistics. */
#include <stdio.h>
#include <stdlib.h>

#include "../include/ferrule_rt.h"

enum { MILLISECOND = 1000000 };

static int64_t now;

static int64_t read_clock(void) { return now; }

int main(void) {
    /* Periods that pass while a task's trigger is TRUE are not missed. */
    static const struct {
        int milliseconds, trigger;
    } scans[] = {{0, 0}, {10, 0}, {55, 0}, {60, 1}, {110, 1}, {120, 0}};
    ferrule_set_clock(read_clock);
    ferrule_measure_tasks();
    for (size_t index = 0; index < sizeof scans / sizeof *scans; index++) {
        now = (int64_t)scans[index].milliseconds * MILLISECOND;
        *ferrule_inputs(NULL) = (uint8_t)scans[index].trigger;
        ferrule_scan();
    }
    ferrule_statistics task;
    for (size_t number = 0; ferrule_task_statistics(number, &task) == 0; number++) {
        int is_late = ferrule_task_interval(number) && task.lateness.greatest >= 35 * MILLISECOND;
        printf("%s: %d runs, %d missed%s\n", ferrule_task_name(number), (int)task.runs, (int)task.missed,
               is_late ? ", late" : "");
    }
    exit(0);
}
