/* Standard output and standard error. */
#include "posix.h"

static bool in_signal;

bool ferrule_write_all(int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written >= 0) done += (size_t)written;
        else if (errno != EINTR) return false;
    }
    return true;
}

bool ferrule_report(const char *format, ...) {
    char message[2048], line[sizeof message + 128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line, "%.100s: %s\n", program_invocation_short_name, message);
    ferrule_write_all(2, line, c_string_length(line));
    return false;
}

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
