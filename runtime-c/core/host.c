/* The process image, and the hooks that a host installs. */
#include "runtime.h"

struct ferrule_host ferrule_host;
struct ferrule_clock ferrule_clock;

void ferrule_image_reserve(int32_t area, void *bytes, size_t size) {
    struct ferrule_area *image = &ferrule_host.areas[area];
    image->bytes = bytes;
    if (size > image->size) image->size = size;
}

static uint8_t *area_bytes(int area, size_t *size) {
    if (size) *size = ferrule_host.areas[area].size;
    return ferrule_host.areas[area].bytes;
}

uint8_t *ferrule_inputs(size_t *size) { return area_bytes(FERRULE_AREA_INPUT, size); }
uint8_t *ferrule_outputs(size_t *size) { return area_bytes(FERRULE_AREA_OUTPUT, size); }
uint8_t *ferrule_memory(size_t *size) { return area_bytes(FERRULE_AREA_MEMORY, size); }

void ferrule_set_io(ferrule_input_hook *read_inputs, ferrule_output_hook *write_outputs, void *context) {
    ferrule_host.read_inputs = read_inputs;
    ferrule_host.write_outputs = write_outputs;
    ferrule_host.context = context;
}

void ferrule_set_clock(int64_t (*read_clock)(void)) { ferrule_host.read_clock = read_clock; }

void ferrule_set_fault_handler(ferrule_fault_handler *handler) { ferrule_host.fault_handler = handler; }

void ferrule_request_stop(void) { ferrule_host.stop_requested = true; }
