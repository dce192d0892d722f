#include "twin.h"
typedef struct { bool run, tripped, worn, was_pressed, was_running; int16_t starts; } Starter;
static Starter starters[4];
uint32_t inputs;
uint16_t outputs;
static uint32_t seed = 1;
static void put(int bit, bool value) { outputs = (uint16_t)((outputs & ~(1u << bit)) | (unsigned)value << bit); }
static void run(Starter *s, bool start, bool stop, bool overload, bool guard) {
    bool pressed = start & !s->was_pressed;
    s->was_pressed = start;
    s->tripped = (overload & s->run) | (s->tripped & !stop);
    s->run = ((pressed & guard) | s->run) & !((stop & !guard) | s->tripped);
    if (s->worn && stop) s->starts = 0;
    else if (s->run && !s->was_running && s->starts < INT16_MAX) s->starts++;
    s->was_running = s->run;
    s->worn = s->starts >= 5;
}
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    inputs = seed ^ seed >> 15;
    bool stop_all = inputs >> 31;
    for (int k = 0; k < 4; k++) {
        uint32_t bits = inputs >> 8 * k;
        run(&starters[k], bits & 1, (bits >> 1 & 1) | stop_all, bits >> 2 & 1, bits >> 3 & 1);
        put(k, starters[k].run);
        put(k + 4, starters[k].tripped);
        put(k + 8, starters[k].worn);
    }
    if ((outputs & 0x30) == 0x30 || (outputs & 0xC0) == 0xC0) put(15, true);
    else if (stop_all) put(15, false);
    checksum = checksum * 31 + outputs;
}
