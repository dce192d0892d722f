/* The hot string functions. The compiler also carries this file as bitcode, and inlines it into
   programs, so it holds no state and leaves all but the common cases to text_general.c. */
#include "text_blocks.h"

INLINE size_t length_of(const uint8_t *variable, size_t capacity, size_t width) {
    return smaller(scan_units(variable, capacity + 1, 0, false, width), capacity);
}

size_t strnlen(const char *text, size_t most);

INLINE size_t measure(const uint8_t *variable, size_t capacity, size_t width) {
    if (!FERRULE_BARE_METAL && width == 1) return strnlen((const char *)variable, capacity);
    size_t length = 0;
    KEEP_ROLLED while (length < capacity && unit_at(variable, length, width)) length++;
    return length;
}

INLINE size_t count_variable(const uint8_t *variable, size_t capacity, size_t width) {
    size_t plain = smaller(scan_units(variable, capacity + 1, 0, true, width), capacity);
    if (LIKELY(plain == capacity || !unit_at(variable, plain, width))) return plain;
    const uint8_t *rest = variable + plain * width;
    return plain + ferrule_text_count(rest, length_of(rest, capacity - plain, width), width);
}

INLINE void recount(ferrule_text_cursor *cursor, const uint8_t *units, size_t most, size_t width) {
    size_t plain = smaller(scan_units(units, most + 1, 0, true, width), most);
    cursor->length = cursor->count = cursor->plain = plain;
    if (!LIKELY(plain == most || !unit_at(units, plain, width))) {
        const uint8_t *rest = units + plain * width;
        size_t length = length_of(rest, most - plain, width);
        cursor->length += length;
        cursor->count += ferrule_text_count(rest, length, width);
    }
    for (size_t index = 0; index < FERRULE_CURSOR_MARKS; index++)
        cursor->marks[index].position = cursor->marks[index].offset = 0;
}

INLINE int32_t same(const uint8_t *a, size_t a_capacity, const uint8_t *b, size_t b_capacity, size_t width) {
    size_t shared = smaller(a_capacity, b_capacity), at = first_end(a, b, shared + 1, width);
    if (LIKELY(at < shared)) return unit_at(a, at, width) == unit_at(b, at, width);
    return (a_capacity == shared || !unit_at(a, shared, width)) &&
           (b_capacity == shared || !unit_at(b, shared, width));
}

/* The text may be as short as it is: nothing after its terminator is read. */
INLINE void accept(uint8_t *variable, size_t capacity, const uint8_t *text, size_t width) {
    size_t length = measure(text, capacity, width);
    if (length == capacity)
        for (int back = 0; back < 3 && length && continues_character(unit_at(text, length, width), width);
             back++)
            length--;
    move_short(variable, text, length * width);
    set_unit(variable, length, 0, width);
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
    if (!LIKELY(head.length + tail.length <= capacity))
        return ferrule_text_join(variable, capacity, pieces, 2, width);
    if (head.units != variable) move_short(variable, head.units, head.length * width);
    move_short(variable + head.length * width, tail.units, tail.length * width);
    set_unit(variable, head.length + tail.length, 0, width);
    return head.length + tail.length;
}

/* The headers' declarations make these external; `inline` is a hint to the optimiser. */
#define DEFINE_TEXT_FUNCTIONS(prefix, width)                                                                 \
    inline size_t prefix##length(const void *variable, size_t capacity) {                                    \
        return length_of(variable, capacity, width);                                                         \
    }                                                                                                        \
    inline size_t prefix##measure(const void *variable, size_t capacity) {                                   \
        return measure(variable, capacity, width);                                                           \
    }                                                                                                        \
    inline size_t prefix##characters(const void *variable, size_t capacity) {                                \
        return count_variable(variable, capacity, width);                                                    \
    }                                                                                                        \
    inline size_t prefix##plain(const void *variable, size_t most) {                                         \
        return scan_units(variable, most, 0, true, width);                                                   \
    }                                                                                                        \
    inline void prefix##recount(ferrule_text_cursor *cursor, const void *units, size_t most) {               \
        recount(cursor, units, most, width);                                                                 \
    }                                                                                                        \
    inline int32_t prefix##same(const void *a, size_t a_capacity, const void *b, size_t b_capacity) {        \
        return same(a, a_capacity, b, b_capacity, width);                                                    \
    }                                                                                                        \
    inline void prefix##move(void *to, const void *from, size_t length) {                                    \
        move_short(to, from, length * width);                                                                \
    }                                                                                                        \
    inline void prefix##accept(void *variable, size_t capacity, const void *text) {                          \
        accept(variable, capacity, text, width);                                                             \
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
    inline size_t prefix##join(void *variable, size_t capacity, const ferrule_text *pieces, size_t count) {  \
        return join(variable, capacity, pieces, count, width);                                               \
    }

DEFINE_TEXT_FUNCTIONS(ferrule_string_, 1)
DEFINE_TEXT_FUNCTIONS(ferrule_wstring_, 2)
