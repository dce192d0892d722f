/* Decides which tasks are due. Deadlines are whole intervals after the first scan, so they never
   drift; those that a slow scan has missed are dropped, not made up for.

   The code is in a header so that firmware which keeps no statistics does not pay for them. */
#ifndef FERRULE_SCHEDULE_H
#define FERRULE_SCHEDULE_H

#include "runtime.h"

struct ferrule_task_state {
    int64_t deadline;
    bool is_triggered, is_due;
};

#define DEFAULT_INTERVAL (10 * MILLISECOND)

extern struct ferrule_scans {
    int64_t default_deadline;
    uint64_t overruns;
    bool started;
} ferrule_scans;

/* If `deadline` has come by the latched time, moves it to the first one after that and returns true.
   Either way it lowers `earliest` to it. The steps double in place of a 64-bit division, which would
   cost a small controller 700 bytes. */
static inline bool pass_deadline(int64_t *deadline, int64_t *earliest, int64_t interval) {
    int64_t now = ferrule_clock.time, due = ferrule_scans.started ? *deadline : now;
    bool has_come = due <= now;
    if (has_come) {
        uint64_t late = (uint64_t)now - (uint64_t)due;
        while (late >= (uint64_t)interval)
            for (uint64_t step = (uint64_t)interval; late >= step; step *= 2) late -= step;
        *deadline = due = later(now, interval - (int64_t)late);
    }
    if (due < *earliest) *earliest = due;
    return has_come;
}

/* Sets each task's is_due for the latched time, and returns when the next scan is due. */
static inline __attribute__((always_inline)) int64_t mark_due_tasks(const ferrule_schedule *schedule) {
    const ferrule_task *end = schedule->tasks + schedule->task_count;
    int64_t next = INT64_MAX;
    enum { INTERVAL = 1, SHORT_INTERVAL = 2, TRIGGER = 4 };
    unsigned seen = 0;
    /* Every trigger is sampled before any task runs, so priorities do not decide who sees an edge. */
    for (const ferrule_task *task = schedule->tasks; task != end; task++) {
        struct ferrule_task_state *state = task->state;
        int64_t interval = task_interval(task);
        bool due = !task->trigger;
        if (interval > 0) {
            due = pass_deadline(&state->deadline, &next, interval);
            seen |= interval < DEFAULT_INTERVAL ? SHORT_INTERVAL : INTERVAL;
        }
        if (task->trigger) {
            bool set = task->trigger() != 0;
            if (set) due = !state->is_triggered;
            state->is_triggered = set;
            seen |= TRIGGER;
        }
        state->is_due = due;
    }
    /* Without a period, or with a trigger and only long periods, there is a scan at the default one. */
    if (!(seen & SHORT_INTERVAL) && seen != INTERVAL)
        pass_deadline(&ferrule_scans.default_deadline, &next, DEFAULT_INTERVAL);
    ferrule_scans.started = true;
    return next;
}

static inline __attribute__((always_inline)) int64_t run_due_tasks(const ferrule_schedule *schedule) {
    const ferrule_task *end = schedule->tasks + schedule->task_count;
    int64_t next = mark_due_tasks(schedule);
    for (const ferrule_task *task = schedule->tasks; task != end; task++)
        if (task->state->is_due) task->run();
    return next;
}

#endif
