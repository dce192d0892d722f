/* Apart from schedule.c, because it needs the program to have a configuration. */
#include "runtime.h"

int64_t ferrule_scan(void) {
    ferrule_begin_scan();
    int64_t due = ferrule_run_due_tasks(&ferrule_configuration);
    ferrule_end_scan();
    ferrule_check_overrun(due);
    return due;
}
