/* Unsigned integers of many words, for exact conversions between reals and decimal digits. */
#ifndef FERRULE_BIG_H
#define FERRULE_BIG_H

#include "runtime.h"

/* The lowest word comes first, and the highest in use is not 0. The caller provides the words, and
   shows that they are enough. */
typedef struct {
    uint32_t *words;
    size_t length;
} ferrule_big;

void ferrule_big_set(ferrule_big *big, uint64_t value);
/* big = big * factor + addend */
void ferrule_big_multiply_add(ferrule_big *big, uint32_t factor, uint32_t addend);
void ferrule_big_multiply_power_of_5(ferrule_big *big, unsigned exponent);
void ferrule_big_shift_left(ferrule_big *big, unsigned bits);
void ferrule_big_add(ferrule_big *sum, const ferrule_big *a, const ferrule_big *b);
/* Subtracts `b` unless it is the greater, and says whether it did. */
bool ferrule_big_try_subtract(ferrule_big *a, const ferrule_big *b);
int ferrule_big_compare(const ferrule_big *a, const ferrule_big *b);
int ferrule_big_bit_length(const ferrule_big *big);

/* An IEEE 754 binary format. */
typedef struct {
    int fraction_bits, exponent_bits;
} ferrule_real_format;

#define SINGLE_FORMAT ((ferrule_real_format){23, 8})
#define DOUBLE_FORMAT ((ferrule_real_format){52, 11})

static inline int exponent_bias(ferrule_real_format format) { return (1 << (format.exponent_bits - 1)) - 1; }

static inline uint64_t infinity_bits(ferrule_real_format format) {
    return (uint64_t)((1 << format.exponent_bits) - 1) << format.fraction_bits;
}

static inline uint64_t sign_bit(ferrule_real_format format) {
    return (uint64_t)1 << (format.fraction_bits + format.exponent_bits);
}

#endif
