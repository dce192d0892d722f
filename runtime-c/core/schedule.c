/* Decides which tasks are due. Deadlines are whole intervals after the first scan, so they never
   drift; those that a slow scan has missed are dropped, not made up for. */
#include "runtime.h"

/* The words of a task's state. */
enum { DEADLINE, TRIGGER_WAS_SET, IS_DUE };

#define DEFAULT_INTERVAL (10 * MILLISECOND)

static struct {
    int64_t default_deadline;
    uint64_t overruns;
    bool started;
} scans;

/* If `deadline` has come, moves it to the first one after `now` and returns true. The steps double
   in place of a 64-bit division, which would cost a small controller 700 bytes. */
static bool pass_deadline(int64_t *deadline, int64_t interval, int64_t now) {
    if (!scans.started) *deadline = now;
    if (*deadline > now) return false;
    uint64_t late = (uint64_t)now - (uint64_t)*deadline;
    while (late >= (uint64_t)interval)
        for (uint64_t step = (uint64_t)interval; late >= step; step *= 2) late -= step;
    *deadline = later(now, interval - (int64_t)late);
    return true;
}

int64_t ferrule_run_due_tasks(const ferrule_schedule *schedule) {
    const ferrule_task *end = schedule->tasks + schedule->task_count;
    int64_t now = ferrule_clock.time, next = INT64_MAX;
    bool has_interval = false, has_short_interval = false, has_trigger = false;
    /* Every trigger is sampled before any task runs, so priorities do not decide who sees an edge. */
    for (const ferrule_task *task = schedule->tasks; task != end; task++) {
        int64_t *state = task->state->words, interval = task_interval(task);
        bool due = !task->trigger;
        if (interval > 0) {
            due = pass_deadline(&state[DEADLINE], interval, now);
            if (state[DEADLINE] < next) next = state[DEADLINE];
            has_interval = true;
            has_short_interval |= interval < DEFAULT_INTERVAL;
        }
        if (task->trigger) {
            bool set = task->trigger() != 0;
            if (set) due = !state[TRIGGER_WAS_SET];
            state[TRIGGER_WAS_SET] = set;
            has_trigger = true;
        }
        state[IS_DUE] = due;
    }
    if (!has_interval || (has_trigger && !has_short_interval)) {
        pass_deadline(&scans.default_deadline, DEFAULT_INTERVAL, now);
        if (scans.default_deadline < next) next = scans.default_deadline;
    }
    scans.started = true;
    for (const ferrule_task *task = schedule->tasks; task != end; task++)
        if (task->state->words[IS_DUE]) task->run();
    return next;
}

void ferrule_check_overrun(int64_t due) {
    if (ferrule_now() > due) scans.overruns++;
}

uint64_t ferrule_overruns(void) { return scans.overruns; }

void ferrule_restart_schedule(void) {
    scans.started = false;
    scans.overruns = 0;
}
