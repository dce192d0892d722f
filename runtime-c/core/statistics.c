/* Counts and times each task's runs. */
#include "tasks.h"

_Static_assert(sizeof(struct ferrule_task_record) <= FERRULE_RECORD_SIZE, "the compiler reserves less");

#pragma weak ferrule_task_plan

static volatile bool is_measuring;

const ferrule_plan *ferrule_find_plan(void) {
    /* Beside an older object's configuration, a lone PROGRAM's plan may be linked. */
    bool is_ours = &ferrule_task_plan && ferrule_task_plan.task_count == ferrule_configuration.task_count;
    return is_ours ? &ferrule_task_plan : NULL;
}

#if FERRULE_BARE_METAL
int64_t ferrule_stopwatch(void) { return read_clock(); }
#else
int64_t ferrule_stopwatch(void) { return ferrule_real_time(); }
#endif

void ferrule_measure_tasks(void) { is_measuring = true; }

void ferrule_restart_schedule(void) {
    ferrule_scans.started = false;
    ferrule_scans.overruns = 0;
    const ferrule_plan *plan = ferrule_find_plan();
    for (size_t index = 0; plan && index < ferrule_configuration.task_count; index++)
        fill_bytes(plan->details[index].record, 0, sizeof(struct ferrule_task_record));
}

static void publish(struct ferrule_task_record *record, const ferrule_totals *totals) {
    for (int copy = 0; copy < 2; copy++) {
        __atomic_thread_fence(__ATOMIC_RELEASE);
        record->version++;
        __atomic_thread_fence(__ATOMIC_RELEASE);
        record->copies[copy] = *totals;
    }
}

static void add_sample(struct ferrule_sum *sum, int64_t sample, bool is_first) {
    if (is_first || sample < sum->least) sum->least = sample;
    if (sample > sum->greatest) sum->greatest = sample;
    sum->total = later(sum->total, sample > 0 ? sample : 0);
}

void ferrule_count_run(struct ferrule_task_record *record, int64_t due_at, int64_t start, int64_t end) {
    ferrule_totals totals = record->copies[0];
    bool is_first = totals.runs++ == 0;
    add_sample(&totals.run_time, end - start, is_first);
    add_sample(&totals.lateness, ferrule_clock.simulated ? 0 : start - due_at, is_first);
    publish(record, &totals);
}

static void count_missed(struct ferrule_task_record *record, uint64_t periods) {
    ferrule_totals totals = record->copies[0];
    totals.missed += periods;
    publish(record, &totals);
}

int64_t ferrule_release_due_tasks(const ferrule_plan *plan) {
    const ferrule_schedule *schedule = &ferrule_configuration;
    int64_t now = ferrule_clock.time, stopwatch = ferrule_stopwatch();
    bool has_started = ferrule_scans.started, has_interval = false;
    int64_t default_deadline = has_started ? ferrule_scans.default_deadline : now;
    for (size_t index = 0; index < schedule->task_count; index++) {
        const ferrule_task *task = &schedule->tasks[index];
        plan->details[index].record->deadline = has_started ? task->state->deadline : now;
        has_interval |= task_interval(task) > 0;
    }
    int64_t next = mark_due_tasks(schedule);
    for (size_t index = 0; index < schedule->task_count; index++) {
        const ferrule_task *task = &schedule->tasks[index];
        struct ferrule_task_record *record = plan->details[index].record;
        if (!task->state->is_due) continue;
        /* A task that is due in every scan has a period only if no other task sets the pace. */
        int64_t period = task->state->is_triggered ? 0 : task_interval(task);
        int64_t late = period ? now - record->deadline : 0;
        if (!task->trigger && !has_interval && now >= default_deadline) {
            period = DEFAULT_INTERVAL;
            late = now - default_deadline;
        }
        uint64_t missed = period && late >= period ? (uint64_t)late / (uint64_t)period : 0;
        if (record->is_waiting && (period || task->trigger)) missed++;
        if (missed) count_missed(record, missed);
        if (!record->is_waiting) record->due_at = stopwatch - late;
        record->is_waiting = true;
    }
    return next;
}

int64_t ferrule_run_due_tasks(const ferrule_schedule *schedule) {
    const ferrule_plan *plan = is_measuring ? ferrule_find_plan() : NULL;
    if (!plan) return run_due_tasks(schedule);
    int64_t next = ferrule_release_due_tasks(plan), start = ferrule_stopwatch();
    for (size_t index = 0; index < schedule->task_count; index++) {
        struct ferrule_task_record *record = plan->details[index].record;
        record->is_waiting = false;
        /* A fault that the host recovers from may leave is_waiting set, but never is_due out of date. */
        if (!schedule->tasks[index].state->is_due) continue;
        schedule->tasks[index].run();
        int64_t end = ferrule_stopwatch();
        ferrule_count_run(record, record->due_at, start, end);
        start = end;
    }
    return next;
}

static ferrule_times times_of(const struct ferrule_sum *sum, uint64_t runs) {
    return (ferrule_times){sum->least, runs ? (int64_t)((uint64_t)sum->total / runs) : 0, sum->greatest};
}

int ferrule_task_statistics(size_t number, ferrule_statistics *statistics) {
    const ferrule_plan *plan = ferrule_find_plan();
    if (!plan || number >= ferrule_configuration.task_count) return FERRULE_NO_SUCH_TASK;
    const struct ferrule_task_record *record = plan->details[number].record;
    ferrule_totals totals;
    uint32_t version;
    do {
        version = record->version;
        __atomic_thread_fence(__ATOMIC_ACQUIRE);
        totals = record->copies[version & 1];
        __atomic_thread_fence(__ATOMIC_ACQUIRE);
    } while (version != record->version);
    *statistics = (ferrule_statistics){totals.runs, totals.missed, times_of(&totals.run_time, totals.runs),
                                       times_of(&totals.lateness, totals.runs)};
    return 0;
}
