/* Runs one task on a thread of the host's, or in its signal handler. */
#include "turns.h"

typedef struct {
    const ferrule_task *task;
    /* The caller's. A handler of the host's may interrupt the task, but not the work around it. */
    sigset_t signals;
    int64_t start, end;
} request;

static void run(void *argument) {
    request *asked = argument;
    asked->start = ferrule_stopwatch();
    sigprocmask(SIG_SETMASK, &asked->signals, NULL);
    asked->task->run();
    ferrule_block_signals(ferrule_poke_signal, NULL);
    asked->end = ferrule_stopwatch();
}

static void take_turn(ferrule_runner *runner, const ferrule_task_details *details, request *asked) {
    int64_t called = ferrule_stopwatch();
    uint8_t room[ferrule_frame_size()];
    ferrule_turn turn = {.runner = runner, .rank = details->rank, .frame.room = room};
    ferrule_phase outer = runner->phase;
    set_phase(runner, IN_PROGRAM);
    ferrule_lock_turns(runner);
    ferrule_use_turns(true);
    ferrule_queue_turn(&turn);
    ferrule_begin_turn(&turn);
    read_inputs_as(runner);
    ferrule_take_turn(&turn, read_clock(), run, asked);
    ferrule_count_run(details->record, called, asked->start, asked->end);
    write_outputs_as(runner);
    ferrule_end_turn(&turn);
    ferrule_unlock_turns(runner);
    set_phase(runner, outer);
}

int ferrule_run_task(size_t number) {
    const ferrule_plan *plan = ferrule_find_plan();
    if (!plan || number >= ferrule_configuration.task_count) return FERRULE_NO_SUCH_TASK;
    if (ferrule_run_plan) return FERRULE_BUSY;
    int error = errno;
    ferrule_catch_stops();
    sigset_t previous;
    ferrule_block_signals(ferrule_poke_signal, &previous);
    request asked = {.task = &ferrule_configuration.tasks[number], .signals = previous};
    sigdelset(&asked.signals, ferrule_poke_signal);

    const ferrule_task_details *details = &plan->details[number];
    ferrule_runner *runner = ferrule_become_runner();
    ferrule_turn *outer = runner->turn;
    bool is_busy = outer ? outer->rank <= details->rank || runner->phase == IN_HOOK : runner->phase != IDLE;
    if (!is_busy) {
        bool has_stepped = outer && ferrule_step_aside(outer);
        take_turn(runner, details, &asked);
        if (has_stepped) ferrule_step_back(outer);
    }
    sigprocmask(SIG_SETMASK, &asked.signals, NULL);
    errno = error;
    return is_busy ? FERRULE_BUSY : 0;
}
