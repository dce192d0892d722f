#include "twin.h"
typedef struct { bool was_on, q; int64_t start, elapsed; } Timer;
typedef struct { Timer settle, hold; bool was_high; uint32_t pulses; } Debounce;
static Debounce inputs[128];
static bool levels[128];
static int64_t now;
static uint32_t seed = 1;
static bool has_run_out(Timer *t, int64_t preset) {
    t->elapsed = now - t->start < preset ? now - t->start : preset;
    return t->elapsed >= preset;
}
static bool on_delay(Timer *t, bool in, int64_t preset) {
    if (!in) { t->q = false; t->elapsed = 0; }
    else if (!t->q) { if (!t->was_on) t->start = now; t->q = has_run_out(t, preset); }
    t->was_on = in;
    return t->q;
}
static bool off_delay(Timer *t, bool in, int64_t preset) {
    if (in) { t->q = true; t->elapsed = 0; }
    else if (t->q) { if (t->was_on) t->start = now; t->q = !has_run_out(t, preset); }
    t->was_on = in;
    return t->q;
}
void scan(void) {
    now += 1000000;
    seed = seed * 1664525 + 1013904223;
    levels[seed >> 25] ^= 1;
    for (int i = 0; i < 128; i++) {
        Debounce *d = &inputs[i];
        bool level = off_delay(&d->hold, on_delay(&d->settle, levels[i], 20000000), 50000000);
        if (level && !d->was_high) d->pulses++;
        d->was_high = level;
        checksum += d->pulses;
    }
}
