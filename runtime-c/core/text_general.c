/* The string functions for any text, however long and whatever it holds. */
#include "text_blocks.h"

/* The longest character has four bytes. */
enum { LONGEST = 4 };

static size_t character_length(const uint8_t *units, size_t at, size_t length, size_t width) {
    if (unit_at(units, at, width) < top_bit(width)) return 1;
    return ferrule_decode(units + at * width, length - at, width).length;
}

size_t ferrule_text_count(const uint8_t *units, size_t length, size_t width) {
    size_t characters = 0;
    for (size_t at = 0; at < length; at += character_length(units, at, length, width)) characters++;
    return characters;
}

size_t ferrule_text_skip(const uint8_t *units, size_t length, size_t characters, size_t width) {
    size_t at = 0;
    for (; characters && at < length; characters--) at += character_length(units, at, length, width);
    return at;
}

uint32_t ferrule_text_first(const uint8_t *units, size_t length, size_t width) {
    return ferrule_decode(units, length, width).code;
}

/* No valid sequence starts inside another, so it is enough to look a few units back. */
size_t ferrule_text_cut(const uint8_t *units, size_t length, size_t capacity, size_t width) {
    for (size_t back = 1; back < LONGEST && back <= capacity; back++)
        if (character_length(units, capacity - back, length, width) > back) return capacity - back;
    return capacity;
}

static bool is_boundary(const uint8_t *units, size_t length, size_t at, size_t width) {
    return at == length || ferrule_text_cut(units, length, at, width) == at;
}

INLINE size_t search(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    size_t starts = a_length - b_length + 1;
    for (size_t at = 0; at < starts; at++) {
        at += scan_units(a + at * width, starts - at, unit_at(b, 0, width), false, width);
        if (at < starts && first_difference(a + at * width, b, b_length, width) == b_length) return at + 1;
    }
    return 0;
}

size_t ferrule_text_find_unit(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length,
                              size_t width) {
    if (BLOCK && width == 1) return search(a, a_length, b, b_length, 1);
    return search(a, a_length, b, b_length, width);
}

size_t ferrule_text_find(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    for (size_t at = 0; at + b_length <= a_length; at++) {
        size_t found = ferrule_text_find_unit(a + at * width, a_length - at, b, b_length, width);
        if (!found) break;
        at += found - 1;
        if (BLOCK && width == 1 && all_plain(a, at + b_length, 1)) return at + 1;
        if (is_boundary(a, a_length, at, width) && is_boundary(a, a_length, at + b_length, width))
            return ferrule_text_count(a, at, width) + 1;
    }
    return 0;
}

/* Where to cut the pieces, taken as one text: stray bytes from two of them can form a character. */
static size_t cut_pieces(size_t capacity, const ferrule_text *pieces, size_t count, size_t width) {
    uint8_t window[2 * LONGEST * 2];
    size_t before = smaller(capacity, LONGEST), start = capacity - before, filled = 0;
    size_t to_skip = start;
    for (size_t index = 0; index < count; index++) {
        size_t skipped = smaller(to_skip, pieces[index].length);
        size_t taken = smaller(pieces[index].length - skipped, 2 * LONGEST - filled);
        if (taken)
            copy_bytes(window + filled * width, (const uint8_t *)pieces[index].units + skipped * width,
                       taken * width);
        to_skip -= skipped;
        filled += taken;
    }
    return start + ferrule_text_cut(window, filled, before, width);
}

size_t ferrule_text_join(uint8_t *variable, size_t capacity, const ferrule_text *pieces, size_t count,
                         size_t width) {
    size_t length = 0;
    for (size_t index = 0; index < count && length <= capacity; index++) length += pieces[index].length;
    if (length > capacity) length = cut_pieces(capacity, pieces, count, width);
    for (size_t at = 0; at < length; pieces++) {
        size_t taken = smaller(pieces->length, length - at);
        if (pieces->units != variable + at * width)
            move_short(variable + at * width, pieces->units, taken * width);
        at += taken;
    }
    variable[length * width] = 0;
    variable[length * width + width - 1] = 0;
    return length;
}
