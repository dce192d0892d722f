/* Reads an --inputs file into a list of changes, and plays them back. */
#include "csv.h"

typedef struct {
    int64_t time;
    size_t sequence;
    ferrule_place place;
    /* In the script's `values`. */
    size_t offset, size;
} change;

typedef struct {
    /* In the reader's `names`. Empty if the column has no heading. */
    size_t name_offset, name_length;
    ferrule_place place;
} column;

typedef struct {
    ferrule_csv csv;
    ferrule_buffer columns, names, scratch;
    size_t time_column;
    /* Which of . and , the file's numbers use. */
    char decimal_mark;
    ferrule_script *script;
    ferrule_problem *problem;
} reader;

static size_t cell_count(const reader *in) { return ITEM_COUNT(ferrule_cursor, in->csv.cells); }

static ferrule_cursor cell_at(const reader *in, size_t index) {
    return index < cell_count(in) ? ITEMS(ferrule_cursor, in->csv.cells)[index] : c_string("");
}

static const column *column_at(const reader *in, size_t index) {
    return index < ITEM_COUNT(column, in->columns) ? &ITEMS(column, in->columns)[index] : NULL;
}

static ferrule_cursor name_of(const reader *in, const column *named) {
    return cursor_over(in->names.bytes + named->name_offset, named->name_length);
}

static bool is_time_heading(ferrule_cursor cell) {
    return ferrule_same_word(ferrule_trim(cell), c_string("time_ms"));
}

/* ---- The header ---- */

/* The header is the first row with a time_ms cell. Titles and a sep= line may stand above it. */
static bool find_header_with(reader *in, ferrule_cursor text, char delimiter) {
    in->csv.rest = text;
    in->csv.delimiter = delimiter;
    in->csv.row = 0;
    while (!at_end(&in->csv.rest)) {
        if (!ferrule_read_row(&in->csv, true) || peek(ITEMS(ferrule_cursor, in->csv.cells), 0) == '#')
            continue;
        for (in->time_column = 0; in->time_column < cell_count(in); in->time_column++)
            if (is_time_heading(cell_at(in, in->time_column))) return true;
    }
    return false;
}

static bool check_column(reader *in, const ferrule_type *variables, ferrule_cursor name,
                         ferrule_place *place) {
    if (!is_time_heading(name)) {
        if (!ferrule_find_value(variables, name, place, in->problem)) return false;
        if (place->constant) return ferrule_fail(in->problem, "a constant cannot be set");
    }
    for (size_t index = 0; column_at(in, index); index++)
        if (ferrule_same_word(name, name_of(in, column_at(in, index))))
            return ferrule_fail(in->problem, "column %zu has the same heading", index + 1);
    return true;
}

static bool read_header(reader *in, const ferrule_type *variables, ferrule_cursor text) {
    const char *delimiter = ",;\t|";
    while (*delimiter && !find_header_with(in, text, *delimiter)) delimiter++;
    if (!*delimiter)
        return ferrule_fail(in->problem,
                            "row 1: there is no header row with `time_ms` and the variables' paths");
    for (size_t index = 0; index < cell_count(in); index++) {
        ferrule_cursor name = ferrule_trim(cell_at(in, index));
        column added = {.name_offset = in->names.length, .name_length = name.left};
        if (name.left && !check_column(in, variables, name, &added.place))
            return ferrule_fail(in->problem, "row %zu, `%.*s`: %s", in->csv.row, SHOW(name),
                                in->problem->text);
        ferrule_append(&in->names, name.at, name.left);
        ferrule_append(&in->columns, &added, sizeof added);
    }
    return true;
}

/* ---- Decimal marks ---- */

static bool is_text(const ferrule_type *type) {
    return type && (is_string(type) || type->kind == FERRULE_CHAR);
}

