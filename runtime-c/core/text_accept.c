/* A function's string input, which may be as short as its text: nothing after the terminator is read. */
#include "text.h"

INLINE bool continues_character(uint32_t unit, size_t width) {
    return width == 1 ? (unit & 0xC0) == 0x80 : (unit & 0xFC00) == 0xDC00;
}

INLINE void accept(uint8_t *variable, size_t capacity, const uint8_t *text, size_t width) {
    size_t length = 0;
    for (uint32_t unit; length < capacity && (unit = unit_at(text, length, width)); length++)
        set_unit(variable, length, unit, width);
    if (length == capacity)
        for (int back = 0; back < 3 && length && continues_character(unit_at(text, length, width), width);
             back++)
            length--;
    set_unit(variable, length, 0, width);
}

void ferrule_string_accept(void *variable, size_t capacity, const void *text) {
    accept(variable, capacity, text, 1);
}

void ferrule_wstring_accept(void *variable, size_t capacity, const void *text) {
    accept(variable, capacity, text, 2);
}
