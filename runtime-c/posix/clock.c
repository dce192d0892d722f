#include "posix.h"

static int64_t origin;
static bool has_origin;

int64_t ferrule_real_time(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * SECOND + time.tv_nsec;
}

static int64_t since_origin(void) {
    int64_t now = ferrule_real_time();
    if (!has_origin) {
        origin = now;
        has_origin = true;
    }
    return now - origin;
}

__attribute__((constructor)) static void start_clock(void) { since_origin(); }

void ferrule_restart_clock(void) { has_origin = false; }

WEAK int64_t ferrule_port_clock(void) { return since_origin(); }

void ferrule_sleep(int64_t nanoseconds) {
    struct timespec span = {(long)(nanoseconds / SECOND), (long)(nanoseconds % SECOND)};
    nanosleep(&span, NULL);
}
