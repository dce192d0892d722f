/* The runtime's own threads, and their priorities. */
#include "posix.h"

/* The default, often 8 MiB, would not fit under the usual limit on locked memory. */
enum { THREAD_STACK = 256 * 1024 };

ferrule_urgency ferrule_own_urgency(void) {
    /* musl has no sched_getscheduler, and glibc's pthread_getschedparam may be out of date. */
    long policy = syscall(SYS_sched_getscheduler, 0L) & ~(long)SCHED_RESET_ON_FORK;
    int priority = 0;
    syscall(SYS_sched_getparam, 0L, &priority);
    return (ferrule_urgency){policy < 0 ? SCHED_OTHER : (int)policy, priority};
}

int ferrule_set_urgency(pthread_t thread, ferrule_urgency urgency) {
    struct sched_param parameters = {.sched_priority = urgency.priority};
    return pthread_setschedparam(thread, urgency.policy, &parameters);
}

void ferrule_wake_promptly(void) {
    prctl(PR_SET_TIMERSLACK, 1L, 0L, 0L, 0L);
    /* The kernel's struct sched_attr. From Linux 6.12 a short slice lets a thread in at once. */
    struct {
        uint32_t size, policy;
        uint64_t flags;
        int32_t nice, priority;
        uint64_t slice, deadline, period;
    } attributes = {0};
    if (syscall(SYS_sched_getattr, 0L, &attributes, sizeof attributes, 0L) != 0) return;
    attributes.slice = MILLISECOND / 10;
    if (attributes.policy == SCHED_OTHER) syscall(SYS_sched_setattr, 0L, &attributes, 0L);
}

bool ferrule_is_last_thread(void) {
    char line[512];
    int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    ssize_t length = read(file, line, sizeof line);
    close(file);
    /* The fields follow the program's name, which is in brackets and may hold any character. */
    ssize_t at = length;
    while (at > 0 && line[at - 1] != ')') at--;
    if (at <= 0 || at + 1 >= length || line[at + 1] != 'Z') return false;
    enum { THREAD_COUNT_FIELD = 18 };
    for (int field = 0; at < length && field < THREAD_COUNT_FIELD; at++) field += line[at] == ' ';
    /* The main thread counts until the process ends. */
    return at + 1 < length && line[at] == '2' && line[at + 1] == ' ';
}

bool ferrule_start_thread(pthread_t *thread, void *(*body)(void *), void *argument, const char *severity,
                          const char *purpose) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK);
    sigset_t previous;
    ferrule_block_signals(0, &previous);
    int error = pthread_create(thread, &attributes, body, argument);
    /* A host's thread-local variables may need more. */
    if (error) error = pthread_create(thread, NULL, body, argument);
    sigprocmask(SIG_SETMASK, &previous, NULL);
    pthread_attr_destroy(&attributes);
    return !error || ferrule_report("%s: cannot start the thread that %s: %s%s", severity, purpose,
                                    strerror(error), ferrule_locks_memory() ? "; " LOCKING_ADVICE : "");
}