/* The mark after a number's first digits, or 0. `could_group` tells if it may separate thousands. */
static char mark_in(ferrule_cursor cell, bool *could_group) {
    cell = ferrule_trim(cell);
    ferrule_accept_sign(&cell);
    size_t before = 0, after = 0;
    while (is_digit(peek(&cell, before))) before++;
    while (is_digit(peek(&cell, before + 1 + after))) after++;
    char mark = peek(&cell, before);
    *could_group = before >= 1 && before <= 3 && *cell.at != '0' && after == 3 && cell.left == before + 4;
    return after && (mark == '.' || mark == ',') ? mark : 0;
}

/* The first number that leaves no doubt decides; failing that, the delimiter does. */
static char find_decimal_mark(reader *in) {
    ferrule_cursor start = in->csv.rest;
    size_t row = in->csv.row;
    char mark = 0;
    while (!mark && !at_end(&in->csv.rest) && ferrule_read_row(&in->csv, false)) {
        for (size_t index = 0; !mark && index < cell_count(in) && column_at(in, index); index++) {
            bool could_group;
            char found = mark_in(cell_at(in, index), &could_group);
            if (!could_group && !is_text(column_at(in, index)->place.type)) mark = found;
        }
    }
    in->csv.rest = start;
    in->csv.row = row;
    return mark ? mark : in->csv.delimiter == ';' ? ',' : '.';
}

/* Rewrites a cell that is not text with a decimal point and an ASCII minus. */
static bool normalise(reader *in, ferrule_cursor *cell) {
    ferrule_cursor rest = ferrule_trim(*cell);
    in->scratch.length = 0;
    if (ferrule_accept_word(&rest, "\xE2\x88\x92")) ferrule_append(&in->scratch, "-", 1);
    ferrule_append(&in->scratch, rest.at, rest.left);
    *cell = contents(&in->scratch);
    bool could_group;
    char mark = mark_in(*cell, &could_group);
    if (mark && could_group && mark != in->decimal_mark)
        return ferrule_fail(in->problem,
                            "is ambiguous: write `%c` before decimals, and nothing between thousands",
                            in->decimal_mark);
    for (size_t at = 0; at < cell->left; at++)
        if (cell->at[at] == ',') in->scratch.bytes[at] = '.';
    return true;
}

/* Rewrites the other dates that leave no doubt, 2024/01/15 and 15.01.2024, as 2024-01-15. */
static void normalise_date(ferrule_buffer *cell) {
    char *text = cell->bytes;
    if (cell->length >= 10 && text[2] == '.' && text[5] == '.') {
        char ordered[] = {text[6], text[7], text[8], text[9], '-', text[3], text[4], '-', text[0], text[1]};
        copy_bytes(text, ordered, sizeof ordered);
    } else if (cell->length > 4 && text[4] == '/' && is_digit(text[1]) && is_digit(text[2])) {
        for (size_t at = 0; at < cell->length; at++)
            if (text[at] == '/') text[at] = '-';
    }
}

/* ---- Rows ---- */

static bool read_time(reader *in, ferrule_cursor cell, int64_t *time) {
    if (!normalise(in, &cell)) return false;
    ferrule_cursor rest = cell;
    if (ferrule_read_duration(&rest, time) && at_end(&rest) && *time >= 0) return true;
    uint64_t bits;
    if (ferrule_read_real(&cell, false, &bits) && at_end(&cell)) {
        double milliseconds = __builtin_bit_cast(double, bits);
        if (milliseconds >= 0 && milliseconds < 9e12) {
            int64_t whole = (int64_t)milliseconds;
            *time = whole * MILLISECOND + (int64_t)((milliseconds - (double)whole) * 1e6 + 0.5);
            return true;
        }
    }
    return ferrule_fail(in->problem, "is not a number of milliseconds from 0 up");
}

static bool read_change(reader *in, ferrule_cursor cell, const ferrule_place *place, int64_t time) {
    ferrule_script *script = in->script;
    change added = {time, ITEM_COUNT(change, script->changes), *place, script->values.length, 0};
    if (!is_text(place->type) && !normalise(in, &cell)) return false;
    if (place->type->kind == FERRULE_DATE || place->type->kind == FERRULE_DATE_AND_TIME)
        normalise_date(&in->scratch);
    if (!ferrule_read_value(place->type, cell, &script->values, in->problem)) return false;
    added.size = script->values.length - added.offset;
    ferrule_append(&script->changes, &added, sizeof added);
    return true;
}

