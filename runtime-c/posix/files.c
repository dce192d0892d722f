#include "run.h"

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

bool ferrule_read_file(const char *path, ferrule_buffer *bytes) {
    enum { CHUNK = 1 << 16, LARGEST = 1 << 30 };
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    int error = 0;
    for (ssize_t size; !error && (size = read(file, ferrule_reserve(bytes, CHUNK), CHUNK));) {
        if (size > 0) bytes->length += (size_t)size;
        else if (errno != EINTR) error = errno;
        if (bytes->length > LARGEST) error = EFBIG;
    }
    close(file);
    errno = error;
    return !error;
}

bool ferrule_write_all(int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t written = write(file, (const char *)bytes + done, size - done);
        if (written >= 0) done += (size_t)written;
        else if (errno != EINTR) return false;
    }
    return true;
}

bool ferrule_same_file(const char *a, const char *b) {
    if (!a || !b) return false;
    struct statx first, second;
    if (statx(AT_FDCWD, a, 0, STATX_INO, &first) == 0 && statx(AT_FDCWD, b, 0, STATX_INO, &second) == 0)
        return first.stx_ino == second.stx_ino && first.stx_dev_major == second.stx_dev_major &&
               first.stx_dev_minor == second.stx_dev_minor;
    size_t length = c_string_length(a);
    return length == c_string_length(b) && !compare_bytes(a, b, length);
}
