/* Standard output and standard error. */
#include "posix.h"

enum { LONGEST_PATH = 4096 };

volatile bool ferrule_skips_exit_handlers;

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

WEAK void ferrule_port_write(const char *bytes, size_t length) {
    if (ferrule_host.write_output) ferrule_host.write_output(bytes, length);
    else fwrite(bytes, 1, length, stdout);
}

void ferrule_flush_output(void) { fflush(stdout); }

WEAK void ferrule_port_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    /* A thread that will never go on may hold the stream's lock. */
    if (ftrylockfile(stderr) == 0) {
        fflush(stderr);
        funlockfile(stderr);
    }
    char text[LONGEST_PATH + MESSAGE_SIZE + 100];
    const char *name = line ? file : program_invocation_short_name;
    char place[24] = "";
    if (line) snprintf(place, sizeof place, ":%u:%u", line, column);
    snprintf(text, sizeof text, "%.*s%s: fault: %.*s\n", LONGEST_PATH, name, place,
             MESSAGE_SIZE + FERRULE_FORMAT_SIZE, message);
    ferrule_write_all(2, text, c_string_length(text));
    if (ferrule_skips_exit_handlers) _exit(FAULT_STATUS);
    exit(FAULT_STATUS);
}

_Noreturn void ferrule_stop_in_signal(const char *file, uint32_t line, uint32_t column, const char *message) {
    /* A second signal: the first one's hooks have crashed. */
    if (ferrule_skips_exit_handlers && !ferrule_host.shut_down)
        ferrule_port_fault(file, line, column, message);
    ferrule_skips_exit_handlers = true;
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
