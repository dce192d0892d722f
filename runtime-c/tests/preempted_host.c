/* Checks what the tasks of tests/suite/runtime/preemption.rs see and write. With $THREADS set it runs them
   itself, from a thread each, and otherwise hands over to ferrule_run. */
#define _GNU_SOURCE
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../include/ferrule_rt.h"

enum { FAST, MIDDLE, SLOW, TASKS };
enum { SLOW_RUNS = 4 };

static _Atomic int runs[TASKS], hooks_running, is_done;
static uint32_t reads;

static void require(int condition, const char *what) {
    if (!condition) ferrule_raise_fault(what);
}

/* How many runs of this task have started. */
int32_t runs_of(int32_t task) { return is_done ? INT32_MAX : runs[task]; }

void started(int32_t task) {
    if (++runs[task] <= SLOW_RUNS || task != SLOW) return;
    is_done = 1;
    ferrule_request_stop();
}

uint32_t latest_input(void) { return reads; }

/* Interruptions neither cut a sleep short nor find a lock held for good, and the clock stands still. */
void use_c(int32_t microseconds) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    int64_t before = ferrule_now();
    pthread_mutex_lock(&lock);
    for (volatile int spins = 0; spins < microseconds; spins++) continue;
    pthread_mutex_unlock(&lock);
    require(!microseconds || usleep((useconds_t)microseconds) == 0, "a sleep was interrupted");
    require(ferrule_now() == before, "the clock moved in C");
}

static void read_inputs(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    require(hooks_running++ == 0 && size == sizeof reads, "two hooks at once");
    reads++;
    memcpy(inputs, &reads, size);
    hooks_running--;
}

/* Each task toggles one of the bits 0 to 2 in a run, and counts its runs in a byte. The slow one has bit 3
   set only while it runs. */
static void write_outputs(void *context, const uint8_t *outputs, size_t size) {
    (void)context;
    if (size != 6 || !(outputs[4] | outputs[5])) return;
    require(hooks_running++ == 0, "two hooks at once");
    for (int task = 0; task < TASKS; task++)
        require((outputs[0] >> task & 1) == (outputs[1 + task] & 1), "a write to %Q was undone");
    require(!(outputs[0] & 8), "an output of an unfinished run was written");
    uint16_t word;
    memcpy(&word, outputs + 4, sizeof word);
    require(word == 0x00FF || word == 0x0F0F || word == 0x3333 || word == 0xFF00, "a word in %Q is torn");
    hooks_running--;
}

static void *keep_running(void *task) {
    while (!is_done) {
        require(ferrule_run_task((size_t)task) == 0, "a task was refused");
        usleep((useconds_t)(ferrule_task_interval((size_t)task) / 1000));
    }
    return NULL;
}

int main(int argc, char **argv) {
    ferrule_set_io(read_inputs, write_outputs, NULL);
    if (getenv("THREADS")) {
        pthread_t threads[TASKS];
        for (size_t task = 0; task < TASKS; task++)
            pthread_create(&threads[task], NULL, keep_running, (void *)task);
        for (size_t task = 0; task < TASKS; task++) pthread_join(threads[task], NULL);
    } else {
        require(ferrule_run(argc, argv) == 0, "the run failed");
    }
    for (size_t task = 0; task < TASKS; task++) {
        ferrule_statistics found;
        require(ferrule_task_statistics(task, &found) == 0 && found.runs == (uint64_t)runs[task],
                "runs are miscounted");
        require(found.run_time.least <= found.run_time.mean &&
                    found.run_time.mean <= found.run_time.greatest && found.run_time.greatest > 0 &&
                    found.lateness.least >= 0,
                "times are out of order");
    }
    puts("done");
    return 0;
}
