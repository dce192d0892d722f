/* Searching, comparing and moving text many units at a time. Nothing here reads or writes outside
   the range that it is given: a range that is no multiple of a block ends with a block that
   overlaps the one before, and a short one is covered by loads that overlap each other. */
#ifndef FERRULE_TEXT_BLOCKS_H
#define FERRULE_TEXT_BLOCKS_H

#include "text.h"

INLINE uint64_t load(const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    copy_bytes(&value, bytes, size);
    return value;
}

INLINE void store(uint8_t *bytes, uint64_t value, size_t size) { copy_bytes(bytes, &value, size); }

#define WORD sizeof(unsigned long)
#define LIKELY(condition) __builtin_expect(!!(condition), 1)

/* These loops are inlined at every use, and seldom go round. */
#define KEEP_ROLLED _Pragma("clang loop vectorize(disable) unroll(disable)")

/* Four words that together cover 4 to 15 bytes, with no branch to mispredict. They lie at 0, `step`,
   `last` - `step` and `last`. */
typedef struct {
    uint32_t words[4];
    size_t step, last;
} four_words;

INLINE four_words load_four_words(const uint8_t *bytes, size_t size) {
    size_t step = (size & 8) / 2, last = size - 4;
    return (four_words){{(uint32_t)load(bytes, 4), (uint32_t)load(bytes + step, 4),
                         (uint32_t)load(bytes + last - step, 4), (uint32_t)load(bytes + last, 4)},
                        step,
                        last};
}

/* A `marks` value has MARK_BITS bits for each byte of a block. Its lowest set bit lies in the first
   unit that passed a test. */
#if defined(__x86_64__) || defined(__aarch64__)

#define BLOCK 16
typedef uint8_t block __attribute__((vector_size(16)));
typedef uint16_t block_of_16 __attribute__((vector_size(16)));
typedef uint32_t block_of_32 __attribute__((vector_size(16)));
typedef int8_t signed_block __attribute__((vector_size(16)));
typedef int16_t signed_block_of_16 __attribute__((vector_size(16)));

#ifdef __x86_64__
#define MARK_BITS 1
typedef uint32_t marks;
INLINE marks marks_of(block flags) {
    typedef bool bits __attribute__((ext_vector_type(16)));
    return __builtin_bit_cast(uint16_t, __builtin_convertvector((signed_block)flags < 0, bits));
}
#else
#define MARK_BITS 4
typedef uint64_t marks;
INLINE marks marks_of(block flags) {
    typedef uint8_t nibbles __attribute__((vector_size(8)));
    return (marks) __builtin_convertvector((block_of_16)flags >> 4, nibbles);
}
#endif

INLINE marks mark_units(block units, uint32_t wanted, bool or_not_plain, size_t width) {
    block flags =
        width == 1 ? (block)(units == (uint8_t)wanted) : (block)((block_of_16)units == (uint16_t)wanted);
    if (or_not_plain)
        flags |= width == 1 ? (block)((signed_block)units < 0) : (block)((signed_block_of_16)units < 0);
    return marks_of(flags);
}

/* The units in which the two differ, or at which the first ends. */
INLINE marks mark_ends(block a, block b, size_t width) {
    block zeros = width == 1 ? (block)(a == 0) : (block)((block_of_16)a == 0);
    return marks_of(zeros | (block)(a != b));
}

INLINE size_t first_marked_byte(marks found) {
    return (size_t)(sizeof found == 4 ? __builtin_ctz((uint32_t)found) : __builtin_ctzll(found)) / MARK_BITS;
}

#elif !FERRULE_BARE_METAL || (defined(FERRULE_BITCODE) && defined(__ARM_FEATURE_UNALIGNED))

#define BLOCK 4
typedef uint32_t block, marks;

INLINE marks mark_units(block units, uint32_t wanted, bool or_not_plain, size_t width) {
    uint32_t ones = width == 1 ? 0x01010101 : 0x00010001, others = units ^ wanted * ones;
    return (((others - ones) & ~others) | (or_not_plain ? units : 0)) & top_bit(width) * ones;
}

INLINE marks mark_ends(block a, block b, size_t width) { return (a ^ b) | mark_units(a, 0, false, width); }

INLINE size_t first_marked_byte(marks found) { return (size_t)__builtin_ctz(found) / 8; }

#else

/* A microcontroller's archive goes unit by unit, which is the least code. At -O2 a program brings
   its own copies, from the bitcode. */
#define BLOCK 0

#endif

#if BLOCK
INLINE block load_block(const uint8_t *bytes) {
    block value;
    copy_bytes(&value, bytes, BLOCK);
    return value;
}
#endif

/* The index of the first unit that is `wanted`, or perhaps is not plain; `length` if none is. */
INLINE size_t scan_units(const uint8_t *units, size_t length, uint32_t wanted, bool or_not_plain,
                         size_t width) {
#if BLOCK
    size_t size = length * width;
    if (size >= BLOCK) {
        const uint8_t *at = units, *last = units + size - BLOCK;
        marks found;
#if BLOCK == 4
        /* Counting characters goes through all the text, so it takes two words at a time. */
        bool is_long = or_not_plain && !wanted;
        KEEP_ROLLED while (is_long && last - at >= 2 * BLOCK &&
                           !(mark_units(load_block(at), wanted, or_not_plain, width) |
                             mark_units(load_block(at + BLOCK), wanted, or_not_plain, width))) at +=
            2 * BLOCK;
#endif
        KEEP_ROLLED while (!(found = mark_units(load_block(at), wanted, or_not_plain, width))) {
            if ((at += BLOCK) < last) continue;
            found = mark_units(load_block(at = last), wanted, or_not_plain, width);
            if (!found) return length;
            break;
        }
        return ((size_t)(at - units) + first_marked_byte(found)) / width;
    }
#endif
#if BLOCK == 16
    if (size >= 4) {
        four_words all = load_four_words(units, size);
        block joined = (block)(block_of_32){all.words[0], all.words[1], all.words[2], all.words[3]};
        marks found = mark_units(joined, wanted, or_not_plain, width);
        if (!found) return length;
        size_t at = first_marked_byte(found);
        return (at < 8 ? at : at - 8 + all.last - all.step) / width;
    }
#endif
    size_t index = 0;
    KEEP_ROLLED for (; index < length; index++) {
        uint32_t unit = unit_at(units, index, width);
        if (unit == wanted || (or_not_plain && unit >= top_bit(width))) break;
    }
    return index;
}

