/* Buffers, messages and small things done to text. */
#include "data.h"

char *ferrule_reserve(ferrule_buffer *buffer, size_t size) {
    if (!buffer->bytes || size > buffer->capacity - buffer->length) {
        size_t needed, capacity;
        bool too_large = __builtin_add_overflow(buffer->length, size, &needed) ||
                         __builtin_add_overflow(needed, buffer->length + 64, &capacity);
        char *bytes = too_large ? NULL : realloc(buffer->bytes, capacity);
        if (!bytes) ferrule_stop("", 0, 0, "out of memory");
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    return buffer->bytes + buffer->length;
}

void ferrule_append(ferrule_buffer *buffer, const void *bytes, size_t size) {
    char *end = ferrule_reserve(buffer, size);
    if (size) copy_bytes(end, bytes, size);
    buffer->length += size;
}

void ferrule_release(ferrule_buffer *buffer) {
    free(buffer->bytes);
    *buffer = (ferrule_buffer){0};
}

bool ferrule_fail(ferrule_problem *problem, const char *format, ...) {
    ferrule_problem worded;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(worded.text, sizeof worded.text, format, arguments);
    va_end(arguments);
    *problem = worded;
    return false;
}

bool ferrule_same_word(ferrule_cursor a, ferrule_cursor b) {
    if (a.left != b.left) return false;
    for (size_t at = 0; at < a.left; at++)
        if (to_lower(a.at[at]) != to_lower(b.at[at])) return false;
    return true;
}

int ferrule_compare_words(ferrule_cursor a, ferrule_cursor b) {
    for (size_t at = 0; at < smaller(a.left, b.left); at++) {
        int order = (uint8_t)to_lower(a.at[at]) - (uint8_t)to_lower(b.at[at]);
        if (order) return order;
    }
    return (a.left > b.left) - (a.left < b.left);
}

/* The length of the blank at the start or the end of `text`, or 0. */
static size_t blank_length(ferrule_cursor text, bool at_start) {
    static const char blanks[][4] = {" ", "\t", "\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};
    for (size_t index = 0; index < COUNT(blanks); index++) {
        ferrule_cursor blank = c_string(blanks[index]);
        if (blank.left > text.left) continue;
        const char *edge = at_start ? text.at : text.at + text.left - blank.left;
        if (ferrule_same_word(cursor_over(edge, blank.left), blank)) return blank.left;
    }
    return 0;
}

ferrule_cursor ferrule_trim(ferrule_cursor text) {
    for (size_t length; (length = blank_length(text, true));) advance(&text, length);
    for (size_t length; (length = blank_length(text, false));) text.left -= length;
    return text;
}
