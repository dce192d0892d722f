/* The default clock. It uses no interrupt, and never guesses: with nothing to tell the time by, it
   faults rather than let timers run wrong. */
#include "bare.h"

/* Weak references, which show what the firmware was linked with: picolibc's or newlib's
   semihosting, and CMSIS. The first two are those libraries' inner functions: firmware often has
   stubs of the outer ones, and without a debugger a semihosting call is a HardFault. */
extern const char sys_semihost WEAK, _swiwrite WEAK;
extern const uint32_t SystemCoreClock WEAK;

/* Reporting faults takes 500 bytes, which a program that can have no other should not pay. */
#pragma weak ferrule_stop

enum { SEMIHOST_ELAPSED = 0x30, SEMIHOST_TICK_FREQUENCY = 0x31 };
enum { SYSTICK_ENABLE = 1, SYSTICK_CORE_CLOCK = 4, SYSTICK_LONGEST = 0xFFFFFF };

#define SYSTICK ((volatile struct { uint32_t control, reload, count; } *)0xE000E010)

static struct {
    /* The time was `base` nanoseconds when the counter stood at `origin`, and `now` at the last reading. */
    int64_t base, now;
    uint64_t counter, origin;
    uint32_t frequency;
} state;

static uint32_t semihost(uint32_t operation, void *argument) {
    register uint32_t r0 __asm__("r0") = operation;
    register void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

/* ticks * 10^9 / frequency, by shifting and adding, which needs no library code. */
static uint32_t nanoseconds(uint32_t ticks, uint32_t frequency) {
    uint32_t quotient = 0, remainder = 0;
    for (uint32_t bit = 1u << 29; bit; bit >>= 1) {
        quotient *= 2;
        remainder = 2 * remainder + ((uint32_t)SECOND & bit ? ticks : 0);
        for (; remainder >= frequency; remainder -= frequency) quotient++;
    }
    return quotient;
}

/* Brings the counter up to date, and returns its frequency, or 0 if there is none. */
static uint32_t read_counter(void) {
    if ((&sys_semihost || &_swiwrite) && semihost(SEMIHOST_ELAPSED, &state.counter) == 0)
        return semihost(SEMIHOST_TICK_FREQUENCY, NULL);
    if (!&SystemCoreClock) return 0;
    if (!(SYSTICK->control & SYSTICK_ENABLE)) {
        SYSTICK->reload = SYSTICK_LONGEST;
        SYSTICK->count = 0;
        SYSTICK->control = SYSTICK_ENABLE | SYSTICK_CORE_CLOCK;
    }
    /* The firmware may have started it. A shorter period wraps too often to be polled, and the
       reference clock has a frequency that only the vendor knows. */
    if (SYSTICK->reload != SYSTICK_LONGEST || !(SYSTICK->control & SYSTICK_CORE_CLOCK)) return 0;
    /* It counts down, so its negation is the low bits of ours. */
    state.counter += (0 - SYSTICK->count - (uint32_t)state.counter) & SYSTICK_LONGEST;
    return SystemCoreClock;
}

WEAK int64_t ferrule_port_clock(void) {
    uint32_t frequency = read_counter();
    /* There must be a frequency, and three times it must fit in 32 bits. */
    if (frequency - 1 >= 1u << 30) {
        if (&ferrule_stop) ferrule_stop("", 0, 0, "define ferrule_port_clock");
        __builtin_trap();
    }
    /* At the first reading, and when the firmware changes the core's speed, the count starts anew. */
    if (frequency != state.frequency) {
        state.frequency = frequency;
        state.origin = state.counter;
        state.base = state.now;
    }
    uint64_t ticks = state.counter - state.origin;
    for (; ticks >= frequency; ticks -= frequency) state.base += SECOND;
    state.origin = state.counter - ticks;
    return state.now = state.base + nanoseconds((uint32_t)ticks, frequency);
}
