/* Standard output and standard error. */
#include "posix.h"

static bool in_signal;

WEAK void ferrule_port_write(const char *bytes, size_t length) { fwrite(bytes, 1, length, stdout); }

void ferrule_flush_output(void) { fflush(stdout); }

WEAK void ferrule_port_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    if (line) fprintf(stderr, "%s:%u:%u: fault: %s\n", file, line, column, message);
    else fprintf(stderr, "%s: fault: %s\n", program_invocation_short_name, message);
    fflush(stderr);
    /* Exit handlers are not safe to run on top of whatever the signal interrupted. */
    if (in_signal) _exit(FAULT_STATUS);
    exit(FAULT_STATUS);
}

_Noreturn void ferrule_stop_in_signal(const char *file, uint32_t line, uint32_t column, const char *message) {
    /* A second signal: the first one's hooks have crashed or hung. */
    if (in_signal) ferrule_port_fault(file, line, column, message);
    in_signal = true;
    ferrule_stop(file, line, column, message);
}

_Noreturn void ferrule_assertion_failed(const char *file, uint32_t line, uint32_t column, const char *message,
                                        size_t length) {
    fflush(stdout);
    fprintf(stderr, "%s:%u:%u: ", file, line, column);
    fwrite(message, 1, length, stderr);
    fputc('\n', stderr);
    exit(1);
}
