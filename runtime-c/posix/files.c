#include "run.h"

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

bool ferrule_same_file(const char *a, const char *b) {
    if (!a || !b) return false;
    struct stat64 first, second;
    if (ferrule_file_status(a, &first) && ferrule_file_status(b, &second))
        return first.st_ino == second.st_ino && first.st_dev == second.st_dev;
    size_t length = c_string_length(a);
    return length == c_string_length(b) && !compare_bytes(a, b, length);
}
