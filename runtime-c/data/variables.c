/* Joins the variables that the configuration's object knows with those of the other objects. */
#include "data.h"

typedef struct {
    const ferrule_variable *row;
    bool is_added;
} candidate;

/* By name. Among equal names the configuration's own comes first. */
static int compare_candidates(const void *first, const void *second) {
    const candidate *a = first, *b = second;
    int order = ferrule_compare_words(c_string(a->row->name), c_string(b->row->name));
    return order ? order : a->is_added - b->is_added;
}

static void add_candidates(ferrule_buffer *all, const ferrule_variable *rows, size_t count, bool is_added) {
    for (size_t index = 0; index < count; index++)
        ferrule_append(all, &(candidate){&rows[index], is_added}, sizeof(candidate));
}

ferrule_type ferrule_join_variables(const ferrule_type *own, ferrule_buffer *rows) {
    ferrule_buffer all = {0};
    for (const ferrule_variable_list *list = ferrule_added_variables; list; list = list->next)
        add_candidates(&all, list->rows, list->count, true);
    if (!all.length) return *own;
    add_candidates(&all, own->details, own->count, false);
    candidate *sorted = ITEMS(candidate, all);
    qsort(sorted, ITEM_COUNT(candidate, all), sizeof(candidate), compare_candidates);

    ferrule_append(rows, own->details, own->count * sizeof(ferrule_variable));
    for (size_t index = 0; index < ITEM_COUNT(candidate, all); index++) {
        const ferrule_variable *row = sorted[index].row;
        bool is_repeat =
            index && ferrule_same_word(c_string(row->name), c_string(sorted[index - 1].row->name));
        if (sorted[index].is_added && !is_repeat) ferrule_append(rows, row, sizeof *row);
    }
    ferrule_release(&all);
    ferrule_type joined = *own;
    joined.details = rows->bytes;
    joined.count = ITEM_COUNT(ferrule_variable, *rows);
    return joined;
}
