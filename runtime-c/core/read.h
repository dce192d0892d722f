/* Reading values from text. Each ferrule_read_ function takes the longest valid prefix and moves the
   cursor past it. If there is none it returns false, and the cursor may have moved. */
#ifndef FERRULE_READ_H
#define FERRULE_READ_H

#include "runtime.h"

typedef struct {
    const char *at;
    size_t left;
} ferrule_cursor;

static inline ferrule_cursor cursor_over(const char *text, size_t length) {
    return (ferrule_cursor){text, length};
}

static inline bool at_end(const ferrule_cursor *cursor) { return !cursor->left; }

/* 0 past the end. */
static inline char peek(const ferrule_cursor *cursor, size_t ahead) {
    return ahead < cursor->left ? cursor->at[ahead] : 0;
}

static inline void advance(ferrule_cursor *cursor, size_t count) {
    cursor->at += count;
    cursor->left -= count;
}

static inline bool accept_char(ferrule_cursor *cursor, char wanted) {
    if (at_end(cursor) || *cursor->at != wanted) return false;
    advance(cursor, 1);
    return true;
}

static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char to_lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c; }
static inline bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/* Takes `word` in any letter case. Unlike the readers, these leave the cursor alone if they fail. */
bool ferrule_accept_word(ferrule_cursor *cursor, const char *word);
/* Takes one of `names` and a # after it. Each name ends with \0, and an empty one ends the list. */
bool ferrule_accept_type(ferrule_cursor *cursor, const char *names);
/* Takes a sign if there is one, and says whether it was a minus. */
bool ferrule_accept_sign(ferrule_cursor *cursor);
/* Takes a digit, which may have one underscore before it unless it is the `first`; else gives -1. */
int ferrule_accept_digit(ferrule_cursor *cursor, int base, bool first);
ferrule_cursor ferrule_after_blanks(const char *text, size_t length);

typedef struct {
    /* The low 64 bits. */
    uint64_t magnitude;
    bool negative, overflowed;
} ferrule_integer;

bool ferrule_read_digits(ferrule_cursor *cursor, int base, ferrule_integer *value);
bool ferrule_read_integer(ferrule_cursor *cursor, ferrule_integer *value);
bool ferrule_read_bool(ferrule_cursor *cursor, bool *value);
/* Gives the bits of a REAL if `single`, and else of an LREAL. */
bool ferrule_read_real(ferrule_cursor *cursor, bool single, uint64_t *bits);
/* Takes a point and digits, if they are there, and returns that fraction of `unit`, rounded down. */
uint64_t ferrule_accept_fraction(ferrule_cursor *cursor, uint64_t unit);
bool ferrule_read_duration(ferrule_cursor *cursor, int64_t *value);
bool ferrule_read_date(ferrule_cursor *cursor, int64_t *value);
bool ferrule_read_time_of_day(ferrule_cursor *cursor, int64_t *value);
bool ferrule_read_date_and_time(ferrule_cursor *cursor, int64_t *value);

#endif
