/* --preempt: a thread for each priority.

   The thread of the highest makes the scans. Nothing interrupts its tasks, and while they run no other
   could, so it needs no help to keep time. In each scan it reads the inputs, lines up the lower
   priorities that have a task due, and runs its own. */
#include "run.h"

typedef struct {
    ferrule_turn turn;
    ferrule_buffer room, retained_before;
    /* Its tasks' numbers. */
    size_t first, end;
    ferrule_urgency urgency;
    ferrule_stack *stack;
    pthread_t thread;
    /* Changes to wake its thread. */
    _Atomic int calls;
    /* It has tasks that are due and have not started. */
    _Atomic bool is_wanted;
    /* Its thread has set `turn.runner`. */
    _Atomic int is_ready;
} level;

/* A task's part in its level's turn. */
typedef struct {
    bool is_included;
    int64_t due_at, start, end;
} run;

/* The lock of the turns guards what changes here. */
static struct {
    const ferrule_plan *plan;
    ferrule_buffer levels, runs;
    size_t threads;
    /* The latest scan's time, and when the next is due. */
    int64_t time, due;
    /* The latest scan has no row in the trace yet. */
    bool owes_record;
    /* Levels that are lined up or running. */
    size_t busy;
    _Atomic bool should_end;
    level *starting;
    /* Those that the host has blocked. C that a task calls finds them the same in every thread. */
    sigset_t signals;
} tasks;

static level *level_at(size_t rank) { return &ITEMS(level, tasks.levels)[rank]; }
static size_t level_count(void) { return ITEM_COUNT(level, tasks.levels); }
static run *run_at(size_t number) { return &ITEMS(run, tasks.runs)[number]; }
static struct ferrule_task_record *record_at(size_t number) { return tasks.plan->details[number].record; }

static void call(level *callee) {
    callee->calls++;
    ferrule_wake_all(&callee->calls);
}

static bool has_waiting_task(const level *asked, bool only_periodic) {
    for (size_t number = asked->first; number < asked->end; number++)
        if (record_at(number)->is_waiting && (!only_periodic || ferrule_task_interval(number))) return true;
    return false;
}

static void record_scan_if_owed(void) {
    if (tasks.owes_record) ferrule_record_scan(tasks.time);
    tasks.owes_record = false;
}

static void run_included_tasks(void *argument) {
    const level *own = argument;
    int64_t now = ferrule_stopwatch();
    for (size_t number = own->first; number < own->end; number++) {
        run *next = run_at(number);
        if (!next->is_included) continue;
        next->start = now;
        ferrule_configuration.tasks[number].run();
        next->end = now = ferrule_stopwatch();
    }
}

/* From a turn that has begun to its end. */
static void run_level(level *own) {
    for (size_t number = own->first; number < own->end; number++) {
        struct ferrule_task_record *record = record_at(number);
        *run_at(number) = (run){.is_included = record->is_waiting, .due_at = record->due_at};
        record->is_waiting = false;
    }
    own->is_wanted = false;
    bool interrupts = own->turn.frame.below;
    if (interrupts) ferrule_saver_begin_interruption(&own->retained_before);
    ferrule_take_turn(&own->turn, tasks.time, run_included_tasks, own);
    write_outputs_as(own->turn.runner);
    for (size_t number = own->first; number < own->end; number++) {
        const run *ended = run_at(number);
        if (ended->is_included) ferrule_count_run(record_at(number), ended->due_at, ended->start, ended->end);
    }
    int64_t now = read_clock();
    ferrule_scans.overruns += own->turn.rank ? has_waiting_task(own, true) : now > tasks.due;
    int64_t idle = tasks.due > now ? tasks.due - now : 0;
    if (interrupts) {
        ferrule_saver_end_interruption(&own->retained_before, idle);
    } else {
        ferrule_saver_scan(idle);
        ferrule_play_waiting_inputs(tasks.time);
    }
    if (!own->is_wanted) tasks.busy--;
    if (!tasks.busy) record_scan_if_owed();
    ferrule_end_turn(&own->turn);
    if (own->is_wanted) ferrule_queue_turn(&own->turn);
}

static void finish_run(ferrule_runner *runner) {
    ferrule_output_flush();
    ferrule_watchdog_disarm(runner);
    set_phase(runner, IDLE);
}

static void line_up(level *wanted) {
    if (!wanted->turn.is_queued) tasks.busy++;
    ferrule_queue_turn(&wanted->turn);
}

