/* What happens after any fault. */
#include "runtime.h"

_Noreturn void ferrule_stop(const char *file, uint32_t line, uint32_t column, const char *message) {
    struct ferrule_host *host = &ferrule_host;
#if FERRULE_BARE_METAL
    host->has_faulted = true;
#else
    if (host->shut_down) host->shut_down(file, line, column, message);
#endif
    /* The outputs come first, because writing to a stream can block. */
    clear_outputs();
    if (!host->clearing) {
        host->clearing = true;
        call_output_hook();
    }
    host->clearing = false;
    ferrule_clock.latched = false;
#if !FERRULE_BARE_METAL
    ferrule_flush_output();
#endif
    if (host->fault_handler) host->fault_handler(file, line, column, message);
    ferrule_port_fault(file, line, column, message);
    __builtin_trap();
}
