/* The string functions that only optimised code calls. Like those in ferrule_abi.h, each has a twin
   for WSTRING, and lengths count units. */
#ifndef FERRULE_TEXT_ABI_H
#define FERRULE_TEXT_ABI_H

#include <stddef.h>
#include <stdint.h>

enum { FERRULE_CURSOR_MARKS = 4 };
#define FERRULE_UNKNOWN SIZE_MAX

/* What a loop has found out about one string, so that no pass walks it from its start. */
typedef struct {
    size_t length;
    /* In characters, or FERRULE_UNKNOWN. */
    size_t count;
    /* At least this many of the first units are whole characters. */
    size_t plain;
    /* While `count` is known: places where a character starts, one for each use in the loop. */
    struct ferrule_mark {
        size_t position, offset;
    } marks[FERRULE_CURSOR_MARKS];
} ferrule_text_cursor;

#define FERRULE_OPTIMIZED_TEXT_FUNCTIONS(prefix)                                                             \
    /* As `length`, but reads nothing after the terminator. All code calls this for text behind a pointer.   \
     */                                                                                                      \
    size_t prefix##measure(const void *variable, size_t capacity);                                           \
    /* How many characters a variable holds. All capacity + 1 units are readable. */                         \
    size_t prefix##characters(const void *variable, size_t capacity);                                        \
    /* How many of the first `most` units, which are readable, come before the end or a longer character. */ \
    size_t prefix##plain(const void *variable, size_t most);                                                 \
    /* 1 if two variables, each readable in full, hold the same text, else 0. */                             \
    int32_t prefix##same(const void *a, size_t a_capacity, const void *b, size_t b_capacity);                \
    /* Moves units, which may overlap. */                                                                    \
    void prefix##move(void *to, const void *from, size_t length);                                            \
    /* Fills in a cursor for text of at most `most` units, of which most + 1 are readable. */                \
    void prefix##recount(ferrule_text_cursor *cursor, const void *units, size_t most);                       \
    /* As `skip`, from wherever is nearest: the mark, which it moves, or either end. */                      \
    size_t prefix##seek(ferrule_text_cursor *cursor, const void *units, size_t mark, size_t characters);     \
    /* Brings a cursor up to date after text was appended, and its length set. */                            \
    void prefix##extend(ferrule_text_cursor *cursor, const void *units, size_t old_length);                  \
    /* Writes `text` over as many units from `start`, and gives 1, if no other character moves by it. */     \
    int32_t prefix##overwrite(ferrule_text_cursor *cursor, void *units, size_t start, const void *text,      \
                              size_t length);

FERRULE_OPTIMIZED_TEXT_FUNCTIONS(ferrule_string_)
FERRULE_OPTIMIZED_TEXT_FUNCTIONS(ferrule_wstring_)

/* As ferrule_format_unsigned and ferrule_format_signed, with no 64-bit division. */
size_t ferrule_format_udint(char *out, uint32_t value);
size_t ferrule_format_dint(char *out, int32_t value);

#endif
