/* Finds a direct address, such as %IX0.3 or %QW2, in the process image. */
#include "data.h"

static const ferrule_type bit_type = {.kind = FERRULE_BOOL, .size = 1, .name = "BOOL"};
static const ferrule_type word_types[] = {
    {.kind = FERRULE_UNSIGNED, .size = 1, .name = "BYTE"},
    {.kind = FERRULE_UNSIGNED, .size = 2, .name = "WORD"},
    {.kind = FERRULE_UNSIGNED, .size = 4, .name = "DWORD"},
    {.kind = FERRULE_UNSIGNED, .size = 8, .name = "LWORD"},
};

/* Takes one of `letters` in any case and gives its position, or else -1. */
static int accept_letter(ferrule_cursor *rest, const char *letters) {
    for (int index = 0; letters[index]; index++) {
        if (to_lower(peek(rest, 0)) != to_lower(letters[index])) continue;
        advance(rest, 1);
        return index;
    }
    return -1;
}

static bool read_number(ferrule_cursor *rest, uint64_t *value) {
    ferrule_integer number;
    if (!ferrule_read_digits(rest, 10, &number)) return false;
    *value = number.overflowed ? UINT64_MAX : number.magnitude;
    return true;
}

bool ferrule_find_address(ferrule_cursor rest, ferrule_place *place, ferrule_problem *problem) {
    static const char area_letters[] = {
        [FERRULE_AREA_INPUT] = 'I', [FERRULE_AREA_OUTPUT] = 'Q', [FERRULE_AREA_MEMORY] = 'M', 0};
    int area = accept_char(&rest, '%') ? accept_letter(&rest, area_letters) : -1;
    int width = accept_letter(&rest, "BWDL");
    bool is_bit = width < 0;
    if (is_bit) accept_letter(&rest, "X");

    uint64_t index, bit = 0;
    if (area < 0 || !read_number(&rest, &index) ||
        (is_bit && !(accept_char(&rest, '.') && read_number(&rest, &bit) && bit < 8)) || !at_end(&rest))
        return ferrule_fail(problem, "an address is written as %%IX0.7, %%QB1, %%MW2, %%ID3 or %%QL4");

    const ferrule_type *type = is_bit ? &bit_type : &word_types[width];
    const struct ferrule_area *image = &ferrule_host.areas[area];
    if (index >= image->size / type->size)
        return ferrule_fail(problem, "it is outside the program's %%%c area, which has %zu byte%s",
                            area_letters[area], image->size, image->size == 1 ? "" : "s");
    *place = (ferrule_place){
        .type = type,
        .address = image->bytes + (size_t)index * type->size,
        .mask = is_bit ? (uint8_t)(1u << bit) : 0,
    };
    return true;
}
