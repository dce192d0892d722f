/* Finds one variable by its path, or visits them all. */
#include "data.h"

static ferrule_place member_place(const ferrule_place *record, const ferrule_variable *member) {
    ferrule_place place = {
        .type = member->type,
        .address =
            member->flags & FERRULE_ABSOLUTE ? (uint8_t *)member->where : record->address + member->where,
        .mask = member->bit && !(member->flags & FERRULE_INDIRECT) ? (uint8_t)(1u << (member->bit - 1)) : 0,
        .retained =
            (record->retained || member->flags & FERRULE_RETAIN) && !(member->flags & FERRULE_NON_RETAIN),
        .constant = record->constant || member->flags & FERRULE_CONSTANT,
    };
    if (member->flags & FERRULE_INDIRECT) {
        uint8_t *holder = place.address;
        copy_bytes(&place.address, holder, sizeof(void *));
        if (!place.address && member->bit) place.address = holder - member->bit;
        else if (place.type->kind == FERRULE_BOOL) place.mask = (uint8_t)(1u << holder[sizeof(void *)] % 8);
    }
    place.retained &= !place.constant;
    return place;
}

static size_t extent(const intptr_t *bounds) { return (size_t)bounds[1] - (size_t)bounds[0] + 1; }

static ferrule_place element_place(const ferrule_place *array, size_t index) {
    ferrule_place place = *array;
    place.type = array->type->element;
    place.address += index * place.type->size;
    return place;
}

/* ---- Finding ---- */

static bool ends_name(char c) { return !is_letter(c) && !is_digit(c) && c != '_'; }

/* A global's name may hold dots, so the longest name that fits is meant. */
static bool enter_member(ferrule_cursor *rest, ferrule_place *place, ferrule_problem *problem) {
    const ferrule_variable *members = place->type->details, *found = NULL;
    ferrule_cursor after = *rest;
    for (size_t index = 0; index < place->type->count; index++) {
        ferrule_cursor ahead = *rest;
        if (ferrule_accept_word(&ahead, members[index].name) && ends_name(peek(&ahead, 0)) &&
            ahead.left < after.left) {
            found = &members[index];
            after = ahead;
        }
    }
    if (!found) {
        ferrule_cursor name = cursor_over(rest->at, 0);
        while (name.left < rest->left && name.at[name.left] != '.' && name.at[name.left] != '[') name.left++;
        ferrule_fail(problem, "there is no variable `%.*s`", SHOW(name));
        for (size_t index = 0; index < smaller(place->type->count, 9); index++)
            ferrule_fail(problem, "%s%s%s", problem->text, index ? ", " : "; the names there are ",
                         index < 8 ? members[index].name : "...");
        return false;
    }
    *rest = after;
    *place = member_place(place, found);
    return place->address || ferrule_fail(problem, "`%s` has not been given an address", found->name);
}

static bool accept_spaced(ferrule_cursor *rest, char wanted) {
    *rest = ferrule_after_blanks(rest->at, rest->left);
    bool found = accept_char(rest, wanted);
    *rest = ferrule_after_blanks(rest->at, rest->left);
    return found;
}

static bool enter_element(ferrule_cursor *rest, ferrule_place *place, ferrule_problem *problem) {
    const intptr_t *bounds = place->type->details;
    size_t index = 0, dimension = 0, dimensions = place->type->count;
    for (ferrule_integer written; dimension < dimensions; dimension++, bounds += 2) {
        if (!accept_spaced(rest, dimension ? ',' : '[') || !ferrule_read_integer(rest, &written)) break;
        int64_t subscript = (int64_t)(written.negative ? -written.magnitude : written.magnitude);
        if (written.overflowed || written.magnitude > (uint64_t)INT64_MAX + written.negative ||
            subscript < bounds[0] || subscript > bounds[1])
            return ferrule_fail(problem, "the subscript is outside %td..%td", (ptrdiff_t)bounds[0],
                                (ptrdiff_t)bounds[1]);
        index = index * extent(bounds) + ((size_t)subscript - (size_t)bounds[0]);
    }
    if (dimension < dimensions || !accept_spaced(rest, ']'))
        return ferrule_fail(problem, "the array takes %zu whole number%s between [ and ]", dimensions,
                            dimensions == 1 ? "" : "s");
    *place = element_place(place, index);
    return true;
}

