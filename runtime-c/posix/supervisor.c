/* A thread that makes the stop which no other can: when a runner cannot take its watchdog's signal,
   when a request to stop is not met in time, and when the stopper itself is stuck in the kernel. */
#include "stopping.h"

#define ROUND (100 * MILLISECOND)
/* A stalled reader is not blamed for work that has only just begun. */
#define FRESH_WORK (3 * ROUND)

static struct {
    pthread_t thread;
    _Atomic bool is_running, needs_joining;
    /* Changes to wake it. */
    _Atomic int calls;
    _Atomic bool should_end;
    const char *_Atomic fault;
    volatile bool fault_has_place;
    volatile int output, waveform;
    _Atomic int64_t progress;
    /* When it first saw the request to stop, and when it last saw no reader behind. */
    int64_t requested, last_read;
} supervisor = {.output = -1, .waveform = -1};

static void call(void) {
    supervisor.calls++;
    ferrule_wake_all(&supervisor.calls);
}

bool ferrule_stop_soon(const char *message, bool has_place) {
    if (!supervisor.is_running) return false;
    if (supervisor.fault) return true;
    supervisor.fault_has_place = has_place;
    supervisor.fault = message;
    call();
    return true;
}

void ferrule_watch_readers(int output, int waveform) {
    supervisor.output = output;
    supervisor.waveform = waveform;
}

void ferrule_note_progress(bool is_excused) {
    supervisor.progress = is_excused ? FOREVER : ferrule_real_time();
}

static bool is_full(int file) {
    struct pollfd watched = {.fd = file, .events = POLLOUT};
    return file >= 0 && poll(&watched, 1, 0) == 0;
}

bool ferrule_is_reader_behind(void) { return is_full(supervisor.output) || is_full(supervisor.waveform); }

static void check_request(int64_t now, bool has_watchdog) {
    if (!ferrule_run_plan || !ferrule_host.stop_requested) {
        supervisor.requested = 0;
        return;
    }
    if (!supervisor.requested) supervisor.requested = supervisor.last_read = now;
    if (!ferrule_is_reader_behind() && !is_full(2)) supervisor.last_read = now;
    int64_t working = now - supervisor.progress;
    if (now - supervisor.last_read >= READER_LIMIT && working >= FRESH_WORK)
        ferrule_stop_scan("the program was asked to stop, but its output is not being read", true);
    if (!has_watchdog && now - supervisor.requested >= SCAN_LIMIT && working >= SCAN_LIMIT)
        ferrule_stop_scan("the program was asked to stop, but its scan would not finish", false);
}

static void look_around(void) {
    int64_t now = ferrule_real_time();
    if (ferrule_stopper) {
        if (now - SECOND > ferrule_step_deadline()) _exit(FAULT_STATUS);
        return;
    }
    const char *fault = supervisor.fault;
    if (fault && supervisor.fault_has_place) ferrule_stop_scan(fault, false);
    if (fault) ferrule_stop_in_signal("", 0, 0, fault);
    int64_t deadline = ferrule_watchdog_deadline();
    if (deadline && now - ROUND > deadline) ferrule_watchdog_fault();
    check_request(now, deadline != 0);
}

static void *supervise(void *unused) {
    prctl(PR_SET_NAME, "supervisor", 0L, 0L, 0L);
    for (;;) {
        int calls = supervisor.calls;
        if (supervisor.should_end && !supervisor.fault) return unused;
        look_around();
        /* A process ends with its last thread, and this one must not keep it alive. */
        if (!ferrule_run_plan && ferrule_is_last_thread()) return unused;
        ferrule_wait(&supervisor.calls, calls, ROUND);
    }
}

void ferrule_start_supervisor(void) {
    ferrule_join_supervisor();
    supervisor.should_end = false;
    supervisor.requested = supervisor.progress = 0;
    supervisor.is_running = ferrule_start_thread(&supervisor.thread, supervise, NULL, "warning",
                                                 "limits the time that a stop takes");
    supervisor.needs_joining = supervisor.is_running;
    /* Above a real-time scan. Failing that, Linux keeps some time for an ordinary thread, and none for an
     * equal. */
    ferrule_urgency urgency = ferrule_own_urgency();
    if (supervisor.is_running && urgency.priority++ && ferrule_set_urgency(supervisor.thread, urgency) != 0)
        ferrule_set_urgency(supervisor.thread, (ferrule_urgency){SCHED_OTHER, 0});
}

void ferrule_end_supervisor(void) {
    supervisor.is_running = false;
    supervisor.should_end = true;
    call();
}

void ferrule_forget_supervisor(void) { supervisor.is_running = supervisor.needs_joining = false; }

void ferrule_join_supervisor(void) {
    if (!supervisor.needs_joining || supervisor.is_running) return;
    pthread_join(supervisor.thread, NULL);
    supervisor.needs_joining = false;
}
