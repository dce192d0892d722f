/* What happens after any fault. */
#include "runtime.h"

_Noreturn void ferrule_stop(const char *file, uint32_t line, uint32_t column, const char *message) {
    struct ferrule_host *host = &ferrule_host;
    /* The outputs come first, because writing to a stream or a disk can block. */
    const struct ferrule_area *outputs = &host->areas[FERRULE_AREA_OUTPUT];
    if (outputs->size) fill_bytes(outputs->bytes, 0, outputs->size);
    if (host->write_outputs && !host->clearing) {
        host->clearing = true;
        host->write_outputs(host->context, outputs->bytes, outputs->size);
    }
    host->clearing = false;
    ferrule_clock.latched = false;

    void (*after_fault)(void) = host->after_fault;
    host->after_fault = NULL;
    if (after_fault) after_fault();
#if !FERRULE_BARE_METAL
    ferrule_flush_output();
#endif
    if (host->fault_handler) host->fault_handler(file, line, column, message);
    ferrule_port_fault(file, line, column, message);
    __builtin_trap();
}
