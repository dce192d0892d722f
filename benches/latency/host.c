/* latency MILLISECONDS c PRIORITY, or latency MILLISECONDS ferrule OPTIONS...

   Runs a plain C loop or tasks.st for that long, and prints the lateness of each 1 ms run in nanoseconds.
   A run that comes after several deadlines is late from the first. */
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>

#include "ferrule_rt.h"

#define PERIOD INT64_C(1000000)
#define SECOND (1000 * PERIOD)

static int64_t duration, *lateness;
static size_t runs;

/* `woken` is when the run was found to be due. Returns the next deadline, or -1 at the end. */
static int64_t note(int64_t woken, int64_t started) {
    static int64_t origin, deadline;
    if (!runs) origin = deadline = woken;
    if (woken - origin >= duration) return -1;
    lateness[runs++] = started - deadline;
    return deadline = woken + PERIOD - (woken - origin) % PERIOD;
}

int64_t live_time(void) { return ferrule_port_clock(); }

void note_run(void) {
    if (note(ferrule_now(), live_time()) < 0) ferrule_request_stop();
}

static int run_plain_loop(int priority) {
    struct sched_param parameters = {.sched_priority = priority};
    if (priority && (sched_setscheduler(0, SCHED_FIFO, &parameters) || mlockall(MCL_CURRENT | MCL_FUTURE)))
        return 1;
    for (;;) {
        struct timespec time;
        clock_gettime(CLOCK_MONOTONIC, &time);
        int64_t now = time.tv_sec * SECOND + time.tv_nsec, deadline = note(now, now);
        if (deadline < 0) return 0;
        time = (struct timespec){deadline / SECOND, deadline % SECOND};
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
    }
}

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    duration = atoi(argv[1]) * PERIOD;
    lateness = calloc((size_t)(duration / PERIOD) + 1, sizeof *lateness);
    int status = strcmp(argv[2], "c") == 0 ? run_plain_loop(argc > 3 ? atoi(argv[3]) : 0)
                                           : ferrule_run(argc - 2, argv + 2);
    for (size_t run = 0; run < runs; run++) printf("%lld\n", (long long)lateness[run]);
    return status;
}
