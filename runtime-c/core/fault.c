/* Words the faults that generated code raises. */
#include "runtime.h"

static size_t format_hexadecimal(char *out, uint64_t value) {
    char *digits = put_text(out, "16#");
    size_t length = 1;
    for (uint64_t rest = value >> 4; rest; rest >>= 4) length++;
    for (size_t at = length; at--; value >>= 4) digits[at] = "0123456789ABCDEF"[value & 15];
    return (size_t)(digits - out) + length;
}

_Noreturn void ferrule_fault(const char *file, uint32_t line, uint32_t column, const char *format, int64_t a,
                             int64_t b, int64_t c) {
    char message[MESSAGE_SIZE + FERRULE_FORMAT_SIZE], *out = message;
    while (*format && out < message + MESSAGE_SIZE) {
        char kind = format[0] == '%' ? format[1] : 0;
        if (kind == 'd') {
            out += ferrule_format_signed(out, a);
        } else if (kind == 'u') {
            out += ferrule_format_unsigned(out, (uint64_t)a);
        } else if (kind == 'x') {
            out += format_hexadecimal(out, (uint64_t)a);
        } else {
            *out++ = *format++;
            continue;
        }
        format += 2;
        a = b;
        b = c;
    }
    *out = 0;
    ferrule_stop(file, line, column, message);
}
