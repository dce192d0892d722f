/* The board's side: a clock, the pins and the main loop. On real hardware the clock is a timer's
   count and the hooks use GPIO registers; here they are simulated, and report by semihosting. */
#include <stdio.h>

#include "ferrule_rt.h"

enum { MILLISECOND = 1000000 };

static uint32_t milliseconds;

int64_t ferrule_port_clock(void) { return (int64_t)milliseconds * MILLISECOND; }

static void read_pins(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    if (size > 0) inputs[0] = milliseconds >= 100;
}

static void write_pins(void *context, const uint8_t *outputs, size_t size) {
    uint8_t *lamp = context;
    if (size > 0 && (outputs[0] & 1) != *lamp) {
        *lamp = outputs[0] & 1;
        printf("%4u ms: lamp %s\n", (unsigned)milliseconds, *lamp ? "on" : "off");
    }
}

int main(void) {
    static uint8_t lamp;
    ferrule_set_io(read_pins, write_pins, &lamp);
    while (milliseconds < 3000) {
        int64_t next_scan = ferrule_scan();
        while (ferrule_port_clock() < next_scan) milliseconds++;
    }
    return 0;
}
