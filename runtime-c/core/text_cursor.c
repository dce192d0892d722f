/* Keeping a loop's place in text whose characters differ in length. */
#include "text.h"

static size_t distance(size_t a, size_t b) { return a < b ? b - a : a - b; }

/* Operations may outnumber the marks, so one whose own mark has been moved away shares any that is near. */
static size_t choose_mark(const ferrule_text_cursor *cursor, size_t own, size_t characters) {
    enum { NEAR = 8 };
    for (size_t step = 0; step < FERRULE_CURSOR_MARKS; step++) {
        size_t index = (own + step) % FERRULE_CURSOR_MARKS;
        if (distance(characters, cursor->marks[index].position) <= NEAR) return index;
    }
    return own;
}

static size_t seek(ferrule_text_cursor *cursor, const uint8_t *units, size_t index, size_t characters,
                   size_t width) {
    if (characters >= cursor->count) return cursor->length;
    if (characters <= cursor->plain) return characters;
    index = choose_mark(cursor, index, characters);
    struct ferrule_mark at = cursor->marks[index];
    if (characters - cursor->plain < distance(characters, at.position))
        at = (struct ferrule_mark){cursor->plain, cursor->plain};
    if (cursor->count - characters < distance(characters, at.position))
        at = (struct ferrule_mark){cursor->count, cursor->length};
    for (; at.position > characters; at.position--)
        at.offset = ferrule_text_cut(units, cursor->length, at.offset - 1, width);
    at.offset += ferrule_text_skip(units + at.offset * width, cursor->length - at.offset,
                                   characters - at.position, width);
    cursor->marks[index] = (struct ferrule_mark){characters, at.offset};
    return at.offset;
}

/* Only a unit that continues a character can join what lies before it. */
static void extend(ferrule_text_cursor *cursor, const uint8_t *units, size_t old_length, size_t width) {
    if (cursor->count == FERRULE_UNKNOWN || cursor->length == old_length) return;
    if (cursor->length < old_length || continues_character(unit_at(units, old_length, width), width)) {
        cursor->count = FERRULE_UNKNOWN;
        cursor->plain = 0;
        return;
    }
    cursor->count += ferrule_text_count(units + old_length * width, cursor->length - old_length, width);
    if (cursor->plain < old_length) return;
    while (cursor->plain < cursor->length && unit_at(units, cursor->plain, width) < top_bit(width))
        cursor->plain++;
}

static bool is_one_character(const uint8_t *units, size_t length, size_t width) {
    return ferrule_decode(units, length, width).length == length &&
           !continues_character(unit_at(units, 0, width), width);
}

static bool overwrite(ferrule_text_cursor *cursor, uint8_t *units, size_t start, const uint8_t *text,
                      size_t length, size_t width) {
    size_t end = start + length;
    if (!length || !is_one_character(units + start * width, length, width) ||
        !is_one_character(text, length, width) ||
        (end < cursor->length && continues_character(unit_at(units, end, width), width)))
        return false;
    move_bytes(units + start * width, text, length * width);
    if (unit_at(units, start, width) >= top_bit(width)) cursor->plain = smaller(cursor->plain, start);
    return true;
}

#define DEFINE_CURSOR_FUNCTIONS(prefix, width)                                                               \
    size_t prefix##seek(ferrule_text_cursor *cursor, const void *units, size_t mark, size_t characters) {    \
        return seek(cursor, units, mark, characters, width);                                                 \
    }                                                                                                        \
    void prefix##extend(ferrule_text_cursor *cursor, const void *units, size_t old_length) {                 \
        extend(cursor, units, old_length, width);                                                            \
    }                                                                                                        \
    int32_t prefix##overwrite(ferrule_text_cursor *cursor, void *units, size_t start, const void *text,      \
                              size_t length) {                                                               \
        return overwrite(cursor, units, start, text, length, width);                                         \
    }

DEFINE_CURSOR_FUNCTIONS(ferrule_string_, 1)
DEFINE_CURSOR_FUNCTIONS(ferrule_wstring_, 2)
