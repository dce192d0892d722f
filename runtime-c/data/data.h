/* A program's variables as data: found by path, written as text, and read from CSV and RETAIN files.
   Everything here works on memory, and touches no file. */
#ifndef FERRULE_DATA_H
#define FERRULE_DATA_H

#include "../posix/libc.h"

#include "../core/read.h"

/* ---- buffer.c ---- */

/* Starts as all zeros. Running out of memory is a fault. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} ferrule_buffer;

/* Makes room for `size` more bytes, and returns their address. */
char *ferrule_reserve(ferrule_buffer *buffer, size_t size);
void ferrule_append(ferrule_buffer *buffer, const void *bytes, size_t size);
void ferrule_release(ferrule_buffer *buffer);

static inline void ferrule_append_byte(ferrule_buffer *buffer, char byte) {
    if (buffer->length == buffer->capacity) ferrule_reserve(buffer, 1);
    buffer->bytes[buffer->length++] = byte;
}

static inline void ferrule_append_text(ferrule_buffer *buffer, const char *text) {
    ferrule_append(buffer, text, c_string_length(text));
}

/* For a buffer that is an array. */
#define ITEMS(type, buffer) ((type *)(void *)(buffer).bytes)
#define ITEM_COUNT(type, buffer) ((buffer).length / sizeof(type))

static inline ferrule_cursor contents(const ferrule_buffer *buffer) {
    return cursor_over(buffer->bytes, buffer->length);
}

static inline ferrule_cursor c_string(const char *text) {
    return cursor_over(text, text ? c_string_length(text) : 0);
}

/* Why something was refused, for the user. */
typedef struct {
    char text[1024];
} ferrule_problem;

/* Returns false. The arguments may include the problem's earlier text. */
__attribute__((format(printf, 2, 3))) bool ferrule_fail(ferrule_problem *problem, const char *format, ...);

/* The arguments for a "%.*s" that shows a cursor's text, or the start of it. */
#define SHOW(cursor) (int)smaller((cursor).left, 200), (cursor).left ? (cursor).at : ""

bool ferrule_same_word(ferrule_cursor a, ferrule_cursor b);
/* Negative, zero or positive, in any letter case. */
int ferrule_compare_words(ferrule_cursor a, ferrule_cursor b);
/* Without blanks, non-breaking ones included, at either end. */
ferrule_cursor ferrule_trim(ferrule_cursor text);

/* ---- place.c ---- */

typedef struct {
    const ferrule_type *type;
    uint8_t *address;
    /* The bit of a BOOL that is one bit, else 0. */
    uint8_t mask;
    bool retained, constant;
} ferrule_place;

static inline bool is_aggregate(const ferrule_type *type) { return type->kind >= FERRULE_ARRAY; }
static inline bool is_string(const ferrule_type *type) {
    return type->kind == FERRULE_STRING || type->kind == FERRULE_WSTRING;
}
static inline size_t unit_width(const ferrule_type *type) { return type->kind == FERRULE_WSTRING ? 2 : 1; }

/* `variables` is a table like ferrule_variables. */
bool ferrule_find(const ferrule_type *variables, ferrule_cursor path, ferrule_place *place,
                  ferrule_problem *problem);
/* Likewise, but refuses an array or a structure, and takes a direct address too. */
bool ferrule_find_value(const ferrule_type *variables, ferrule_cursor path, ferrule_place *place,
                        ferrule_problem *problem);

typedef struct {
    /* Returns false to end the walk. */
    bool (*visit)(void *context, ferrule_cursor path, const ferrule_place *place);
    void *context;
    /* Visits only what is retained, and takes an OVERLAP structure as one value. */
    bool retained_only;
    /* Grows during the first walk, so later ones do not allocate. */
    ferrule_buffer path;
} ferrule_walker;

/* Visits each single value, in the order of declaration. */
bool ferrule_walk(const ferrule_type *variables, ferrule_walker *walker);

/* ---- variables.c ---- */

/* `own`, then what other objects have added, by name. The result may point into `rows`. */
ferrule_type ferrule_join_variables(const ferrule_type *own, ferrule_buffer *rows);

/* ---- address.c ---- */

bool ferrule_find_address(ferrule_cursor text, ferrule_place *place, ferrule_problem *problem);

/* ---- value.c ---- */

/* A value of up to 8 bytes, extended as its type requires; a BOOL is 0 or 1. */
uint64_t ferrule_load(const ferrule_place *place);
/* `value` holds the bytes of a whole value, or of a string without its terminator. */
void ferrule_store(const ferrule_place *place, ferrule_cursor value);
/* The bytes of a string, without its terminator. */
ferrule_cursor ferrule_string_bytes(const ferrule_place *place);

/* The most that ferrule_put_value writes. */
size_t ferrule_text_room(const ferrule_type *type);
/* Writes the value as TO_STRING does, in UTF-8, and returns its length. */
size_t ferrule_put_value(char *out, const ferrule_place *place);

/* ---- value_read.c ---- */

bool ferrule_check_subrange(const ferrule_type *type, uint64_t value, ferrule_problem *problem);
/* Appends to `value` what ferrule_store needs. All of `text` must be a value of the type. */
bool ferrule_read_value(const ferrule_type *type, ferrule_cursor text, ferrule_buffer *value,
                        ferrule_problem *problem);

#endif
