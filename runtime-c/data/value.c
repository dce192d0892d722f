/* Loads, stores and writes the value at a place, which need not be aligned. */
#include "data.h"

#include "../core/text.h"

uint64_t ferrule_load(const ferrule_place *place) {
    const ferrule_type *type = place->type;
    if (type->kind == FERRULE_BOOL) return (*place->address & (place->mask ? place->mask : 0xFF)) != 0;
    uint64_t value = 0, sign = (uint64_t)1 << (8 * type->size - 1);
    copy_bytes(&value, place->address, type->size);
    return type->kind == FERRULE_SIGNED || type->kind == FERRULE_ENUM ? (value ^ sign) - sign : value;
}

void ferrule_store(const ferrule_place *place, ferrule_cursor value) {
    if (place->mask) {
        *place->address =
            (uint8_t)(*value.at ? *place->address | place->mask : *place->address & ~place->mask);
        return;
    }
    if (value.left) copy_bytes(place->address, value.at, value.left);
    if (is_string(place->type)) fill_bytes(place->address + value.left, 0, unit_width(place->type));
}

ferrule_cursor ferrule_string_bytes(const ferrule_place *place) {
    size_t capacity = place->type->count;
    return cursor_over((const char *)place->address,
                       place->type->kind == FERRULE_STRING
                           ? ferrule_string_length(place->address, capacity)
                           : 2 * ferrule_wstring_length(place->address, capacity));
}

size_t ferrule_text_room(const ferrule_type *type) {
    size_t units = is_string(type) || type->kind == FERRULE_ENUM ? type->count : 0;
    return FERRULE_FORMAT_SIZE + (type->kind == FERRULE_WSTRING ? 3 * units : units);
}

static size_t put_string(char *out, const ferrule_place *place) {
    ferrule_cursor text = ferrule_string_bytes(place);
    if (place->type->kind == FERRULE_WSTRING) return ferrule_narrow(out, text.at, text.left / 2);
    copy_bytes(out, text.at, text.left);
    return text.left;
}

size_t ferrule_put_value(char *out, const ferrule_place *place) {
    const ferrule_type *type = place->type;
    if (is_string(type)) return put_string(out, place);
    uint64_t bits = ferrule_load(place);
    int32_t is_long = type->flags & FERRULE_TYPE_LONG;
    switch (type->kind) {
    case FERRULE_BOOL: return (size_t)(put_text(out, bits ? "TRUE" : "FALSE") - out);
    case FERRULE_SIGNED: return ferrule_format_signed(out, (int64_t)bits);
    case FERRULE_REAL:
        return type->size == 4 ? ferrule_format_real(out, __builtin_bit_cast(float, (uint32_t)bits))
                               : ferrule_format_lreal(out, __builtin_bit_cast(double, bits));
    case FERRULE_DURATION: return ferrule_format_duration(out, (int64_t)bits, is_long);
    case FERRULE_DATE: return ferrule_format_date(out, (int64_t)bits, is_long);
    case FERRULE_TIME_OF_DAY: return ferrule_format_time_of_day(out, (int64_t)bits, is_long);
    case FERRULE_DATE_AND_TIME: return ferrule_format_date_and_time(out, (int64_t)bits, is_long);
    case FERRULE_CHAR: return ferrule_string_encode(out, (uint32_t)bits);
    case FERRULE_ENUM: return ferrule_format_enum(out, (int32_t)bits, type->details, type->count);
    default: return ferrule_format_unsigned(out, bits);
    }
}
