/* The steps of a stop. The first thread to come takes them all, and any other is parked.

   No step is trusted to end. Each has a timer, and when that expires, or the step crashes, the signal's
   handler goes on with the next step and never returns. The steps before the report take no lock of the
   runtime's and allocate nothing, since the stop may have interrupted anything. */
#include "stopping.h"

typedef enum { NOT_BEGUN, HALT, OUTPUTS, RETAIN, WAVEFORM, OUTPUT, SUMMARY, HANDLER, REPORT } step;

#pragma weak ferrule_configuration

_Atomic int ferrule_stopper;
const ferrule_stop_plan *volatile ferrule_run_plan;

static struct {
    const char *file, *message;
    uint32_t line, column;
    volatile step step;
    _Atomic int64_t deadline;
    int timer, last_resort;
    /* `exit` has been called, so there is no fault to report. */
    bool is_exit;
    /* It began in ferrule_run, which the fault handler might jump out of. */
    bool began_on_own_stack;
} stop = {.deadline = FOREVER};

static volatile bool is_hurried, are_outputs_off;

void ferrule_allow_outputs(void) { are_outputs_off = false; }

void ferrule_switch_outputs_off(void) {
    clear_outputs();
    if (are_outputs_off) return;
    call_output_hook();
    are_outputs_off = true;
}

int64_t ferrule_step_deadline(void) { return stop.deadline; }

static void allow(int64_t span) {
    stop.deadline = later(ferrule_real_time(), span);
    ferrule_set_timer(stop.timer, span);
    /* Some waits for a disk end for no other signal. */
    ferrule_set_timer(stop.last_resort, later(span, STEP_LIMIT));
}

static int64_t limit_of(step next) {
    /* These two only sleep, and for a time that they limit themselves. */
    if (next == HALT || next == RETAIN) return FOREVER;
    return is_hurried && next != OUTPUTS ? HURRIED_STEP_LIMIT : STEP_LIMIT;
}

static void hurry(void) { is_hurried = ferrule_skips_exit_handlers = true; }

static void take(step next, const ferrule_stop_plan *plan) {
    switch (next) {
    case NOT_BEGUN: break;
    case HALT:
        ferrule_halt_runners();
        if (plan) plan->start_saving();
        break;
    case OUTPUTS: ferrule_switch_outputs_off(); break;
    case RETAIN:
        ferrule_clock.latched = false;
        if (plan && !plan->finish_saving()) hurry();
        break;
    case WAVEFORM:
        if (plan) plan->flush_waveform();
        break;
    case OUTPUT: (plan ? plan->flush_output : ferrule_flush_output)(); break;
    case SUMMARY:
        if (plan) plan->summarize();
        break;
    case HANDLER:
        if (ferrule_host.fault_handler && !stop.is_exit)
            ferrule_host.fault_handler(stop.file, stop.line, stop.column, stop.message);
        break;
    case REPORT:
        if (!stop.is_exit) ferrule_port_fault(stop.file, stop.line, stop.column, stop.message);
    }
}

static void take_remaining_steps(void) {
    while (stop.step != REPORT) {
        stop.deadline = FOREVER;
        stop.step++;
        allow(limit_of(stop.step));
        take(stop.step, ferrule_run_plan);
    }
}

static _Noreturn void give_up_step(void) {
    hurry();
    take_remaining_steps();
    _exit(FAULT_STATUS);
}

/* Returns false if the caller is the stopper already. */
static bool begin(const char *file, uint32_t line, uint32_t column, const char *message) {
    int thread = ferrule_this_thread();
    if (ferrule_stopper == thread) return false;
    /* Until the timers are there, a second cause must not come on top of this one. */
    sigset_t previous;
    ferrule_block_signals(0, &previous);
    if (!compare_and_set(&ferrule_stopper, 0, thread)) ferrule_park();
    stop.file = file;
    stop.line = line;
    stop.column = column;
    stop.message = message;
    stop.began_on_own_stack = ferrule_is_on_own_stack();
    stop.timer = ferrule_create_timer(ferrule_poke_signal);
    stop.last_resort = ferrule_create_timer(SIGKILL);
    sigdelset(&previous, ferrule_poke_signal);
    sigprocmask(SIG_SETMASK, &previous, NULL);
    return true;
}

/* If the fault handler has jumped out of ferrule_run, what happens next is the host's business. */
static bool stand_down_if_left(void) {
    const ferrule_stop_plan *plan = ferrule_run_plan;
    if (stop.step != HANDLER || !plan || !stop.began_on_own_stack || ferrule_is_on_own_stack()) return false;
    ferrule_delete_timer(stop.timer);
    ferrule_delete_timer(stop.last_resort);
    stop.deadline = FOREVER;
    stop.step = NOT_BEGUN;
    is_hurried = ferrule_skips_exit_handlers = false;
    plan->abandon();
    ferrule_stopper = 0;
    return true;
}

_Noreturn void ferrule_shut_down(const char *file, uint32_t line, uint32_t column, const char *message) {
    if (!begin(file, line, column, message)) {
        if (stand_down_if_left()) ferrule_stop(file, line, column, message);
        give_up_step();
    }
    take_remaining_steps();
    _exit(FAULT_STATUS);
}

void ferrule_shut_down_for_exit(void) {
    /* A hook or the handler that calls `exit` has ended its step. */
    begin("", 0, 0, "");
    stop.is_exit = true;
    take_remaining_steps();
}

_Noreturn void ferrule_stop_scan(const char *message, bool has_stalled) {
    const ferrule_schedule *schedule = &ferrule_configuration;
    if (has_stalled) hurry();
    ferrule_stop_in_signal(schedule->file, (uint32_t)schedule->line, (uint32_t)schedule->column, message);
}

void ferrule_join_stop(void) {
    if (ferrule_stopper != ferrule_this_thread()) ferrule_park();
    if (!stand_down_if_left()) give_up_step();
}

void ferrule_check_step(void) {
    if (ferrule_real_time() >= stop.deadline && !stand_down_if_left()) give_up_step();
}
