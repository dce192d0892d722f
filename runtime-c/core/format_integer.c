#include "runtime.h"

/* Divides by ten and returns the remainder. */
static unsigned take_last_digit(uint64_t *value) {
#if FERRULE_BARE_METAL
    /* Long division, to spare the flash that the library's 64-bit division takes. */
    unsigned remainder = 0;
    for (int bit = 0; bit < 64; bit++) {
        remainder = remainder << 1 | (unsigned)(*value >> 63);
        *value <<= 1;
        if (remainder >= 10) {
            remainder -= 10;
            *value |= 1;
        }
    }
#else
    unsigned remainder = (unsigned)(*value % 10);
    *value /= 10;
#endif
    return remainder;
}

size_t ferrule_format_unsigned(char *out, uint64_t value) {
    char reversed[20];
    size_t length = 0;
    do reversed[length++] = (char)('0' + take_last_digit(&value));
    while (value);
    for (size_t at = length; at--;) *out++ = reversed[at];
    return length;
}

size_t ferrule_format_signed(char *out, int64_t value) {
    if (value >= 0) return ferrule_format_unsigned(out, (uint64_t)value);
    *out = '-';
    return 1 + ferrule_format_unsigned(out + 1, -(uint64_t)value);
}

size_t ferrule_format_enum(char *out, int32_t value, const char *names, size_t length) {
    size_t written = 0;
    int32_t index = 0;
    for (size_t at = 0; at < length && index <= value; at++) {
        if (names[at] == ',') index++;
        else if (index == value) out[written++] = names[at];
    }
    return written ? written : ferrule_format_signed(out, value);
}
