#include "twin.h"
typedef struct { bool was_on, q; int64_t start, elapsed; } Timer;
enum { IDLE, FILLING, MIXING, DRAINING, TRIPPED };
typedef struct { bool inlet, mixer, outlet; uint32_t batches; int phase; int16_t level; Timer stir, guard; } Station;
static Station stations[24];
static int64_t now;
static uint32_t seed = 1;
static void on_delay(Timer *t, bool in, int64_t preset) {
    if (!in) { t->q = false; t->elapsed = 0; }
    else if (!t->q) {
        if (!t->was_on) t->start = now;
        t->elapsed = now - t->start < preset ? now - t->start : preset;
        t->q = t->elapsed >= preset;
    }
    t->was_on = in;
}
static void run(Station *s, bool start, bool reset) {
    on_delay(&s->stir, s->phase == MIXING, 15000000);
    on_delay(&s->guard, s->phase == FILLING, 45000000);
    switch (s->phase) {
    case IDLE: if (start) s->phase = FILLING; break;
    case FILLING:
        if (!reset) s->level += 5;
        if (s->level >= 100) s->phase = MIXING; else if (s->guard.q) s->phase = TRIPPED;
        break;
    case MIXING: if (s->stir.q) s->phase = DRAINING; break;
    case DRAINING:
        s->level -= 10;
        if (s->level <= 0) { s->level = 0; s->batches++; s->phase = IDLE; }
        break;
    case TRIPPED: if (reset) s->phase = DRAINING; break;
    }
    s->inlet = s->phase == FILLING;
    s->mixer = s->phase == MIXING || (s->phase == DRAINING && s->level > 50);
    s->outlet = s->phase == DRAINING;
}
void scan(void) {
    now += 1000000;
    seed = seed * 1664525 + 1013904223;
    for (int i = 0; i < 24; i++) {
        Station *s = &stations[i];
        run(s, !(seed >> (i + 1) & 7), seed >> 31);
        if (s->inlet || s->mixer) checksum++;
        checksum = checksum * 3 + s->batches + s->outlet;
    }
}
