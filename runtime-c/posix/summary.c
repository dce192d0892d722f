/* What ferrule_run says at the end about its deadlines. */
#include "run.h"

enum { LONGEST_NAME = 100 };

static int name_width(void) {
    size_t width = sizeof "task" - 1;
    for (size_t index = 0; index < ferrule_task_count(); index++) {
        size_t length = c_string_length(ferrule_task_name(index));
        if (length > width) width = length;
    }
    return (int)smaller(width, LONGEST_NAME);
}

/* In microseconds, to a tenth. */
static char *put_times(char *out, const ferrule_times *times) {
    const int64_t values[] = {times->least, times->mean, times->greatest};
    for (size_t index = 0; index < COUNT(values); index++) {
        long long tenths = later(values[index], 50) / 100;
        out += snprintf(out, FERRULE_FORMAT_SIZE, " %8lld.%lld", tenths / 10, tenths % 10);
    }
    return out;
}

void ferrule_print_statistics(void) {
    char line[LONGEST_NAME + 10 * FERRULE_FORMAT_SIZE];
    int width = name_width();
    snprintf(line, sizeof line, "%*s %32s %32s\n%-*s %10s %10s%s%s\n", width + 22, "", "run time (us)",
             "lateness (us)", width, "task", "runs", "missed", "      least       mean   greatest",
             "      least       mean   greatest");
    ferrule_write_all(2, line, c_string_length(line));
    ferrule_statistics task;
    for (size_t index = 0; ferrule_task_statistics(index, &task) == 0; index++) {
        char *end =
            line + snprintf(line, sizeof line, "%-*.*s %10llu %10llu", width, width, ferrule_task_name(index),
                            (unsigned long long)task.runs, (unsigned long long)task.missed);
        end = put_times(put_times(end, &task.run_time), &task.lateness);
        *end++ = '\n';
        ferrule_write_all(2, line, (size_t)(end - line));
    }
}

void ferrule_report_lost_time(void) {
    unsigned long long overruns = ferrule_overruns();
    if (overruns)
        ferrule_report("warning: %llu overrun%s: a scan ended after the next was due", overruns,
                       plural(overruns));
    ferrule_statistics task;
    for (size_t index = 0; ferrule_task_statistics(index, &task) == 0; index++)
        if (task.missed)
            ferrule_report("warning: the task %s missed %llu period%s", ferrule_task_name(index),
                           (unsigned long long)task.missed, plural(task.missed));
}
