/* Catches all that would end the process with its outputs on: signals, and `exit`. */
#include "stopping.h"

static struct {
    /* The process that catches, or 0. A child that it forks has no outputs to switch off. */
    volatile int process;
    /* The signals that were taken before. */
    uint64_t kept_signals;
    bool catches_quick_exit;
    /* When a signal first asked for the scan under way to be the last, or 0. */
    _Atomic int64_t stop_asked;
    char message[60];
} causes;

/* Whether ferrule_catch_stops has been called, and its lock. */
static _Atomic bool is_for_ever;
static _Atomic int setting_up;

static const char *const names[] = {
    [SIGHUP] = "SIGHUP",   [SIGINT] = "SIGINT",       [SIGQUIT] = "SIGQUIT",     [SIGTRAP] = "SIGTRAP",
    [SIGABRT] = "SIGABRT", [SIGUSR1] = "SIGUSR1",     [SIGUSR2] = "SIGUSR2",     [SIGPIPE] = "SIGPIPE",
    [SIGALRM] = "SIGALRM", [SIGTERM] = "SIGTERM",     [SIGSTKFLT] = "SIGSTKFLT", [SIGXCPU] = "SIGXCPU",
    [SIGXFSZ] = "SIGXFSZ", [SIGVTALRM] = "SIGVTALRM", [SIGPROF] = "SIGPROF",     [SIGIO] = "SIGIO",
    [SIGPWR] = "SIGPWR",   [SIGSYS] = "SIGSYS",
};

static bool has_name(int number) { return number < (int)COUNT(names) && names[number]; }

/* The real-time signals follow the named ones. */
static bool would_end_process(int number) {
    return has_name(number) || ferrule_is_crash(number) || number >= (int)COUNT(names);
}

static void describe(int number, const siginfo_t *details, char *message, size_t size) {
    if (number == SIGABRT) snprintf(message, size, "aborted (SIGABRT)");
    else if (has_name(number)) snprintf(message, size, "stopped by %s", names[number]);
    else if (ferrule_is_crash(number)) ferrule_describe_crash(number, details, message, size);
    else snprintf(message, size, "stopped by signal %d", number);
}

static bool is_in_hook(void) {
    const ferrule_runner *runner = ferrule_this_runner();
    return runner && runner->phase == IN_HOOK;
}

/* Signals close together are one request: `timeout` sends two, and a key may be held down. */
static void insist(void) {
    if (!ferrule_is_scanning()) return;
    int64_t now = ferrule_real_time();
    if (!causes.stop_asked) causes.stop_asked = now;
    if (now - causes.stop_asked < SECOND) return;
    const char *message = "a second signal stopped a scan that would not finish";
    if (!is_in_hook() || !ferrule_stop_soon(message, true))
        ferrule_stop_scan(message, ferrule_is_reader_behind());
}

static void react(int number, const siginfo_t *details) {
    if (ferrule_is_crash(number)) {
        char message[120];
        describe(number, details, message, sizeof message);
        ferrule_stop_in_signal("", 0, 0, message);
    }
    if (ferrule_stopper) return;
    /* Past a limit on the size of files, the write fails too, and that is reported. */
    if (ferrule_run_plan && number == SIGXFSZ) return;
    if (ferrule_run_plan &&
        (number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGPIPE)) {
        ferrule_request_stop();
        if (number == SIGINT || number == SIGTERM) insist();
        return;
    }
    if (!*causes.message) describe(number, details, causes.message, sizeof causes.message);
    if (!is_in_hook() || !ferrule_stop_soon(causes.message, false))
        ferrule_stop_in_signal("", 0, 0, causes.message);
}

static void on_signal(int number, siginfo_t *details, void *context) {
    (void)context;
    int error = errno;
    if (causes.process == getpid()) {
        react(number, details);
    } else {
        ferrule_return_signals(0);
        raise(number);
    }
    errno = error;
}

static void on_process_exit(void) {
    if (causes.process == getpid()) ferrule_shut_down_for_exit();
}

static void shut_down(const char *file, uint32_t line, uint32_t column, const char *message) {
    if (causes.process == getpid()) ferrule_shut_down(file, line, column, message);
    ferrule_skips_exit_handlers = true;
    ferrule_port_fault(file, line, column, message);
    _exit(FAULT_STATUS);
}

/* Exit handlers run in reverse, and one of the host's may close what the output hook needs. */
void ferrule_catch_exit_first(void) { atexit(on_process_exit); }

static void start_catching(void) {
    causes.kept_signals = ferrule_taken_signals();
    *causes.message = 0;
    ferrule_open_runners();
    causes.process = getpid();
    ferrule_host.shut_down = shut_down;
    for (int number = 1; number <= LAST_SIGNAL; number++)
        if (would_end_process(number)) ferrule_take_signal(number, on_signal, IF_DEFAULT);
    if (!causes.catches_quick_exit) at_quick_exit(on_process_exit);
    causes.catches_quick_exit = true;
    ferrule_catch_exit_first();
    ferrule_start_supervisor();
}

void ferrule_take_over_from_parent(void) {
    if (!is_for_ever || ferrule_run_plan || causes.process == getpid()) return;
    int thread = ferrule_this_thread();
    ferrule_lock(&setting_up, thread);
    if (causes.process != getpid()) {
        ferrule_forget_runners();
        ferrule_forget_supervisor();
        ferrule_start_supervisor();
        causes.process = getpid();
    }
    ferrule_unlock(&setting_up, thread);
}

void ferrule_begin_catching(void) {
    causes.stop_asked = 0;
    ferrule_allow_outputs();
    int thread = ferrule_this_thread();
    ferrule_lock(&setting_up, thread);
    if (!is_for_ever) start_catching();
    /* A shell starts its background jobs with SIGINT ignored. */
    ferrule_take_signal(SIGINT, on_signal, IF_DEFAULT_OR_IGNORED);
    ferrule_take_signal(SIGTERM, on_signal, IF_DEFAULT_OR_IGNORED);
    ferrule_unlock(&setting_up, thread);
}

void ferrule_end_catching(void) {
    if (is_for_ever) return;
    ferrule_end_supervisor();
    ferrule_host.shut_down = NULL;
    ferrule_return_signals(causes.kept_signals);
    causes.process = 0;
    ferrule_close_runners();
}

static void catch_for_ever(void) {
    int thread = ferrule_this_thread();
    ferrule_lock(&setting_up, thread);
    if (!is_for_ever && !causes.process) start_catching();
    if (!is_for_ever) ferrule_prepare_signal_stacks();
    is_for_ever = true;
    ferrule_unlock(&setting_up, thread);
}

void ferrule_catch_stops(void) {
    if (!is_for_ever) catch_for_ever();
    ferrule_take_over_from_parent();
    ferrule_unblock_crashes();
    ferrule_provide_signal_stack();
}
