/* The default clock. It uses no interrupt, and never guesses: with nothing to tell the time by, it
   faults rather than let timers run wrong. */
#include "bare.h"

/* Weak references, which show what the firmware was linked with: picolibc's or newlib's
   semihosting, and CMSIS. */
extern const char sys_semihost WEAK, initialise_monitor_handles WEAK;
extern const uint32_t SystemCoreClock WEAK;

enum { SEMIHOST_ELAPSED = 0x30, SEMIHOST_TICK_FREQUENCY = 0x31 };
enum { SYSTICK_ENABLE = 1, SYSTICK_CORE_CLOCK = 4, SYSTICK_LONGEST = 0xFFFFFF };

#define SYSTICK ((volatile struct { uint32_t control, reload, count; } *)0xE000E010)

static struct {
    int64_t time;
    /* What the last division left, so that rounding does not add up. */
    uint32_t remainder;
    uint64_t last_ticks;
    bool started;
} state;

static int32_t semihost(int32_t operation, void *argument) {
    register int32_t r0 __asm__("r0") = operation;
    register void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

/* Adds ticks * 10^9 / frequency by shifting and adding, which needs no library code. */
static void add_ticks(uint64_t ticks, uint32_t frequency) {
    uint64_t whole = 0;
    uint32_t part = 0;
    /* First the length of one tick: whole + part / frequency. */
    for (int bit = 29; bit >= 0; bit--) {
        whole <<= 1;
        part = part << 1 | ((uint32_t)SECOND >> bit & 1);
        if (part >= frequency) part -= frequency, whole++;
    }
    for (; ticks; ticks >>= 1) {
        if (ticks & 1) {
            state.time += (int64_t)whole;
            state.remainder += part;
            if (state.remainder >= frequency) state.remainder -= frequency, state.time++;
        }
        whole <<= 1;
        part <<= 1;
        if (part >= frequency) part -= frequency, whole++;
    }
}

WEAK int64_t ferrule_port_clock(void) {
    uint64_t ticks = 0, elapsed = 0;
    int32_t frequency = 0;
    if ((&sys_semihost || &initialise_monitor_handles) && semihost(SEMIHOST_ELAPSED, &ticks) == 0) {
        frequency = semihost(SEMIHOST_TICK_FREQUENCY, NULL);
        elapsed = ticks - state.last_ticks;
    } else if (&SystemCoreClock) {
        if (!(SYSTICK->control & SYSTICK_ENABLE)) {
            SYSTICK->reload = SYSTICK_LONGEST;
            SYSTICK->count = 0;
            SYSTICK->control = SYSTICK_ENABLE | SYSTICK_CORE_CLOCK;
        }
        /* With a shorter period it is the firmware's, and wraps too often to be polled. */
        if (SYSTICK->reload == SYSTICK_LONGEST) frequency = (int32_t)SystemCoreClock;
        ticks = SYSTICK->count;
        elapsed = (state.last_ticks - ticks) & SYSTICK_LONGEST;
    }
    if (frequency <= 0) ferrule_stop("", 0, 0, "no clock: define ferrule_port_clock");
    if (state.started) add_ticks(elapsed, (uint32_t)frequency);
    state.started = true;
    state.last_ticks = ticks;
    return state.time;
}
