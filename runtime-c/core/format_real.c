/* Writes a real with the fewest digits that read back as the same value. */
#include "big.h"

/* The greatest number is 2^1076, the scale of the smallest LREAL, times less than 2^12. */
enum { WORDS = 36 };

/* The value is d.ddd * 10^exponent. */
typedef struct {
    char digits[18];
    int count, exponent;
} decimal;

/* Steele and White's method: `rest` / `scale` is what the digits so far leave of the value, and
   `margin` / `scale` is how far below the value a number may lie and still round to it. Above it,
   the margin is twice that if the value is a power of two (`lopsided`). */
typedef struct {
    ferrule_big rest, scale, margin, scratch;
    bool lopsided;
    /* Ties round to even, so for an even mantissa the margins' ends count as inside. */
    bool inclusive;
} digit_source;

static bool can_round_down(const digit_source *source) {
    return ferrule_big_compare(&source->rest, &source->margin) < source->inclusive;
}

static bool can_round_up(digit_source *source) {
    ferrule_big_add(&source->scratch, &source->rest, &source->margin);
    if (source->lopsided) ferrule_big_add(&source->scratch, &source->scratch, &source->margin);
    return ferrule_big_compare(&source->scale, &source->scratch) < source->inclusive;
}

static void multiply(ferrule_big *big, int twos, int tens) {
    if (tens < 0) tens = 0;
    ferrule_big_multiply_power_of_5(big, (unsigned)tens);
    ferrule_big_shift_left(big, (unsigned)((twos < 0 ? 0 : twos) + tens));
}

/* The digits of mantissa * 2^exponent, which is not 0. */
static void shortest_digits(decimal *result, uint64_t mantissa, int exponent, bool lopsided) {
    uint32_t words[4][WORDS];
    digit_source source = {{words[0], 0}, {words[1], 0}, {words[2], 0},
                           {words[3], 0}, lopsided,      !(mantissa & 1)};
    /* At most the number of digits before the point, and at most two less: 1233/4096 is log10(2). */
    int tens = ((exponent + 63 - __builtin_clzll(mantissa)) * 1233) >> 12;
    ferrule_big_set(&source.rest, mantissa * 4);
    ferrule_big_set(&source.margin, lopsided ? 1 : 2);
    ferrule_big_set(&source.scale, 4);
    multiply(&source.rest, exponent, -tens);
    multiply(&source.margin, exponent, -tens);
    multiply(&source.scale, -exponent, tens);
    for (; can_round_up(&source); tens++) ferrule_big_multiply_add(&source.scale, 10, 0);

    result->exponent = tens - 1;
    result->count = 0;
    for (bool done = false; !done;) {
        ferrule_big_multiply_add(&source.rest, 10, 0);
        ferrule_big_multiply_add(&source.margin, 10, 0);
        char digit = '0';
        while (ferrule_big_try_subtract(&source.rest, &source.scale)) digit++;
        bool down = can_round_down(&source), up = can_round_up(&source);
        if (down && up) {
            ferrule_big_shift_left(&source.rest, 1);
            up = ferrule_big_compare(&source.rest, &source.scale) >= 0;
        }
        result->digits[result->count++] = (char)(digit + up);
        done = down || up;
    }
}

/* With the point after the digit at `units`, and at least one digit on each side of it. */
static char *put_digits(char *out, const decimal *value, int units) {
    for (int at = units < 0 ? units : 0; at < value->count || at <= units + 1; at++) {
        *out++ = at >= 0 && at < value->count ? value->digits[at] : '0';
        if (at == units) *out++ = '.';
    }
    return out;
}

static char *put_decimal(char *out, const decimal *value) {
    if (value->exponent >= -4 && value->exponent < 16) return put_digits(out, value, value->exponent);
    int magnitude = value->exponent < 0 ? -value->exponent : value->exponent;
    out = put_text(put_digits(out, value, 0), value->exponent < 0 ? "e-" : "e+");
    if (magnitude < 10) *out++ = '0';
    return out + ferrule_format_signed(out, magnitude);
}

static char *put_real(char *out, uint64_t bits, ferrule_real_format format) {
    uint64_t magnitude = bits & ~sign_bit(format), hidden_bit = (uint64_t)1 << format.fraction_bits;
    if (magnitude > infinity_bits(format)) return put_text(out, "NaN");
    if (bits != magnitude) *out++ = '-';
    if (magnitude == infinity_bits(format)) return put_text(out, "Inf");
    if (!magnitude) return put_text(out, "0.0");

    uint64_t fraction = magnitude & (hidden_bit - 1);
    int biased = (int)(magnitude >> format.fraction_bits);
    decimal value;
    shortest_digits(&value, biased ? hidden_bit | fraction : fraction,
                    (biased ? biased : 1) - exponent_bias(format) - format.fraction_bits,
                    !fraction && biased > 1);
    return put_decimal(out, &value);
}

size_t ferrule_format_real(char *out, float value) {
    return (size_t)(put_real(out, __builtin_bit_cast(uint32_t, value), SINGLE_FORMAT) - out);
}

size_t ferrule_format_lreal(char *out, double value) {
    return (size_t)(put_real(out, __builtin_bit_cast(uint64_t, value), DOUBLE_FORMAT) - out);
}
