/* The program's clock, and the two edges of a scan. */
#include "runtime.h"

int64_t ferrule_now(void) {
    if (ferrule_clock.latched || ferrule_clock.simulated) return ferrule_clock.time;
    return ferrule_host.read_clock ? ferrule_host.read_clock() : ferrule_port_clock();
}

void ferrule_begin_scan(void) {
    const struct ferrule_area *inputs = &ferrule_host.areas[FERRULE_AREA_INPUT];
    if (ferrule_host.read_inputs) ferrule_host.read_inputs(ferrule_host.context, inputs->bytes, inputs->size);
    ferrule_clock.latched = false;
    ferrule_clock.time = ferrule_now();
    ferrule_clock.latched = true;
}

void ferrule_end_scan(void) {
    const struct ferrule_area *outputs = &ferrule_host.areas[FERRULE_AREA_OUTPUT];
    if (ferrule_host.write_outputs)
        ferrule_host.write_outputs(ferrule_host.context, outputs->bytes, outputs->size);
    ferrule_clock.latched = false;
}
