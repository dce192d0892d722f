/* Reads a real, rounded correctly. */
#include "big.h"
#include "read.h"

enum {
    /* A number halfway between two LREALs has no more digits. Later ones only break a tie. */
    MOST_DIGITS = 768,
    /* Numbers with more digits before the point overflow; with more zeros after it, they vanish. */
    MOST_TENS = 330,
    /* The greatest number is 10^769 or 5^1099, each less than 2^2555, doubled. */
    WORDS = 81,
};

/* The value is digits * 10^exponent. */
typedef struct {
    ferrule_big digits;
    int count;
    int64_t exponent;
    bool dropped_nonzero;
} decimal;

static bool read_digit_run(ferrule_cursor *cursor, decimal *value, bool is_fraction) {
    bool first = true;
    for (int digit; (digit = ferrule_accept_digit(cursor, 10, first)) >= 0; first = false) {
        if (value->count < MOST_DIGITS) {
            ferrule_big_multiply_add(&value->digits, 10, (uint32_t)digit);
            value->count += value->digits.length != 0;
            value->exponent -= is_fraction;
        } else {
            value->dropped_nonzero |= digit != 0;
            value->exponent += !is_fraction;
        }
    }
    return !first;
}

static bool read_decimal(ferrule_cursor *cursor, decimal *value) {
    bool has_digits = read_digit_run(cursor, value, false);
    if ((has_digits || is_digit(peek(cursor, 1))) && accept_char(cursor, '.'))
        has_digits |= read_digit_run(cursor, value, true);
    if (!has_digits) return false;
    if (value->dropped_nonzero) {
        ferrule_big_multiply_add(&value->digits, 10, 1);
        value->count++;
        value->exponent--;
    }
    ferrule_cursor ahead = *cursor;
    if (!ferrule_accept_word(&ahead, "e")) return true;
    bool negative = ferrule_accept_sign(&ahead);
    ferrule_integer written;
    if (!ferrule_read_digits(&ahead, 10, &written)) return true;
    int64_t tens =
        written.overflowed || written.magnitude > UINT32_MAX ? UINT32_MAX : (int64_t)written.magnitude;
    value->exponent += negative ? -tens : tens;
    *cursor = ahead;
    return true;
}

/* Divides digits * 5^exponent bit by bit, as far as the format has room, and rounds half to even. */
static uint64_t nearest_real(decimal *value, ferrule_real_format format) {
    int64_t tens = value->count + value->exponent;
    if (!value->digits.length || tens < -MOST_TENS) return 0;
    if (tens > MOST_TENS) return infinity_bits(format);

    uint32_t words[WORDS];
    ferrule_big *dividend = &value->digits, divisor = {words, 0};
    int twos = (int)value->exponent;
    ferrule_big_set(&divisor, 1);
    ferrule_big_multiply_power_of_5(twos < 0 ? &divisor : dividend, (unsigned)(twos < 0 ? -twos : twos));
    int excess = ferrule_big_bit_length(dividend) - ferrule_big_bit_length(&divisor);
    ferrule_big_shift_left(excess < 0 ? dividend : &divisor, (unsigned)(excess < 0 ? -excess : excess));
    twos += excess;
    if (ferrule_big_compare(dividend, &divisor) < 0) {
        ferrule_big_shift_left(dividend, 1);
        twos--;
    }

    /* The quotient is now from 1 up to 2. */
    int bias = exponent_bias(format), biased = twos + bias;
    if (twos > bias) return infinity_bits(format);
    int precision = format.fraction_bits + (biased < 1 ? biased : 1);
    if (precision < 0) return 0;
    uint64_t mantissa = 0;
    for (int bit = 0; bit < precision; bit++) {
        mantissa = mantissa << 1 | ferrule_big_try_subtract(dividend, &divisor);
        ferrule_big_shift_left(dividend, 1);
    }
    if (ferrule_big_try_subtract(dividend, &divisor) && (dividend->length || mantissa & 1)) mantissa++;
    /* The mantissa's leading bit adds one to the exponent, and so does a carry out of it. */
    return ((uint64_t)(biased < 1 ? 0 : biased - 1) << format.fraction_bits) + mantissa;
}

/* If the digits and the power of ten are both exact, one operation rounds correctly. */
static bool convert_short(const decimal *value, bool single, uint64_t *bits) {
    int64_t most_tens = single ? 10 : 22, tens = value->exponent < 0 ? -value->exponent : value->exponent;
    if (FERRULE_BARE_METAL || value->count > (single ? 7 : 15) || tens > most_tens) return false;
    double digits = 0, power = 1;
    for (size_t at = value->digits.length; at--;) digits = digits * 0x1p32 + value->digits.words[at];
    while (tens--) power *= 10;
    if (single) {
        float result = value->exponent < 0 ? (float)digits / (float)power : (float)digits * (float)power;
        *bits = __builtin_bit_cast(uint32_t, result);
    } else {
        *bits = __builtin_bit_cast(uint64_t, value->exponent < 0 ? digits / power : digits * power);
    }
    return true;
}

static bool accept_whole_word(ferrule_cursor *cursor, const char *word) {
    return !is_letter(peek(cursor, c_string_length(word))) && ferrule_accept_word(cursor, word);
}

/* An integer such as 16#FF or INT#5. */
static bool accept_marked_integer(ferrule_cursor *cursor, ferrule_integer *integer) {
    ferrule_cursor ahead = *cursor;
    if (!ferrule_read_integer(&ahead, integer) || integer->overflowed) return false;
    for (const char *at = cursor->at; at != ahead.at; at++) {
        if (*at != '#') continue;
        *cursor = ahead;
        return true;
    }
    return false;
}

bool ferrule_read_real(ferrule_cursor *cursor, bool single, uint64_t *bits) {
    ferrule_real_format format = single ? SINGLE_FORMAT : DOUBLE_FORMAT;
    uint32_t words[WORDS];
    decimal value = {.digits = {words, 0}};
    ferrule_integer integer;
    ferrule_accept_type(cursor, "real\0lreal\0");
    bool is_integer = accept_marked_integer(cursor, &integer);
    bool negative = is_integer ? integer.negative : ferrule_accept_sign(cursor);
    if (is_integer) {
        ferrule_big_set(&value.digits, integer.magnitude);
        *bits = nearest_real(&value, format);
    } else if (read_decimal(cursor, &value)) {
        if (!convert_short(&value, single, bits)) *bits = nearest_real(&value, format);
    } else if (accept_whole_word(cursor, "inf") || accept_whole_word(cursor, "infinity")) {
        *bits = infinity_bits(format);
    } else if (accept_whole_word(cursor, "nan")) {
        *bits = infinity_bits(format) | (uint64_t)1 << (format.fraction_bits - 1);
    } else {
        return false;
    }
    if (negative) *bits |= sign_bit(format);
    return true;
}

static uint64_t parse_bits(const char *text, size_t length, bool single) {
    ferrule_cursor cursor = ferrule_after_blanks(text, length);
    uint64_t bits;
    return ferrule_read_real(&cursor, single, &bits) ? bits : 0;
}

float ferrule_parse_real(const char *text, size_t length) {
    return __builtin_bit_cast(float, (uint32_t)parse_bits(text, length, true));
}

double ferrule_parse_lreal(const char *text, size_t length) {
    return __builtin_bit_cast(double, parse_bits(text, length, false));
}