bool ferrule_find(const ferrule_type *variables, ferrule_cursor path, ferrule_place *place,
                  ferrule_problem *problem) {
    ferrule_cursor rest = path;
    *place = (ferrule_place){.type = variables};
    bool found = enter_member(&rest, place, problem);
    while (found && !at_end(&rest)) {
        ferrule_cursor so_far = cursor_over(path.at, path.left - rest.left);
        if (place->type->kind == FERRULE_ARRAY) found = enter_element(&rest, place, problem);
        else if (is_aggregate(place->type) && accept_char(&rest, '.'))
            found = enter_member(&rest, place, problem);
        else found = ferrule_fail(problem, "`%.*s` has no part `%.*s`", SHOW(so_far), SHOW(rest));
    }
    return found;
}

bool ferrule_find_value(const ferrule_type *variables, ferrule_cursor path, ferrule_place *place,
                        ferrule_problem *problem) {
    if (peek(&path, 0) == '%') return ferrule_find_address(path, place, problem);
    if (!ferrule_find(variables, path, place, problem)) return false;
    if (place->type->kind == FERRULE_ARRAY) return ferrule_fail(problem, "it is an array; name one element");
    return !is_aggregate(place->type) || ferrule_fail(problem, "it has members; name one of them");
}

/* ---- Walking ---- */

static bool walk(ferrule_walker *walker, const ferrule_place *place);

static bool walk_members(ferrule_walker *walker, const ferrule_place *record) {
    const ferrule_variable *members = record->type->details;
    size_t length = walker->path.length;
    for (size_t index = 0; index < record->type->count; index++) {
        ferrule_place member = member_place(record, &members[index]);
        walker->path.length = length;
        if (length) ferrule_append(&walker->path, ".", 1);
        ferrule_append(&walker->path, members[index].name, c_string_length(members[index].name));
        if (member.address && !walk(walker, &member)) return false;
    }
    return true;
}

static bool walk_elements(ferrule_walker *walker, const ferrule_place *array, size_t dimension,
                          size_t outer_index) {
    if (dimension == array->type->count) {
        ferrule_place element = element_place(array, outer_index);
        ferrule_append(&walker->path, "]", 1);
        return walk(walker, &element);
    }
    const intptr_t *bounds = (const intptr_t *)array->type->details + 2 * dimension;
    ferrule_append(&walker->path, dimension ? "," : "[", 1);
    size_t length = walker->path.length;
    for (size_t index = 0; index < extent(bounds); index++) {
        walker->path.length = length;
        char *digits = ferrule_reserve(&walker->path, FERRULE_FORMAT_SIZE);
        walker->path.length += ferrule_format_signed(digits, bounds[0] + (intptr_t)index);
        if (!walk_elements(walker, array, dimension + 1, outer_index * extent(bounds) + index)) return false;
    }
    return true;
}

static bool holds_retain(const ferrule_type *type) {
    while (type->kind == FERRULE_ARRAY) type = type->element;
    return type->flags & FERRULE_TYPE_HOLDS_RETAIN;
}

static bool walk(ferrule_walker *walker, const ferrule_place *place) {
    const ferrule_type *type = place->type;
    if (walker->retained_only && !place->retained && !holds_retain(type)) return true;
    if (type->kind == FERRULE_ARRAY) return walk_elements(walker, place, 0, 0);
    bool as_bytes = type->kind == FERRULE_OVERLAP && walker->retained_only && place->retained;
    if (is_aggregate(type) && !as_bytes) return walk_members(walker, place);
    return walker->visit(walker->context, contents(&walker->path), place);
}

bool ferrule_walk(const ferrule_type *variables, ferrule_walker *walker) {
    walker->path.length = 0;
    return walk_members(walker, &(ferrule_place){.type = variables});
}
