/* Output under --realtime. The scan puts records in a ring, and a thread of lower priority writes them.
   A record that does not fit is dropped whole, and counted. */
#include "run.h"

/* The writer looks this often, so that a scan makes no system call to wake it. */
#define WRITER_ROUND (10 * MILLISECOND)

/* A pipe takes this much all at once or not at all, so a reader never gets half a line. */
enum { CHUNK = 4096, SMALLEST_RING = 256 * 1024 };

struct ferrule_stream {
    int file;
    /* What each record starts with, or 0 if each line is one. */
    char mark;
    ferrule_buffer ring;
    size_t capacity;
    /* Counts of bytes, which wrap: those written, those of whole records, and those put. */
    _Atomic size_t written, complete;
    size_t put;
    bool is_dropping;
    _Atomic uint64_t dropped;
    _Atomic int lock, should_end, has_ended, error;
    pthread_t thread;
};

static char *byte_at(const ferrule_stream *stream, size_t position) {
    return &stream->ring.bytes[position & (stream->capacity - 1)];
}

static void write_chunk(ferrule_stream *stream) {
    char chunk[CHUNK];
    size_t start = stream->written, length = smaller(stream->complete - start, CHUNK), lines = 0;
    for (size_t at = 0; at < length; at++)
        if ((chunk[at] = *byte_at(stream, start + at)) == '\n') lines = at + 1;
    ssize_t taken = write(stream->file, chunk, lines ? lines : length);
    if (taken >= 0) stream->written += (size_t)taken;
    else if (errno == EWOULDBLOCK) ferrule_sleep(WRITER_ROUND);
    else if (errno != EINTR) stream->error = errno, stream->written += length;
}

static void *keep_writing(void *argument) {
    ferrule_stream *stream = argument;
    prctl(PR_SET_NAME, "writer", 0L, 0L, 0L);
    ferrule_set_urgency(pthread_self(), (ferrule_urgency){SCHED_OTHER, 0});
    /* A reader that goes away asks for a stop. */
    ferrule_unblock_signal(SIGPIPE);
    for (bool is_last = false; !is_last;) {
        ferrule_wait(&stream->should_end, false, WRITER_ROUND);
        is_last = stream->should_end;
        while (stream->written != stream->complete) write_chunk(stream);
        /* What the host has printed. */
        if (stream->file == 1 && !is_last) fflush(stdout);
    }
    stream->has_ended = true;
    ferrule_wake_all(&stream->has_ended);
    return NULL;
}

ferrule_stream *ferrule_open_stream(int file, size_t capacity, char mark) {
    ferrule_buffer memory = {0};
    ferrule_stream *stream = (ferrule_stream *)(void *)ferrule_reserve(&memory, sizeof *stream);
    *stream = (ferrule_stream){.file = file, .mark = mark, .capacity = SMALLEST_RING};
    while (stream->capacity < smaller(capacity, SIZE_MAX / 4)) stream->capacity *= 2;
    ferrule_reserve(&stream->ring, stream->capacity);
    if (ferrule_start_thread(&stream->thread, keep_writing, stream, "error", "writes output")) return stream;
    ferrule_release(&stream->ring);
    free(stream);
    return NULL;
}

bool ferrule_stream_put(ferrule_stream *stream, const char *bytes, size_t size, bool ends_record) {
    int thread = ferrule_this_thread();
    ferrule_lock(&stream->lock, thread);
    if (size > stream->capacity - (stream->put - stream->written)) stream->is_dropping = true;
    bool fits = !stream->is_dropping;
    if (fits) {
        size_t first = smaller(size, stream->capacity - (stream->put & (stream->capacity - 1)));
        copy_bytes(byte_at(stream, stream->put), bytes, first);
        copy_bytes(stream->ring.bytes, bytes + first, size - first);
    }
    stream->put = fits ? stream->put + size : stream->complete;
    if (ends_record) {
        stream->dropped += !fits;
        stream->is_dropping = false;
        stream->complete = stream->put;
    }
    ferrule_unlock(&stream->lock, thread);
    return fits;
}

void ferrule_end_stream(ferrule_stream *stream, int64_t deadline) {
    stream->should_end = true;
    ferrule_wake_all(&stream->should_end);
    for (int64_t now; !stream->has_ended && (now = ferrule_real_time()) < deadline;)
        ferrule_wait(&stream->has_ended, false, deadline - now);
}

uint64_t ferrule_stream_losses(const ferrule_stream *stream) {
    uint64_t lost = stream->dropped;
    char previous = '\n';
    for (size_t at = stream->written, end = stream->complete; at != end; previous = *byte_at(stream, at++))
        lost += previous == '\n' && (!stream->mark || *byte_at(stream, at) == stream->mark);
    return lost;
}

bool ferrule_close_stream(ferrule_stream *stream, int *error) {
    *error = stream->error;
    if (!stream->has_ended) return false;
    pthread_join(stream->thread, NULL);
    ferrule_release(&stream->ring);
    free(stream);
    return true;
}
