/* --watchdog: a timer that interrupts a scan which takes too long, even one that would never end. */
#include "run.h"

/* After it fires, the hooks have this long to finish before the program is ended regardless. */
enum { GRACE_SECONDS = 2 };

static struct {
    int64_t limit;
    pthread_t scanner;
    volatile bool armed, fired;
    char message[100];
} watchdog;

static void on_alarm(int number, siginfo_t *details, void *context) {
    (void)details;
    (void)context;
    /* Only by interrupting the scan's own thread can it be kept from writing more outputs. */
    if (pthread_self() != watchdog.scanner) {
        pthread_kill(watchdog.scanner, number);
    } else if (watchdog.armed) {
        const ferrule_schedule *schedule = &ferrule_configuration;
        watchdog.fired = true;
        ferrule_stop_in_signal(schedule->file, (uint32_t)schedule->line, (uint32_t)schedule->column,
                               watchdog.message);
    }
}

void ferrule_watchdog_start(int64_t limit) {
    watchdog.limit = limit;
    if (!limit) return;
    watchdog.scanner = pthread_self();
    char *end = put_text(watchdog.message, "watchdog: a scan took longer than ");
    end[ferrule_format_duration(end, limit, false)] = 0;
    ferrule_take_signal(SIGALRM, on_alarm, ALWAYS);
    sigset_t alarm;
    sigemptyset(&alarm);
    sigaddset(&alarm, SIGALRM);
    pthread_sigmask(SIG_UNBLOCK, &alarm, NULL);
}

void ferrule_watchdog_arm(void) {
    if (!watchdog.limit) return;
    int64_t microseconds = (watchdog.limit - 1) / 1000 + 1, seconds = microseconds / 1000000;
    struct itimerval timer = {
        .it_interval = {GRACE_SECONDS, 0},
        .it_value = {(long)(seconds < INT32_MAX ? seconds : INT32_MAX), (long)(microseconds % 1000000)},
    };
    watchdog.armed = true;
    setitimer(ITIMER_REAL, &timer, NULL);
}

void ferrule_watchdog_disarm(void) {
    if (!watchdog.armed || watchdog.fired) return;
    struct itimerval off = {{0, 0}, {0, 0}};
    setitimer(ITIMER_REAL, &off, NULL);
    watchdog.armed = false;
}
