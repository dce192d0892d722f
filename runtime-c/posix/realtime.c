/* --realtime: SCHED_FIFO, and memory that is never paged out. */
#include "run.h"

static struct {
    ferrule_urgency before;
    bool has_priority, has_locked;
} realtime;

static bool ask_for_priority(int priority) {
    realtime.before = ferrule_own_urgency();
    int error = ferrule_set_urgency(pthread_self(), (ferrule_urgency){SCHED_FIFO, priority});
    realtime.has_priority = !error;
    return !error ||
           ferrule_report(
               "error: --realtime: SCHED_FIFO at priority %d was refused: %s. Grant CAP_SYS_NICE, or "
               "raise the rtprio limit, `ulimit -r %d` (LimitRTPRIO=%d in a systemd unit); "
               "in a container, its control group needs real-time runtime too",
               priority, strerror(error), priority + (priority < HIGHEST_PRIORITY),
               priority + (priority < HIGHEST_PRIORITY));
}

static bool ask_for_memory(void) {
    bool was_locked = ferrule_locks_memory(), is_locked = mlockall(MCL_CURRENT | MCL_FUTURE) == 0;
    realtime.has_locked = is_locked && !was_locked;
    return is_locked || was_locked ||
           ferrule_report("error: --realtime: locked memory was refused: %s; " LOCKING_ADVICE,
                          strerror(errno));
}

bool ferrule_realtime_begin(int priority) {
    /* Both are tried, so that one run tells all that is missing. */
    bool has_memory = ask_for_memory(), has_priority = ask_for_priority(priority);
    return has_memory && has_priority;
}

void ferrule_realtime_end(void) {
    if (realtime.has_priority) ferrule_set_urgency(pthread_self(), realtime.before);
    if (realtime.has_locked) munlockall();
    realtime.has_priority = realtime.has_locked = false;
}
