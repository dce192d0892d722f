/* The hot string functions. The compiler also carries this file as bitcode, and inlines it into
   programs, so it holds no state and leaves all but the common cases to text_general.c. */
#include "text_blocks.h"

INLINE size_t length_of(const uint8_t *variable, size_t capacity, size_t width) {
    return smaller(scan_units(variable, capacity + 1, 0, false, width), capacity);
}

INLINE size_t count(const uint8_t *units, size_t length, size_t width) {
    return LIKELY(all_plain(units, length, width)) ? length : ferrule_text_count(units, length, width);
}

INLINE size_t skip(const uint8_t *units, size_t length, size_t characters, size_t width) {
    if (characters >= length) return length;
#if BLOCK == 16
    bool in_first_block = length * width >= BLOCK && characters * width <= BLOCK;
    if (LIKELY(in_first_block && !mark_units(load_block(units), top_bit(width), true, width)))
        return characters;
#endif
    if (LIKELY(all_plain(units, characters, width))) return characters;
    return ferrule_text_skip(units, length, characters, width);
}

INLINE uint32_t first(const uint8_t *units, size_t length, size_t width) {
    uint32_t unit = unit_at(units, 0, width);
    return LIKELY(unit < top_bit(width)) ? unit : ferrule_text_first(units, length, width);
}

INLINE int32_t compare(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    size_t shared = smaller(a_length, b_length), at = first_difference(a, b, shared, width);
    if (at < shared) return (int32_t)unit_at(a, at, width) - (int32_t)unit_at(b, at, width);
    return (a_length > b_length) - (a_length < b_length);
}

INLINE int32_t equal(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    return a_length == b_length && first_difference(a, b, a_length, width) == a_length;
}

INLINE size_t find(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    if (b_length == 1) {
        size_t at = scan_units(a, a_length, unit_at(b, 0, width), true, width);
        if (at == a_length) return 0;
        if (LIKELY(unit_at(a, at, width) < top_bit(width))) return at + 1;
    } else if (b_length == 0 || b_length > a_length) {
        return 0;
    }
    return ferrule_text_find(a, a_length, b, b_length, width);
}

INLINE size_t find_unit(const uint8_t *a, size_t a_length, const uint8_t *b, size_t b_length, size_t width) {
    if (b_length == 0 || b_length > a_length) return 0;
    if (b_length > 1) return ferrule_text_find_unit(a, a_length, b, b_length, width);
    size_t at = scan_units(a, a_length, unit_at(b, 0, width), false, width);
    return at == a_length ? 0 : at + 1;
}

INLINE size_t store_text(uint8_t *variable, size_t capacity, const uint8_t *units, size_t length,
                         size_t width) {
    if (!LIKELY(length <= capacity)) length = ferrule_text_cut(units, length, capacity, width);
    move_short(variable, units, length * width);
    set_unit(variable, length, 0, width);
    return length;
}

INLINE size_t join(uint8_t *variable, size_t capacity, const ferrule_text *pieces, size_t count,
                   size_t width) {
    if (!BLOCK || count != 2) return ferrule_text_join(variable, capacity, pieces, count, width);
    ferrule_text head = pieces[0], tail = pieces[1];
    /* A copy, so that the caller's pieces can stay in registers. */
    if (!LIKELY(head.length + tail.length <= capacity))
        return ferrule_text_join(variable, capacity, (ferrule_text[]){head, tail}, 2, width);
    if (head.units != variable) move_short(variable, head.units, head.length * width);
    move_short(variable + head.length * width, tail.units, tail.length * width);
    set_unit(variable, head.length + tail.length, 0, width);
    return head.length + tail.length;
}

/* The header's declarations make these external; `inline` is a hint to the optimiser. It would think
   join too large, not seeing how much folds away once the pieces are known. */
#define DEFINE_TEXT_FUNCTIONS(prefix, width)                                                                 \
    inline size_t prefix##length(const void *variable, size_t capacity) {                                    \
        return length_of(variable, capacity, width);                                                         \
    }                                                                                                        \
    inline size_t prefix##count(const void *units, size_t length) { return count(units, length, width); }    \
    inline size_t prefix##skip(const void *units, size_t length, size_t characters) {                        \
        return skip(units, length, characters, width);                                                       \
    }                                                                                                        \
    inline uint32_t prefix##first(const void *units, size_t length) { return first(units, length, width); }  \
    inline int32_t prefix##compare(const void *a, size_t a_length, const void *b, size_t b_length) {         \
        return compare(a, a_length, b, b_length, width);                                                     \
    }                                                                                                        \
    inline int32_t prefix##equal(const void *a, size_t a_length, const void *b, size_t b_length) {           \
        return equal(a, a_length, b, b_length, width);                                                       \
    }                                                                                                        \
    inline size_t prefix##find(const void *a, size_t a_length, const void *b, size_t b_length) {             \
        return find(a, a_length, b, b_length, width);                                                        \
    }                                                                                                        \
    inline size_t prefix##find_unit(const void *a, size_t a_length, const void *b, size_t b_length) {        \
        return find_unit(a, a_length, b, b_length, width);                                                   \
    }                                                                                                        \
    inline size_t prefix##store(void *variable, size_t capacity, const void *units, size_t length) {         \
        return store_text(variable, capacity, units, length, width);                                         \
    }                                                                                                        \
    __attribute__((always_inline)) inline size_t prefix##join(void *variable, size_t capacity,               \
                                                              const ferrule_text *pieces, size_t count) {    \
        return join(variable, capacity, pieces, count, width);                                               \
    }

DEFINE_TEXT_FUNCTIONS(ferrule_string_, 1)
DEFINE_TEXT_FUNCTIONS(ferrule_wstring_, 2)
