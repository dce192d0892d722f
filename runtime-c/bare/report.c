/* Reports faults and failed assertions where PRINT writes. */
#include "bare.h"

static void write_text(const char *text) { ferrule_port_write(text, c_string_length(text)); }

static void write_number(uint32_t number) {
    char digits[FERRULE_FORMAT_SIZE];
    write_text(":");
    ferrule_port_write(digits, ferrule_format_unsigned(digits, number));
}

static void write_place(const char *file, uint32_t line, uint32_t column) {
    if (!line) return;
    write_text(file);
    write_number(line);
    write_number(column);
    write_text(": ");
}

WEAK void ferrule_port_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    write_place(file, line, column);
    write_text("fault: ");
    write_text(message);
    write_text("\n");
    exit(FAULT_STATUS);
}

_Noreturn void ferrule_assertion_failed(const char *file, uint32_t line, uint32_t column, const char *message,
                                        size_t length) {
    write_place(file, line, column);
    ferrule_port_write(message, length);
    write_text("\n");
    exit(1);
}
