#include "text.h"

static void print(const char *bytes, size_t length) {
#if !FERRULE_BARE_METAL
    if (ferrule_host.print) {
        ferrule_host.print(bytes, length);
        return;
    }
#endif
    ferrule_port_write(bytes, length);
}

void ferrule_string_print(const void *units, size_t length) {
    if (length) print(units, length);
}

void ferrule_wstring_print(const void *units, size_t length) {
    enum { CHUNK = 32 };
    for (const uint8_t *rest = units; length;) {
        char bytes[3 * CHUNK];
        size_t taken = length > CHUNK ? ferrule_text_cut(rest, length, CHUNK, 2) : length;
        print(bytes, ferrule_narrow(bytes, rest, taken));
        rest += 2 * taken;
        length -= taken;
    }
}
