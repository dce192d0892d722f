/* Interrupts a scan that takes too long, even one that would never end: by the timer of --watchdog,
   or because the user insists. */
#include "run.h"

/* After it fires, the hooks have this long to finish before the program is ended regardless. */
enum { GRACE_SECONDS = 2 };

static struct {
    int64_t limit;
    pthread_t scanner;
    volatile bool in_scan, fired;
    /* When a signal first asked for the scan under way to be the last, or 0. */
    int64_t stop_asked;
    char message[100];
} watchdog;

/* Only by interrupting the scan's own thread can it be kept from writing more outputs. */
static void interrupt_scan(int number, const char *message) {
    if (pthread_self() != watchdog.scanner) {
        pthread_kill(watchdog.scanner, number);
    } else if (watchdog.in_scan) {
        const ferrule_schedule *schedule = &ferrule_configuration;
        watchdog.fired = true;
        ferrule_stop_in_signal(schedule->file, (uint32_t)schedule->line, (uint32_t)schedule->column, message);
    }
}

static void on_alarm(int number, siginfo_t *details, void *context) {
    (void)details;
    (void)context;
    interrupt_scan(number, watchdog.message);
}

/* Signals close together are one request: `timeout` sends two, and a key may be held down. */
void ferrule_watchdog_stop_signal(int number) {
    if (!watchdog.in_scan) return;
    int64_t now = ferrule_real_time();
    if (!watchdog.stop_asked) watchdog.stop_asked = now;
    if (now - watchdog.stop_asked >= SECOND)
        interrupt_scan(number, "a second signal stopped a scan that would not finish");
}

void ferrule_watchdog_start(int64_t limit) {
    watchdog.limit = limit;
    watchdog.scanner = pthread_self();
    watchdog.stop_asked = 0;
    if (!limit) return;
    char *end = put_text(watchdog.message, "watchdog: a scan took longer than ");
    end[ferrule_format_duration(end, limit, false)] = 0;
    ferrule_take_signal(SIGALRM, on_alarm, ALWAYS);
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    pthread_sigmask(SIG_UNBLOCK, &alarm, NULL);
}

void ferrule_watchdog_arm(void) {
    watchdog.in_scan = true;
    if (!watchdog.limit) return;
    int64_t microseconds = (watchdog.limit - 1) / 1000 + 1, seconds = microseconds / 1000000;
    struct itimerval timer = {
        .it_interval = {GRACE_SECONDS, 0},
        .it_value = {(long)(seconds < INT32_MAX ? seconds : INT32_MAX), (long)(microseconds % 1000000)},
    };
    setitimer(ITIMER_REAL, &timer, NULL);
}

void ferrule_watchdog_disarm(void) {
    if (!watchdog.in_scan || watchdog.fired) return;
    struct itimerval off = {{0, 0}, {0, 0}};
    if (watchdog.limit) setitimer(ITIMER_REAL, &off, NULL);
    watchdog.in_scan = false;
}
