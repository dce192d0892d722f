/* The program's clock, and the two edges of a scan. */
#include "runtime.h"

int64_t ferrule_now(void) {
#if !FERRULE_BARE_METAL
    int64_t time;
    if (ferrule_host.read_task_time && ferrule_host.read_task_time(&time)) return time;
#endif
    if (ferrule_clock.latched || ferrule_clock.simulated) return ferrule_clock.time;
    return read_clock();
}

static void announce(ferrule_phase phase) {
#if FERRULE_BARE_METAL
    (void)phase;
#else
    if (ferrule_host.enter_phase) ferrule_host.enter_phase(phase);
#endif
}

void ferrule_begin_scan(void) {
    announce(IN_HOOK);
    call_input_hook();
    announce(IN_PROGRAM);
    latch_clock();
}

void ferrule_end_scan(void) {
    announce(IN_HOOK);
    call_output_hook();
    announce(IDLE);
    ferrule_clock.latched = false;
}