static bool refuse_cell(reader *in, size_t index) {
    ferrule_cursor name = name_of(in, column_at(in, index)), cell = cell_at(in, index);
    return ferrule_fail(in->problem, "row %zu, `%.*s`: `%.*s` %s", in->csv.row, SHOW(name), SHOW(cell),
                        in->problem->text);
}

static bool is_blank_or_comment(const reader *in) {
    if (in->time_column == 0 && peek(ITEMS(ferrule_cursor, in->csv.cells), 0) == '#') return true;
    for (size_t index = 0; index < cell_count(in); index++)
        if (ferrule_trim(cell_at(in, index)).left) return false;
    return true;
}

static bool read_row(reader *in) {
    if (!ferrule_read_row(&in->csv, false))
        return ferrule_fail(in->problem, "row %zu: a cell that starts with \" must end with one",
                            in->csv.row);
    if (is_blank_or_comment(in)) return true;
    int64_t time = 0;
    if (!read_time(in, cell_at(in, in->time_column), &time)) return refuse_cell(in, in->time_column);
    for (size_t index = 0; index < cell_count(in); index++) {
        ferrule_cursor cell = cell_at(in, index);
        const column *target = column_at(in, index);
        const ferrule_type *type = target ? target->place.type : NULL;
        if (index == in->time_column || !(is_text(type) ? cell : ferrule_trim(cell)).left) continue;
        if (!type)
            return ferrule_fail(in->problem, "row %zu: `%.*s` is in column %zu, which has no heading",
                                in->csv.row, SHOW(cell), index + 1);
        if (!read_change(in, cell, &target->place, time)) return refuse_cell(in, index);
    }
    return true;
}

static int compare_changes(const void *first, const void *second) {
    const change *a = first, *b = second;
    if (a->time != b->time) return a->time < b->time ? -1 : 1;
    return (a->sequence > b->sequence) - (a->sequence < b->sequence);
}

bool ferrule_read_script(const ferrule_type *variables, ferrule_cursor file, ferrule_script *script,
                         ferrule_problem *problem) {
    ferrule_buffer text = {0};
    reader in = {.script = script, .problem = problem};
    bool valid =
        ferrule_decode_file(file, &text) || ferrule_fail(problem, "this is not text; save it as CSV");
    valid = valid && read_header(&in, variables, contents(&text));
    if (valid) in.decimal_mark = find_decimal_mark(&in);
    while (valid && !at_end(&in.csv.rest)) valid = read_row(&in);
    if (script->changes.length)
        qsort(script->changes.bytes, ITEM_COUNT(change, script->changes), sizeof(change), compare_changes);
    ferrule_buffer *buffers[] = {&text, &in.csv.cells, &in.csv.text, &in.columns, &in.names, &in.scratch};
    for (size_t index = 0; index < COUNT(buffers); index++) ferrule_release(buffers[index]);
    return valid;
}

static void play(const ferrule_script *script, size_t *applied, int64_t time, bool in_image) {
    for (; *applied < ITEM_COUNT(change, script->changes); ++*applied) {
        const change *next = &ITEMS(change, script->changes)[*applied];
        if (next->time > time) break;
        if (is_input_or_output(next->place.address) == in_image)
            ferrule_store(&next->place, cursor_over(script->values.bytes + next->offset, next->size));
    }
}

void ferrule_play_script(ferrule_script *script, int64_t time, bool sets_all) {
    if (!script->changes.length) return;
    play(script, &script->applied_in_image, time, true);
    if (sets_all) play(script, &script->applied, time, false);
}

void ferrule_release_script(ferrule_script *script) {
    ferrule_release(&script->changes);
    ferrule_release(&script->values);
    script->applied_in_image = script->applied = 0;
}
