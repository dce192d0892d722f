/* Decodes a file and splits it into rows and cells. */
#include "csv.h"

#include "../core/text.h"

static bool is_utf8(ferrule_cursor text) {
    while (!at_end(&text)) {
        ferrule_character character = ferrule_decode((const uint8_t *)text.at, text.left, 1);
        if (character.length == 1 && character.code >= 0x80) return false;
        advance(&text, character.length);
    }
    return true;
}

static void decode_windows_1252(ferrule_cursor file, ferrule_buffer *text) {
    /* It differs from Latin-1 in these 32 codes alone. */
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    for (size_t at = 0; at < file.left; at++) {
        uint32_t code = (uint8_t)file.at[at];
        if (code - 0x80 < COUNT(from_0x80)) code = from_0x80[code - 0x80];
        uint8_t *out = (uint8_t *)ferrule_reserve(text, 3);
        text->length += ferrule_encode(out, code, 1);
    }
}

static void decode_utf16(ferrule_cursor file, bool big_endian, ferrule_buffer *text) {
    ferrule_buffer units = {0};
    char *little_endian = ferrule_reserve(&units, file.left);
    for (size_t at = 0; at < file.left; at++) little_endian[at] = file.at[at ^ big_endian];
    char *out = ferrule_reserve(text, file.left / 2 * 3);
    text->length += ferrule_narrow(out, little_endian, file.left / 2);
    ferrule_release(&units);
}

bool ferrule_decode_file(ferrule_cursor file, ferrule_buffer *text) {
    /* Without a byte-order mark, UTF-16 shows in the zero byte of its first character. */
    bool little_endian = ferrule_accept_word(&file, "\xFF\xFE");
    bool big_endian =
        !little_endian && (ferrule_accept_word(&file, "\xFE\xFF") || (file.left > 1 && !file.at[0]));
    if (little_endian || big_endian || (file.left > 1 && !file.at[1])) {
        if (file.left % 2) return false;
        decode_utf16(file, big_endian, text);
    } else {
        ferrule_accept_word(&file, "\xEF\xBB\xBF");
        if (is_utf8(file)) ferrule_append(text, file.at, file.left);
        else decode_windows_1252(file, text);
    }
    if (text->length && text->bytes[text->length - 1] == '\x1A') text->length--;
    for (size_t at = 0; at < text->length; at++)
        if (!text->bytes[at]) return false;
    return true;
}

static bool ends_row(const ferrule_cursor *rest) {
    return at_end(rest) || *rest->at == '\n' || *rest->at == '\r';
}

static ferrule_cursor read_unquoted(ferrule_csv *csv, bool is_header) {
    const char *start = csv->rest.at;
    for (bool in_subscripts = false; !ends_row(&csv->rest); advance(&csv->rest, 1)) {
        char c = *csv->rest.at;
        if (c == csv->delimiter && !in_subscripts) break;
        if (is_header && (c == '[' || c == ']')) in_subscripts = c == '[';
    }
    return ferrule_trim(cursor_over(start, (size_t)(csv->rest.at - start)));
}

static bool read_cell(ferrule_csv *csv, bool is_header, ferrule_cursor *cell) {
    while (accept_char(&csv->rest, ' ')) continue;
    if (!accept_char(&csv->rest, '"')) {
        *cell = read_unquoted(csv, is_header);
        return true;
    }
    char *out = csv->text.bytes + csv->text.length;
    size_t length = 0;
    while (!accept_char(&csv->rest, '"') || peek(&csv->rest, 0) == '"') {
        if (at_end(&csv->rest)) return false;
        out[length++] = *csv->rest.at;
        advance(&csv->rest, 1);
    }
    csv->text.length += length;
    *cell = cursor_over(out, length);
    return !read_unquoted(csv, false).left;
}

bool ferrule_read_row(ferrule_csv *csv, bool is_header) {
    csv->row++;
    csv->cells.length = csv->text.length = 0;
    /* Room for the longest possible row, so that the cells' text does not move. */
    ferrule_reserve(&csv->text, csv->rest.left);
    bool well_quoted = true;
    do {
        ferrule_cursor cell = {0};
        well_quoted &= read_cell(csv, is_header, &cell);
        ferrule_append(&csv->cells, &cell, sizeof cell);
    } while (accept_char(&csv->rest, csv->delimiter));
    accept_char(&csv->rest, '\r');
    accept_char(&csv->rest, '\n');
    return well_quoted;
}
