/* Integers of up to 32 bits as text. */
#include "text.h"

size_t ferrule_format_udint(char *out, uint32_t value) {
    size_t length = 1;
    for (uint32_t rest = value; rest >= 10; rest /= 10) length++;
    for (size_t at = length; at--; value /= 10) out[at] = (char)('0' + value % 10);
    return length;
}

size_t ferrule_format_dint(char *out, int32_t value) {
    if (value >= 0) return ferrule_format_udint(out, (uint32_t)value);
    *out = '-';
    return 1 + ferrule_format_udint(out + 1, -(uint32_t)value);
}