INLINE bool all_plain(const uint8_t *units, size_t length, size_t width) {
#if BLOCK == 4
    size_t size = length * width;
    uint32_t seen = 0;
    if (size >= BLOCK) {
        const uint8_t *last = units + size - BLOCK;
        seen = load_block(last);
        KEEP_ROLLED for (; units < last; units += BLOCK) seen |= load_block(units);
    } else if (size) {
        seen =
            unit_at(units, 0, width) | unit_at(units, length / 2, width) | unit_at(units, length - 1, width);
    }
    return !(seen & (width == 1 ? 0x80808080 : 0x80008000));
#elif BLOCK
    size_t size = length * width;
    uint64_t seen = 0;
    if (size >= 16) {
        seen = load(units + size - 8, 8);
        KEEP_ROLLED for (size_t at = 0; at < size - 8; at += 8) seen |= load(units + at, 8);
    } else if (size >= 4) {
        four_words all = load_four_words(units, size);
        seen = all.words[0] | all.words[1] | all.words[2] | all.words[3];
    } else if (size) {
        seen =
            unit_at(units, 0, width) | unit_at(units, length / 2, width) | unit_at(units, length - 1, width);
    }
    return !(seen & (width == 1 ? 0x8080808080808080 : 0x8000800080008000));
#else
    return scan_units(units, length, top_bit(width), true, width) == length;
#endif
}

/* The index of the first unit in which the two differ, or `length`. */
INLINE size_t first_difference(const uint8_t *a, const uint8_t *b, size_t length, size_t width) {
#if BLOCK
    size_t size = length * width;
    if (size >= WORD) {
        size_t last = size - WORD;
        KEEP_ROLLED for (size_t at = 0;; at = smaller(at + WORD, last)) {
            unsigned long differences = (unsigned long)(load(a + at, WORD) ^ load(b + at, WORD));
            if (differences) return (at + (size_t)__builtin_ctzl(differences) / 8) / width;
            if (at == last) return length;
        }
    }
#endif
    size_t index = 0;
    KEEP_ROLLED while (index < length && unit_at(a, index, width) == unit_at(b, index, width)) index++;
    return index;
}

/* The index of the first unit in which the two differ, or that is zero; `length` if there is none. */
INLINE size_t first_end(const uint8_t *a, const uint8_t *b, size_t length, size_t width) {
    size_t index = 0;
#if BLOCK
    size_t size = length * width, at = 0;
    KEEP_ROLLED for (; at + BLOCK <= size; at += BLOCK) {
        marks found = mark_ends(load_block(a + at), load_block(b + at), width);
        if (found) return (at + first_marked_byte(found)) / width;
    }
    index = at / width;
#endif
    KEEP_ROLLED for (; index < length; index++) {
        uint32_t unit = unit_at(a, index, width);
        if (!unit || unit != unit_at(b, index, width)) break;
    }
    return index;
}

/* Moves 1 to 3 bytes. */
INLINE void move_three(uint8_t *to, const uint8_t *from, size_t size) {
    uint8_t first = from[0], middle = from[size / 2], last = from[size - 1];
    to[0] = first;
    to[size / 2] = middle;
    to[size - 1] = last;
}

/* memmove, without the call for short text. Each case loads a byte before it can overwrite it. */
INLINE void move_short(uint8_t *to, const uint8_t *from, size_t size) {
#if BLOCK == 4
    if (size >= BLOCK) {
        /* Going forwards would overwrite what is still to be read. */
        if (!LIKELY((uintptr_t)to - (uintptr_t)from >= size) || (!FERRULE_BARE_METAL && size > 64)) {
            move_bytes(to, from, size);
            return;
        }
        const uint8_t *last = from + size - BLOCK;
        uint8_t *tail = to + size - BLOCK;
        block last_block = load_block(last);
        KEEP_ROLLED for (; from < last; from += BLOCK, to += BLOCK) store(to, load_block(from), BLOCK);
        store(tail, last_block, BLOCK);
    } else if (size) {
        move_three(to, from, size);
    }
#elif BLOCK
    if (__builtin_expect_with_probability(size > 2 * BLOCK, 1, 0.1)) {
        move_bytes(to, from, size);
    } else if (size >= BLOCK) {
        block head = load_block(from), tail = load_block(from + size - BLOCK);
        /* The head goes last, so that the next load of it can be served from this one store. */
        copy_bytes(to + size - BLOCK, &tail, BLOCK);
        copy_bytes(to, &head, BLOCK);
    } else if (size >= 4) {
        four_words all = load_four_words(from, size);
        store(to, all.words[0], 4);
        store(to + all.step, all.words[1], 4);
        store(to + all.last - all.step, all.words[2], 4);
        store(to + all.last, all.words[3], 4);
    } else if (size) {
        move_three(to, from, size);
    }
#else
    if (size) move_bytes(to, from, size);
#endif
}

#endif
