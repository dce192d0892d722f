/* Paths that stand more than once in a RETAIN file.

   A method's VAR_INST is saved as the member m_METHOD__NAME, and one of the same name in an override
   as m_METHOD__NAME__2, then __3. Older files have no such numbers: their entries repeat the path,
   in the order of the variables. */
#include "retain.h"

typedef struct {
    /* The path without its numbers, in the list's `paths`. */
    size_t offset;
    ferrule_cursor path;
    ferrule_place place;
    /* An entry has gone to this place, or to the one whose own path is `path`. */
    bool is_taken, is_plain_taken;
} repeat;

/* The length of a member's name without its number. */
static size_t plain_length(ferrule_cursor name) {
    if (peek(&name, 0) != 'm' || peek(&name, 1) != '_') return name.left;
    size_t end = name.left;
    while (is_digit(name.at[end - 1])) end--;
    if (end == name.left || name.at[end - 1] != '_' || name.at[end - 2] != '_') return name.left;
    for (size_t at = 2; at + 4 < end; at++)
        if (name.at[at] == '_' && name.at[at + 1] == '_') return end - 2;
    return name.left;
}

static bool note_if_numbered(void *context, ferrule_cursor path, const ferrule_place *place) {
    ferrule_repeats *repeats = context;
    size_t offset = repeats->paths.length;
    for (ferrule_cursor rest = path; !at_end(&rest);) {
        ferrule_cursor name = cursor_over(rest.at, 0);
        while (name.left < rest.left && name.at[name.left] != '.' && name.at[name.left] != '[') name.left++;
        if (!name.left) name.left = 1;
        ferrule_append(&repeats->paths, name.at, plain_length(name));
        advance(&rest, name.left);
    }
    repeat added = {.offset = offset, .path.left = repeats->paths.length - offset, .place = *place};
    if (added.path.left == path.left) repeats->paths.length = offset;
    else ferrule_append(&repeats->places, &added, sizeof added);
    return true;
}

static int compare_repeats(const void *first, const void *second) {
    const repeat *a = first, *b = second;
    int order = ferrule_compare_words(a->path, b->path);
    return order ? order : (a->offset > b->offset) - (a->offset < b->offset);
}

void ferrule_find_repeats(const ferrule_type *variables, ferrule_repeats *repeats) {
    *repeats = (ferrule_repeats){0};
    ferrule_walker walker = {.visit = note_if_numbered, .context = repeats, .retained_only = true};
    ferrule_walk(variables, &walker);
    ferrule_release(&walker.path);
    repeat *places = ITEMS(repeat, repeats->places);
    size_t count = ITEM_COUNT(repeat, repeats->places);
    for (size_t index = 0; index < count; index++)
        places[index].path.at = repeats->paths.bytes + places[index].offset;
    if (count) qsort(places, count, sizeof(repeat), compare_repeats);
}

const ferrule_place *ferrule_repeated_place(ferrule_repeats *repeats, ferrule_cursor path, bool has_plain) {
    repeat *places = ITEMS(repeat, repeats->places);
    size_t count = ITEM_COUNT(repeat, repeats->places), first = 0;
    for (size_t end = count; first < end;) {
        size_t middle = first + (end - first) / 2;
        if (ferrule_compare_words(places[middle].path, path) < 0) first = middle + 1;
        else end = middle;
    }
    for (size_t index = first; index < count && ferrule_same_word(places[index].path, path); index++) {
        if (has_plain && !places[first].is_plain_taken) {
            places[first].is_plain_taken = true;
            return NULL;
        }
        if (places[index].is_taken) continue;
        places[index].is_taken = true;
        return &places[index].place;
    }
    return NULL;
}

void ferrule_release_repeats(ferrule_repeats *repeats) {
    ferrule_release(&repeats->places);
    ferrule_release(&repeats->paths);
}
