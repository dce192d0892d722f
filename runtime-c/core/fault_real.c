/* Apart from fault.c, so that other faults do not pull in the formatting of reals. */
#include "runtime.h"

_Noreturn void ferrule_fault_real(const char *file, uint32_t line, uint32_t column, const char *format,
                                  double value, int32_t single) {
    char message[MESSAGE_SIZE + FERRULE_FORMAT_SIZE], *out = message;
    while (*format && out < message + MESSAGE_SIZE) {
        if (format[0] == '%' && format[1] == 'f') {
            out += single ? ferrule_format_real(out, (float)value) : ferrule_format_lreal(out, value);
            format += 2;
        } else {
            *out++ = *format++;
        }
    }
    *out = 0;
    ferrule_stop(file, line, column, message);
}
