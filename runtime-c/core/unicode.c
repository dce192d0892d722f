/* UTF-8 and UTF-16. */
#include "text.h"

static bool is_surrogate(uint32_t code) { return code >= 0xD800 && code <= 0xDFFF; }

static ferrule_character decode_utf8(const uint8_t *bytes, size_t length) {
    ferrule_character stray = {bytes[0], 1};
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4) return stray;
    uint32_t size = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (size > length) return stray;
    uint32_t code = bytes[0] & 0x7Fu >> size;
    for (size_t at = 1; at < size; at++) {
        if ((bytes[at] & 0xC0) != 0x80) return stray;
        code = code << 6 | (bytes[at] & 0x3F);
    }
    bool overlong = code < (size == 4 ? 0x10000 : size == 3 ? 0x800 : 0x80);
    if (overlong || is_surrogate(code) || code > 0x10FFFF) return stray;
    return (ferrule_character){code, size};
}

ferrule_character ferrule_decode(const uint8_t *units, size_t length, size_t width) {
    if (width == 1) return decode_utf8(units, length);
    uint32_t high = unit_at(units, 0, 2), low = length > 1 ? unit_at(units, 1, 2) : 0;
    if ((high & 0xFC00) != 0xD800 || (low & 0xFC00) != 0xDC00) return (ferrule_character){high, 1};
    return (ferrule_character){0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)), 2};
}

size_t ferrule_encode(uint8_t *out, uint32_t code, size_t width) {
    if (width == 2 && code < 0x10000) {
        set_unit(out, 0, code, 2);
        return 1;
    }
    if (width == 2) {
        set_unit(out, 0, 0xD800 | (code - 0x10000) >> 10, 2);
        set_unit(out, 1, 0xDC00 | (code & 0x3FF), 2);
        return 2;
    }
    if (is_surrogate(code)) code = 0xFFFD;
    size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t at = size - 1; at; at--, code >>= 6) out[at] = (uint8_t)(0x80 | (code & 0x3F));
    out[0] = (uint8_t)(size == 1 ? code : 0xF00u >> size | code);
    return size;
}

size_t ferrule_string_encode(void *out, uint32_t code) { return code ? ferrule_encode(out, code, 1) : 0; }

size_t ferrule_wstring_encode(void *out, uint32_t code) { return code ? ferrule_encode(out, code, 2) : 0; }

static size_t transcode(uint8_t *out, size_t out_width, const uint8_t *units, size_t length, size_t width) {
    size_t written = 0;
    for (size_t at = 0; at < length;) {
        ferrule_character character = ferrule_decode(units + at * width, length - at, width);
        written += ferrule_encode(out + written * out_width, character.code, out_width);
        at += character.length;
    }
    return written;
}

size_t ferrule_widen(void *out, const void *units, size_t length) {
    return transcode(out, 2, units, length, 1);
}

size_t ferrule_narrow(void *out, const void *units, size_t length) {
    return transcode(out, 1, units, length, 2);
}
