/* Reads words, digits, integers and BOOLs. */
#include "read.h"

bool ferrule_accept_word(ferrule_cursor *cursor, const char *word) {
    size_t length = 0;
    for (; word[length]; length++)
        if (to_lower(peek(cursor, length)) != to_lower(word[length])) return false;
    if (length) advance(cursor, length);
    return true;
}

bool ferrule_accept_type(ferrule_cursor *cursor, const char *names) {
    if (!is_letter(peek(cursor, 0))) return false;
    for (; *names; names += c_string_length(names) + 1) {
        ferrule_cursor ahead = *cursor;
        if (ferrule_accept_word(&ahead, names) && accept_char(&ahead, '#')) {
            *cursor = ahead;
            return true;
        }
    }
    return false;
}

bool ferrule_accept_sign(ferrule_cursor *cursor) {
    return !accept_char(cursor, '+') && accept_char(cursor, '-');
}

int ferrule_accept_digit(ferrule_cursor *cursor, int base, bool first) {
    size_t underscores = !first && peek(cursor, 0) == '_';
    char c = peek(cursor, underscores);
    int digit = is_digit(c) ? c - '0' : is_letter(c) ? to_lower(c) - 'a' + 10 : base;
    if (digit >= base) return -1;
    advance(cursor, underscores + 1);
    return digit;
}

ferrule_cursor ferrule_after_blanks(const char *text, size_t length) {
    ferrule_cursor cursor = cursor_over(text, length);
    while (peek(&cursor, 0) == ' ' || (peek(&cursor, 0) >= '\t' && peek(&cursor, 0) <= '\r'))
        advance(&cursor, 1);
    return cursor;
}

bool ferrule_read_digits(ferrule_cursor *cursor, int base, ferrule_integer *value) {
    *value = (ferrule_integer){0};
    bool first = true;
    for (int digit; (digit = ferrule_accept_digit(cursor, base, first)) >= 0; first = false) {
        value->overflowed |= __builtin_mul_overflow(value->magnitude, (uint64_t)base, &value->magnitude);
        value->overflowed |= __builtin_add_overflow(value->magnitude, (uint64_t)digit, &value->magnitude);
    }
    return !first;
}

bool ferrule_read_integer(ferrule_cursor *cursor, ferrule_integer *value) {
    ferrule_accept_type(cursor, "sint\0int\0dint\0lint\0usint\0uint\0udint\0ulint\0"
                                "byte\0word\0dword\0lword\0");
    bool negative = ferrule_accept_sign(cursor);
    if (!ferrule_read_digits(cursor, 10, value)) return false;
    uint64_t base = value->overflowed ? 0 : value->magnitude;
    ferrule_cursor ahead = *cursor;
    if ((base == 2 || base == 8 || base == 10 || base == 16) && accept_char(&ahead, '#')) {
        ferrule_integer based;
        accept_char(&ahead, '_');
        if (ferrule_read_digits(&ahead, (int)base, &based)) {
            *cursor = ahead;
            *value = based;
        }
    }
    value->negative = negative;
    return true;
}

bool ferrule_read_bool(ferrule_cursor *cursor, bool *value) {
    ferrule_accept_type(cursor, "bool\0");
    *value = ferrule_accept_word(cursor, "true") || accept_char(cursor, '1');
    return *value || ferrule_accept_word(cursor, "false") || accept_char(cursor, '0');
}

int64_t ferrule_parse_integer(const char *text, size_t length) {
    ferrule_cursor cursor = ferrule_after_blanks(text, length);
    ferrule_integer value;
    if (!ferrule_read_integer(&cursor, &value)) return 0;
    return (int64_t)(value.negative ? -value.magnitude : value.magnitude);
}

int32_t ferrule_parse_bool(const char *text, size_t length) {
    ferrule_cursor cursor = ferrule_after_blanks(text, length);
    bool value;
    return ferrule_read_bool(&cursor, &value) && value;
}
