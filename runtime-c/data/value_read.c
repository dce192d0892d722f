/* Reads a value of a given type, and says what is wrong with one that will not do. */
#include "data.h"

#include "../core/big.h"
#include "../core/text.h"

static bool check_range(const ferrule_type *type, bool inside, uint64_t lower, uint64_t upper,
                        ferrule_problem *problem) {
    if (inside) return true;
    if (type->kind == FERRULE_SIGNED)
        return ferrule_fail(problem, "is outside %lld..%lld", (long long)lower, (long long)upper);
    return ferrule_fail(problem, "is outside %llu..%llu", (unsigned long long)lower,
                        (unsigned long long)upper);
}

bool ferrule_check_subrange(const ferrule_type *type, uint64_t value, ferrule_problem *problem) {
    if (!type->details) return true;
    uint64_t limits[2];
    copy_bytes(limits, type->details, sizeof limits);
    return check_range(type, value - limits[0] <= limits[1] - limits[0], limits[0], limits[1], problem);
}

/* Spreadsheets also write whole numbers as 5.0 or 1E+05. */
static bool read_whole_number(ferrule_cursor text, ferrule_integer *number) {
    ferrule_cursor rest = text;
    if (ferrule_read_integer(&rest, number) && at_end(&rest)) return true;
    uint64_t bits;
    if (!ferrule_read_real(&text, false, &bits) || !at_end(&text)) return false;
    double magnitude = __builtin_fabs(__builtin_bit_cast(double, bits));
    if (!(magnitude < 0x1p53) || (double)(int64_t)magnitude != magnitude) return false;
    *number = (ferrule_integer){(uint64_t)(int64_t)magnitude, bits >> 63, false};
    return true;
}

static bool read_integer(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                         ferrule_problem *problem) {
    ferrule_integer number;
    if (!read_whole_number(text, &number)) return ferrule_fail(problem, "is not a whole number");
    bool is_signed = type->kind == FERRULE_SIGNED;
    uint64_t highest = UINT64_MAX >> (64 - 8 * type->size + is_signed), lowest = is_signed ? ~highest : 0;
    *bits = number.negative ? -number.magnitude : number.magnitude;
    bool fits = !number.overflowed && number.magnitude <= (number.negative ? -lowest : highest);
    return check_range(type, fits, lowest, highest, problem) && ferrule_check_subrange(type, *bits, problem);
}

static bool read_bool(ferrule_cursor text, uint64_t *bits, ferrule_problem *problem) {
    /* As spreadsheets write FALSE and TRUE in their users' languages. */
    static const char words[][2][11] = {
        {"FALSCH", "WAHR"}, {"FAUX", "VRAI"},        {"FALSO", "VERDADERO"},
        {"FALSO", "VERO"},  {"FALSO", "VERDADEIRO"}, {"ONWAAR", "WAAR"},
    };
    for (size_t language = 0; language < COUNT(words); language++)
        for (*bits = 0; *bits < 2; ++*bits)
            if (ferrule_same_word(text, c_string(words[language][*bits]))) return true;
    ferrule_integer number;
    if (read_whole_number(text, &number) && !number.overflowed && number.magnitude <= !number.negative) {
        *bits = number.magnitude;
        return true;
    }
    bool value;
    if (!ferrule_read_bool(&text, &value) || !at_end(&text))
        return ferrule_fail(problem, "is not TRUE, FALSE, 1 or 0");
    *bits = value;
    return true;
}

static bool read_real(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                      ferrule_problem *problem) {
    ferrule_real_format format = type->size == 4 ? SINGLE_FORMAT : DOUBLE_FORMAT;
    if (!ferrule_read_real(&text, type->size == 4, bits) || !at_end(&text))
        return ferrule_fail(problem, "is not a number");
    bool overflowed = (*bits & ~sign_bit(format)) == infinity_bits(format) && !is_letter(text.at[-1]);
    return !overflowed || ferrule_fail(problem, "is too large for %s", type->name);
}

static bool read_time(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                      ferrule_problem *problem) {
    static const struct {
        bool (*read)(ferrule_cursor *, int64_t *);
        const char *expected;
    } forms[] = {
        {ferrule_read_duration, "a duration such as T#1s500ms"},
        {ferrule_read_date, "a date such as 2024-01-15"},
        {ferrule_read_time_of_day, "a time of day such as 14:30:00"},
        {ferrule_read_date_and_time, "a date and time such as 2024-01-15-08:00:00"},
    };
    size_t form = type->kind - FERRULE_DURATION;
    if (forms[form].read(&text, (int64_t *)bits) && at_end(&text)) return true;
    return ferrule_fail(problem, "is not %s", forms[form].expected);
}

static bool read_enum(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                      ferrule_problem *problem) {
    ferrule_cursor names = cursor_over(type->details, type->count), ahead = text;
    if (type->name && ferrule_accept_word(&ahead, type->name) &&
        (accept_char(&ahead, '#') || accept_char(&ahead, '.')))
        text = ahead;
    *bits = 0;
    for (size_t start = 0, end = 0; end <= names.left; end++) {
        if (end < names.left && names.at[end] != ',') continue;
        if (ferrule_same_word(text, cursor_over(names.at + start, end - start))) return true;
        start = end + 1;
        ++*bits;
    }
    return ferrule_fail(problem, "is not one of %.*s", SHOW(names));
}

static bool read_character(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                           ferrule_problem *problem) {
    ferrule_character character = {0, 0};
    if (text.left) character = ferrule_decode((const uint8_t *)text.at, text.left, 1);
    *bits = character.code;
    if (character.length == text.left && !(character.code >> 8 * type->size)) return true;
    return ferrule_fail(problem, "is not one character that a %s can hold", type->name);
}

static bool read_string(const ferrule_type *type, ferrule_cursor text, ferrule_buffer *value,
                        ferrule_problem *problem) {
    size_t length = text.left;
    if (type->kind == FERRULE_STRING) {
        ferrule_append(value, text.at, text.left);
    } else {
        length = ferrule_widen(ferrule_reserve(value, 2 * text.left), text.at, text.left);
        value->length += 2 * length;
    }
    return length <= type->count || ferrule_fail(problem, "is too long for %s[%zu]", type->name, type->count);
}

static ferrule_cursor without_quotes(ferrule_cursor text) {
    if (text.left < 2 || text.at[0] != '\'' || text.at[text.left - 1] != '\'') return text;
    return cursor_over(text.at + 1, text.left - 2);
}

static bool read_bits(const ferrule_type *type, ferrule_cursor text, uint64_t *bits,
                      ferrule_problem *problem) {
    switch (type->kind) {
    case FERRULE_BOOL: return read_bool(text, bits, problem);
    case FERRULE_SIGNED:
    case FERRULE_UNSIGNED: return read_integer(type, text, bits, problem);
    case FERRULE_REAL: return read_real(type, text, bits, problem);
    case FERRULE_CHAR: return read_character(type, without_quotes(text), bits, problem);
    case FERRULE_ENUM: return read_enum(type, text, bits, problem);
    default: return read_time(type, text, bits, problem);
    }
}

bool ferrule_read_value(const ferrule_type *type, ferrule_cursor text, ferrule_buffer *value,
                        ferrule_problem *problem) {
    if (is_string(type)) return read_string(type, without_quotes(text), value, problem);
    uint64_t bits;
    if (!read_bits(type, text, &bits, problem)) return false;
    ferrule_append(value, &bits, type->size);
    return true;
}
