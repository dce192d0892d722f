#include "big.h"

void ferrule_big_set(ferrule_big *big, uint64_t value) {
    for (big->length = 0; value; value >>= 32) big->words[big->length++] = (uint32_t)value;
}

void ferrule_big_multiply_add(ferrule_big *big, uint32_t factor, uint32_t addend) {
    uint64_t carry = addend;
    for (size_t at = 0; at < big->length; at++, carry >>= 32) {
        carry += (uint64_t)big->words[at] * factor;
        big->words[at] = (uint32_t)carry;
    }
    if (carry) big->words[big->length++] = (uint32_t)carry;
}

void ferrule_big_multiply_power_of_5(ferrule_big *big, unsigned exponent) {
    while (exponent) {
        uint32_t factor = 1;
        for (; exponent && factor <= UINT32_MAX / 5; exponent--) factor *= 5;
        ferrule_big_multiply_add(big, factor, 0);
    }
}

void ferrule_big_shift_left(ferrule_big *big, unsigned bits) {
    ferrule_big_multiply_add(big, (uint32_t)1 << bits % 32, 0);
    size_t words = bits / 32;
    if (!words || !big->length) return;
    move_bytes(big->words + words, big->words, big->length * sizeof *big->words);
    fill_bytes(big->words, 0, words * sizeof *big->words);
    big->length += words;
}

static uint32_t word_at(const ferrule_big *big, size_t at) { return at < big->length ? big->words[at] : 0; }

void ferrule_big_add(ferrule_big *sum, const ferrule_big *a, const ferrule_big *b) {
    size_t at = 0;
    for (uint64_t carry = 0; at < a->length || at < b->length || carry; at++, carry >>= 32) {
        carry += (uint64_t)word_at(a, at) + word_at(b, at);
        sum->words[at] = (uint32_t)carry;
    }
    sum->length = at;
}

bool ferrule_big_try_subtract(ferrule_big *a, const ferrule_big *b) {
    if (ferrule_big_compare(a, b) < 0) return false;
    uint64_t borrow = 0;
    for (size_t at = 0; at < a->length; at++) {
        uint64_t difference = (uint64_t)a->words[at] - word_at(b, at) - borrow;
        a->words[at] = (uint32_t)difference;
        borrow = difference >> 63;
    }
    while (a->length && !a->words[a->length - 1]) a->length--;
    return true;
}

int ferrule_big_compare(const ferrule_big *a, const ferrule_big *b) {
    if (a->length != b->length) return a->length < b->length ? -1 : 1;
    for (size_t at = a->length; at--;)
        if (a->words[at] != b->words[at]) return a->words[at] < b->words[at] ? -1 : 1;
    return 0;
}

int ferrule_big_bit_length(const ferrule_big *big) {
    return big->length ? 32 * (int)big->length - __builtin_clz(big->words[big->length - 1]) : 0;
}
