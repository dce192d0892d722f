/* The threads that run tasks: their watchdogs, and how a stop halts them. */
#include "stopping.h"

/* For a runner to answer a poke. One that has not is in the kernel, and parks as it comes out. */
#define ANSWER_LIMIT (100 * MILLISECOND)

int ferrule_poke_signal;
void (*ferrule_yield_turn)(ferrule_runner *runner);

static ferrule_runner runners[MOST_RUNNERS];
static pthread_key_t own_runner;
static volatile bool is_open;

static struct {
    int64_t limit;
    char message[100], reader_message[160];
    /* Those that the host has blocked. */
    sigset_t signals;
} watchdog;

#define EACH_RUNNER(runner) (ferrule_runner *runner = runners; runner != runners + MOST_RUNNERS; runner++)

ferrule_runner *ferrule_this_runner(void) { return is_open ? pthread_getspecific(own_runner) : NULL; }

/* ---- The watchdog ---- */

void ferrule_set_watchdog(int64_t limit) {
    watchdog.limit = limit;
    sigprocmask(SIG_SETMASK, NULL, &watchdog.signals);
    char *end = put_text(watchdog.message, "watchdog: a scan took longer than ");
    end[ferrule_format_duration(end, limit, false)] = 0;
    *put_text(put_text(watchdog.reader_message, watchdog.message), ", and its output is not being read") = 0;
}

void ferrule_watchdog_start(ferrule_runner *runner) {
    if (watchdog.limit && !runner->deadline) runner->deadline = later(ferrule_real_time(), watchdog.limit);
}

void ferrule_watchdog_arm(ferrule_runner *runner) {
    if (!watchdog.limit) return;
    if (runner->timer < 0) runner->timer = ferrule_create_timer(ferrule_poke_signal);
    int64_t now = ferrule_real_time();
    if (!runner->deadline) runner->deadline = later(now, watchdog.limit);
    int64_t left = runner->deadline - now;
    ferrule_set_timer(runner->timer, left > 0 ? left : 1);
}

void ferrule_watchdog_disarm(ferrule_runner *runner) {
    if (!runner->deadline) return;
    runner->deadline = 0;
    ferrule_set_timer(runner->timer, FOREVER);
}

int64_t ferrule_watchdog_deadline(void) {
    int64_t earliest = 0;
    for
        EACH_RUNNER(runner) {
            int64_t deadline = runner->deadline;
            if (deadline && (!earliest || deadline < earliest)) earliest = deadline;
        }
    return earliest;
}

_Noreturn void ferrule_watchdog_fault(void) {
    ferrule_stop_scan(ferrule_is_reader_behind() ? watchdog.reader_message : watchdog.message, false);
}

static void check_watchdog(const ferrule_runner *runner) {
    int64_t deadline = runner->deadline;
    if (!deadline || ferrule_real_time() < deadline) return;
    if (runner->phase == IN_HOOK && ferrule_stop_soon(watchdog.message, true)) return;
    /* A fault handler that jumps out of this signal's would leave all the others blocked. */
    sigprocmask(SIG_SETMASK, &watchdog.signals, NULL);
    ferrule_watchdog_fault();
}

/* ---- Halting ---- */

_Noreturn void ferrule_park(void) {
    ferrule_block_signals(0, NULL);
    ferrule_runner *runner = ferrule_this_runner();
    if (runner) runner->is_parked = true;
    for (;;) pause();
}

static bool is_other(const ferrule_runner *runner) {
    int thread = runner->thread;
    return thread && thread != ferrule_stopper && !runner->is_parked;
}

static bool is_any_other_in(ferrule_phase phase) {
    for
        EACH_RUNNER(runner)
    if (is_other(runner) && runner->phase >= phase) return true;
    return false;
}

static void wait_for_others_in(ferrule_phase phase, int64_t end) {
    while (is_any_other_in(phase) && ferrule_real_time() < end) ferrule_sleep(MILLISECOND / 10);
}

/* A runner that parks by itself holds none of the host's locks, which the output hook may need. */
void ferrule_halt_runners(void) {
    int64_t start = ferrule_real_time();
    wait_for_others_in(IN_PROGRAM, start + PROGRAM_GRACE);
    wait_for_others_in(IN_HOOK, start + HOOK_GRACE);
    for
        EACH_RUNNER(runner)
    if (is_other(runner)) ferrule_signal_thread(runner->thread, ferrule_poke_signal);
    wait_for_others_in(IDLE, ferrule_real_time() + ANSWER_LIMIT);
}

bool ferrule_is_scanning(void) {
    for
        EACH_RUNNER(runner)
    if (runner->thread && runner->phase != IDLE) return true;
    return false;
}

static void on_poke(int number, siginfo_t *details, void *context) {
    (void)number;
    (void)details;
    (void)context;
    int error = errno, stopper = ferrule_stopper;
    ferrule_runner *runner = ferrule_this_runner();
    if (stopper && stopper == ferrule_this_thread()) {
        ferrule_check_step();
    } else if (runner && stopper) {
        ferrule_park();
    } else if (runner) {
        check_watchdog(runner);
        if (runner->turn) ferrule_yield_turn(runner);
    }
    errno = error;
}

/* ---- Coming and going ---- */

ferrule_runner *ferrule_become_runner(void) {
    ferrule_runner *known = ferrule_this_runner();
    if (known) return known;
    int thread = ferrule_this_thread();
    ferrule_unblock_signal(ferrule_poke_signal);
    ferrule_unblock_crashes();
    ferrule_provide_signal_stack();
    for
        EACH_RUNNER(runner) {
            if (!compare_and_set(&runner->thread, 0, thread)) continue;
            runner->timer = -1;
            pthread_setspecific(own_runner, runner);
            return runner;
        }
    ferrule_stop("", 0, 0, "more than 64 threads run tasks");
}

void ferrule_retire_runner(ferrule_runner *runner) {
    pthread_setspecific(own_runner, NULL);
    ferrule_delete_timer(runner->timer);
    runner->deadline = 0;
    runner->phase = IDLE;
    runner->is_essential = runner->is_parked = false;
    runner->turn = NULL;
    runner->thread = 0;
}

static void on_thread_exit(void *record) {
    ferrule_runner *runner = record;
    /* In a forked child, the record is the parent's. */
    if (runner->thread != ferrule_this_thread()) return;
    if (runner->is_essential || runner->phase != IDLE)
        ferrule_stop("", 0, 0, "a thread that runs tasks has ended");
    ferrule_retire_runner(runner);
}

static void enter_phase(ferrule_phase phase) {
    if (phase == IN_HOOK) ferrule_take_over_from_parent();
    set_phase(ferrule_become_runner(), phase);
}

void ferrule_forget_runners(void) {
    pthread_setspecific(own_runner, NULL);
    fill_bytes(runners, 0, sizeof runners);
}

void ferrule_open_runners(void) {
    ferrule_poke_signal = ferrule_take_spare_signal(on_poke);
    if (!ferrule_poke_signal) ferrule_stop("", 0, 0, "the runtime needs SIGURG or a real-time signal");
    if (pthread_key_create(&own_runner, on_thread_exit) != 0)
        ferrule_stop("", 0, 0, "the runtime needs a key for thread-specific data");
    is_open = true;
    ferrule_host.enter_phase = enter_phase;
}

void ferrule_close_runners(void) {
    ferrule_host.enter_phase = NULL;
    for
        EACH_RUNNER(runner)
    if (runner->thread) ferrule_retire_runner(runner);
    is_open = false;
    pthread_key_delete(own_runner);
}