int64_t ferrule_preemptive_scan(ferrule_runner *runner) {
    level *top = level_at(0);
    ferrule_watchdog_arm(runner);
    set_phase(runner, IN_PROGRAM);
    ferrule_lock_turns(runner);
    line_up(top);
    ferrule_begin_turn(&top->turn);
    record_scan_if_owed();
    ferrule_start_scan(runner, top->turn.frame.below);
    tasks.time = ferrule_clock.time;
    tasks.owes_record = true;
    int64_t due = tasks.due = ferrule_release_due_tasks(tasks.plan);
    uint64_t to_wake = 0;
    for (size_t rank = 1; rank < level_count(); rank++) {
        level *lower = level_at(rank);
        if (!has_waiting_task(lower, false)) continue;
        if (!lower->turn.is_queued) to_wake |= (uint64_t)1 << rank;
        line_up(lower);
        /* The wait for its turn counts too: a task that is starved must not go unnoticed. */
        ferrule_watchdog_start(lower->turn.runner);
        lower->is_wanted = true;
    }
    run_level(top);
    ferrule_unlock_turns(runner);
    /* Only now, so that they do not take the processor from this level's tasks. */
    for (size_t rank = 1; rank < level_count(); rank++)
        if (to_wake >> rank & 1) call(level_at(rank));
    finish_run(runner);
    return due;
}

static int32_t serve(void) {
    level *own = tasks.starting;
    ferrule_runner *runner = own->turn.runner = ferrule_become_runner();
    runner->is_essential = true;
    own->is_ready = true;
    ferrule_wake_all(&own->is_ready);
    for (;;) {
        int calls = own->calls;
        bool should_end = tasks.should_end;
        if (own->is_wanted) {
            ferrule_watchdog_arm(runner);
            set_phase(runner, IN_PROGRAM);
            ferrule_lock_turns(runner);
            ferrule_begin_turn(&own->turn);
            run_level(own);
            ferrule_unlock_turns(runner);
            finish_run(runner);
        } else if (should_end) {
            ferrule_retire_runner(runner);
            return 0;
        } else {
            ferrule_wait(&own->calls, calls, FOREVER);
        }
    }
}

static void *start_level(void *argument) {
    level *own = argument;
    prctl(PR_SET_NAME, ferrule_task_name(own->first), 0L, 0L, 0L);
    ferrule_set_urgency(pthread_self(), own->urgency);
    if (own->turn.rank + 1 < level_count()) ferrule_wake_promptly();
    sigprocmask(SIG_SETMASK, &tasks.signals, NULL);
    ferrule_call_on_stack(own->stack, serve);
    return NULL;
}

/* Each level is one real-time priority below the last, for as long as there are any. */
static ferrule_urgency urgency_of(size_t rank) {
    ferrule_urgency urgency = ferrule_own_urgency();
    if (!urgency.priority) return urgency;
    if (urgency.priority == (int)rank)
        ferrule_report("warning: real-time priority %d is too low for %zu priorities of tasks; the lowest "
                       "run without one",
                       urgency.priority, level_count());
    urgency.priority -= (int)rank;
    return urgency.priority > 0 ? urgency : (ferrule_urgency){SCHED_OTHER, 0};
}

size_t ferrule_priority_count(const ferrule_plan *plan) {
    size_t count = ferrule_configuration.task_count;
    return count ? plan->details[count - 1].rank + 1 : 0;
}

bool ferrule_preempt_begin(ferrule_runner *runner) {
    fill_bytes(&tasks, 0, sizeof tasks);
    tasks.plan = ferrule_find_plan();
    sigprocmask(SIG_SETMASK, NULL, &tasks.signals);
    for (size_t number = 0; number < ferrule_configuration.task_count; number++) {
        uintptr_t rank = tasks.plan->details[number].rank;
        if (rank == level_count())
            ferrule_append(&tasks.levels, &(level){.turn.rank = rank, .first = number}, sizeof(level));
        level_at(rank)->end = number + 1;
        ferrule_append(&tasks.runs, &(run){0}, sizeof(run));
    }
    for (size_t rank = 0; rank < level_count(); rank++)
        level_at(rank)->turn.frame.room =
            (uint8_t *)ferrule_reserve(&level_at(rank)->room, ferrule_frame_size());
    for (size_t rank = 0; rank + 1 < level_count(); rank++)
        ferrule_saver_prepare_interruptions(&level_at(rank)->retained_before);
    level_at(0)->turn.runner = runner;
    ferrule_use_turns(true);
    for (size_t rank = 1; rank < level_count(); rank++) {
        level *next = tasks.starting = level_at(rank);
        next->urgency = urgency_of(rank);
        next->stack = ferrule_map_stack(ferrule_configuration.stack);
        if (!ferrule_start_thread(&next->thread, start_level, next, "error", "runs a task")) return false;
        tasks.threads++;
        while (!next->is_ready) ferrule_wait(&next->is_ready, false, FOREVER);
    }
    ferrule_wake_promptly();
    return true;
}

void ferrule_preempt_end(void) {
    tasks.should_end = true;
    for (size_t rank = 1; rank <= tasks.threads; rank++) call(level_at(rank));
    for (size_t rank = 1; rank <= tasks.threads; rank++) pthread_join(level_at(rank)->thread, NULL);
    ferrule_use_turns(false);
    for (size_t rank = 0; rank < level_count(); rank++) {
        if (level_at(rank)->stack) ferrule_unmap_stack(level_at(rank)->stack);
        ferrule_release(&level_at(rank)->room);
        ferrule_release(&level_at(rank)->retained_before);
    }
    ferrule_release(&tasks.levels);
    ferrule_release(&tasks.runs);
}
