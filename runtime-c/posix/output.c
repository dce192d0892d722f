/* The standard output of a program that scans: PRINT and the trace. */
#include "run.h"

/* Null unless --realtime. */
static ferrule_stream *stream;

static void print_to_stream(const char *bytes, size_t length) {
    if (length) ferrule_stream_put(stream, bytes, length, bytes[length - 1] == '\n');
}

/* Otherwise the first PRINT would allocate the buffer, in the middle of a scan. */
static void allocate_buffer(void) {
    if (__fbufsize(stdout)) return;
    bool by_line = __flbf(stdout) || isatty(1);
    setvbuf(stdout, NULL, _IOFBF, 0);
    if (by_line) setvbuf(stdout, NULL, _IOLBF, 0);
}

bool ferrule_output_open(bool never_waits, size_t longest_row) {
    allocate_buffer();
    stream = NULL;
    if (!never_waits) return true;
    fflush(stdout);
    stream = ferrule_open_stream(1, 4 * longest_row, 0);
    if (stream) ferrule_host.write_output = print_to_stream;
    return stream;
}

void ferrule_output_row(ferrule_cursor row) {
    if (stream) ferrule_stream_put(stream, row.at, row.left, true);
    else fwrite(row.at, 1, row.left, stdout);
}

void ferrule_output_flush(void) {
    if (!stream) fflush(stdout);
}

void ferrule_output_drain(int64_t deadline) {
    ferrule_host.write_output = NULL;
    if (stream) ferrule_end_stream(stream, deadline);
}

void ferrule_output_report_losses(void) {
    unsigned long long lost = stream ? ferrule_stream_losses(stream) : 0;
    if (lost)
        ferrule_report("warning: %llu line%s of the standard output dropped: the reader was too slow", lost,
                       plural(lost));
}

static bool has_reader_left(void) {
    struct pollfd output = {.fd = 1};
    return poll(&output, 1, 0) == 1 && output.revents & (POLLERR | POLLHUP);
}

bool ferrule_output_close(void) {
    int error = 0;
    bool has_ended = !stream || ferrule_close_stream(stream, &error);
    stream = NULL;
    ferrule_host.write_output = NULL;
    /* A writer that is stuck may hold the lock of stdout. */
    if (has_ended && (fflush(stdout) != 0 || ferror(stdout))) error = errno == EPIPE ? EPIPE : EIO;
    /* A reader that has seen enough, such as `head`, is no failure. */
    return !error || error == EPIPE || has_reader_left() ||
           ferrule_report("error: cannot write all of the standard output");
}
