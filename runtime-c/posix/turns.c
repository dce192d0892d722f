/* To interrupt a run, its thread is poked, and waits in the signal's handler.

   That must not happen inside the host's C, which may hold a lock or be asleep. So a thread steps aside
   for each {external} call and each line of PRINT. It then runs on while it is interrupted, and waits
   only as it steps back. */
#include "turns.h"

/* The bits of a turn's state. */
enum {
    /* It may not run Structured Text: it has not begun, or has been interrupted. */
    HELD = 1,
    /* It does not, and will look at HELD before it does. */
    ASIDE = 2
};

WEAK ferrule_call_ended *(*ferrule_call_gate)(size_t count, ...);

static bool has_barrier;
static _Atomic int lock;
/* By rank. Those that have begun are nested in this order too. */
static ferrule_turn *line_up;

void ferrule_lock_turns(const ferrule_runner *runner) { ferrule_lock(&lock, runner->thread); }
void ferrule_unlock_turns(const ferrule_runner *runner) { ferrule_unlock(&lock, runner->thread); }

/* ---- Holding a thread ---- */

bool ferrule_step_aside(ferrule_turn *turn) {
    for (;;) {
        int state = turn->state;
        if (state & ASIDE) return false;
        if (compare_and_set(&turn->state, 0, ASIDE)) return true;
        /* A poke is on its way. It must land here, and not in the C that is about to be called. */
        ferrule_wait(&turn->state, HELD, MILLISECOND);
    }
}

void ferrule_step_back(ferrule_turn *turn) {
    if (compare_and_set(&turn->state, ASIDE, 0)) return;
    /* A stop need not wait for a run that cannot go on. */
    turn->runner->phase = IDLE;
    while (!compare_and_set(&turn->state, ASIDE, 0)) ferrule_wait(&turn->state, ASIDE | HELD, FOREVER);
    set_phase(turn->runner, IN_PROGRAM);
}

static void yield_turn(ferrule_runner *runner) {
    ferrule_turn *turn = runner->turn;
    if (!compare_and_set(&turn->state, HELD, HELD | ASIDE)) return;
    ferrule_wake_all(&turn->state);
    ferrule_step_back(turn);
}

static void hold(ferrule_turn *turn) {
    if (__c11_atomic_fetch_or(&turn->state, HELD, __ATOMIC_SEQ_CST) & ASIDE) return;
    ferrule_signal_thread(turn->runner->thread, ferrule_poke_signal);
    /* An answer can be long in coming, if other programs keep that thread from its processor. */
    if (has_barrier && ferrule_barrier() && !turn->has_lent_view) return;
    while (turn->state == HELD) ferrule_wait(&turn->state, HELD, FOREVER);
}

static void release(ferrule_turn *turn) {
    if (__c11_atomic_fetch_and(&turn->state, ~HELD, __ATOMIC_SEQ_CST) & HELD) ferrule_wake_all(&turn->state);
}

/* ---- The line-up ---- */

void ferrule_queue_turn(ferrule_turn *turn) {
    if (turn->is_queued) return;
    ferrule_turn **link = &line_up;
    while (*link && (*link)->rank <= turn->rank) link = &(*link)->next;
    turn->is_queued = true;
    turn->next = *link;
    turn->state = ASIDE | HELD;
    *link = turn;
    if (line_up == turn) release(turn);
}

static void wait_to_be_first(ferrule_turn *turn) {
    while (line_up != turn) {
        turn->state = ASIDE | HELD;
        ferrule_unlock_turns(turn->runner);
        ferrule_wait(&turn->state, ASIDE | HELD, FOREVER);
        ferrule_lock_turns(turn->runner);
    }
}

void ferrule_begin_turn(ferrule_turn *turn) {
    wait_to_be_first(turn);
    ferrule_turn *below = turn->next;
    while (below && !below->has_begun) below = below->next;
    if (below) hold(below);
    turn->has_begun = true;
    ferrule_frame_enter(&turn->frame, below ? &below->frame : NULL);
}

static void flush_line(ferrule_turn *turn) {
    if (turn->line_length) ferrule_port_write(turn->line, turn->line_length);
    turn->line_length = 0;
}

void ferrule_take_turn(ferrule_turn *turn, int64_t time, void (*body)(void *), void *argument) {
    ferrule_runner *runner = turn->runner;
    ferrule_turn *outer = runner->turn;
    ferrule_frame_begin(&turn->frame, time);
    runner->turn = turn;
    ferrule_unlock_turns(runner);
    ferrule_step_back(turn);
    body(argument);
    ferrule_step_aside(turn);
    flush_line(turn);
    ferrule_lock_turns(runner);
    wait_to_be_first(turn);
    runner->turn = outer;
    ferrule_frame_commit(&turn->frame);
}

void ferrule_end_turn(ferrule_turn *turn) {
    ferrule_frame_leave(&turn->frame);
    ferrule_turn **link = &line_up;
    while (*link != turn) link = &(*link)->next;
    *link = turn->next;
    turn->is_queued = turn->has_begun = turn->has_lent_view = false;
    if (line_up) release(line_up);
}

/* ---- What a run calls ---- */

static ferrule_turn *own_turn(void) {
    const ferrule_runner *runner = ferrule_this_runner();
    return runner ? runner->turn : NULL;
}

static bool read_task_time(int64_t *time) {
    const ferrule_turn *turn = own_turn();
    if (turn) *time = turn->frame.time;
    return turn;
}

static void print(const char *bytes, size_t length) {
    ferrule_turn *turn = own_turn();
    if (!turn) ferrule_port_write(bytes, length);
    while (turn && length) {
        size_t taken = smaller(length, sizeof turn->line - turn->line_length);
        copy_bytes(turn->line + turn->line_length, bytes, taken);
        turn->line_length += taken;
        bytes += taken;
        length -= taken;
        if (turn->line_length < sizeof turn->line && bytes[-1] != '\n') return;
        bool has_stepped = ferrule_step_aside(turn);
        flush_line(turn);
        if (has_stepped) ferrule_step_back(turn);
    }
}

static void call_ended(void) {
    int error = errno;
    ferrule_step_back(own_turn());
    errno = error;
}

static ferrule_call_ended *call_gate(size_t count, ...) {
    /* C that is given a part of the run's view has to be held with it. */
    bool uses_view = false;
    va_list arguments;
    va_start(arguments, count);
    while (count--) uses_view |= is_input_or_output(va_arg(arguments, void *));
    va_end(arguments);
    int error = errno;
    ferrule_turn *turn = own_turn();
    if (turn && uses_view) turn->has_lent_view = true;
    bool has_stepped = turn && !uses_view && ferrule_step_aside(turn);
    errno = error;
    return has_stepped ? call_ended : NULL;
}

void ferrule_use_turns(bool are_used) {
    if (are_used && !ferrule_call_gate) has_barrier = ferrule_prepare_barrier();
    ferrule_yield_turn = yield_turn;
    ferrule_host.read_task_time = are_used ? read_task_time : NULL;
    ferrule_host.print = are_used ? print : NULL;
    ferrule_call_gate = are_used ? call_gate : NULL;
}
