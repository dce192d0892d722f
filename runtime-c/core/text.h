/* Text of either width. `width` is the size of a unit, 1 or 2; lengths count units. */
#ifndef FERRULE_TEXT_H
#define FERRULE_TEXT_H

#include "runtime.h"
#include "text_abi.h"

/* So that a constant `width` folds away. */
#define INLINE static inline __attribute__((always_inline))
#define PURE __attribute__((pure))
#define BORROWED __attribute__((noescape))

INLINE uint32_t unit_at(const uint8_t *units, size_t index, size_t width) {
    if (width == 1) return units[index];
    uint16_t unit;
    copy_bytes(&unit, units + 2 * index, 2);
    return unit;
}

INLINE void set_unit(uint8_t *units, size_t index, uint32_t unit, size_t width) {
    uint16_t little_endian = (uint16_t)unit;
    copy_bytes(units + width * index, &little_endian, width);
}

/* A unit without this bit is "plain": a whole character, whatever its neighbours are. */
INLINE uint32_t top_bit(size_t width) { return width == 1 ? 0x80 : 0x8000; }

INLINE bool continues_character(uint32_t unit, size_t width) {
    return width == 1 ? (unit & 0xC0) == 0x80 : (unit & 0xFC00) == 0xDC00;
}

typedef struct {
    uint32_t code, length;
} ferrule_character;

/* The first character. `length` is not 0. */
PURE ferrule_character ferrule_decode(const uint8_t *units, size_t length, size_t width);
/* Writes any scalar value, and returns the units written. */
size_t ferrule_encode(uint8_t *out, uint32_t code, size_t width);

/* The general forms of the functions in text_fast.c. */
PURE size_t ferrule_text_count(BORROWED const uint8_t *units, size_t length, size_t width);
PURE size_t ferrule_text_skip(BORROWED const uint8_t *units, size_t length, size_t characters, size_t width);
PURE uint32_t ferrule_text_first(BORROWED const uint8_t *units, size_t length, size_t width);
/* These two need 0 < b_length <= a_length. */
PURE size_t ferrule_text_find(BORROWED const uint8_t *a, size_t a_length, BORROWED const uint8_t *b,
                              size_t b_length, size_t width);
PURE size_t ferrule_text_find_unit(BORROWED const uint8_t *a, size_t a_length, BORROWED const uint8_t *b,
                                   size_t b_length, size_t width);
/* The units of the whole characters that fit in `capacity`, which is less than `length`. */
PURE size_t ferrule_text_cut(BORROWED const uint8_t *units, size_t length, size_t capacity, size_t width);
size_t ferrule_text_join(BORROWED uint8_t *variable, size_t capacity, BORROWED const ferrule_text *pieces,
                         size_t count, size_t width);

#endif
