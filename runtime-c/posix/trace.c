/* --trace: a CSV row on standard output after each scan. */
#include "run.h"

static struct {
    const ferrule_buffer *probes;
    ferrule_buffer text, row;
    bool shows_fractions;
} trace;

bool ferrule_find_probes(const ferrule_buffer *paths, ferrule_buffer *probes) {
    for (size_t index = 0; index < ITEM_COUNT(ferrule_cursor, *paths); index++) {
        ferrule_probe probe = {.path = ITEMS(ferrule_cursor, *paths)[index]};
        ferrule_problem problem;
        if (!ferrule_find_value(&ferrule_all_variables, probe.path, &probe.place, &problem))
            return ferrule_report("error: cannot trace `%.*s`: %s", SHOW(probe.path), problem.text);
        ferrule_append(probes, &probe, sizeof probe);
    }
    return true;
}

static bool holds_any(ferrule_cursor text, const char *characters) {
    for (; *characters; characters++)
        for (size_t at = 0; at < text.left; at++)
            if (text.at[at] == *characters) return true;
    return false;
}

/* Whether a spreadsheet would compute the cell instead of showing it. */
static bool is_formula(ferrule_cursor text) {
    char first = text.left > 1 ? *text.at : 0;
    return first == '=' || first == '@' || ((first == '+' || first == '-') && holds_any(text, "(|!"));
}

static void put_cell(ferrule_cursor text) {
    ferrule_append_byte(&trace.row, ',');
    bool quoted = holds_any(text, ",\"\r\n") || ferrule_trim(text).left != text.left;
    bool formula = is_formula(text);
    if (!quoted && !formula) {
        ferrule_append(&trace.row, text.at, text.left);
        return;
    }
    if (quoted) ferrule_append_byte(&trace.row, '"');
    if (formula) ferrule_append_byte(&trace.row, '\'');
    for (size_t at = 0; at < text.left; at++) {
        if (text.at[at] == '"') ferrule_append_byte(&trace.row, '"');
        ferrule_append_byte(&trace.row, text.at[at]);
    }
    if (formula) ferrule_append_byte(&trace.row, '\'');
    if (quoted) ferrule_append_byte(&trace.row, '"');
}

/* With its comma, and quotes of both kinds. */
static size_t cell_room(size_t length) { return 2 * length + 5; }

static void end_row(void) {
    ferrule_append_byte(&trace.row, '\n');
    ferrule_output_row(contents(&trace.row));
    trace.row.length = 0;
}

size_t ferrule_trace_open(const ferrule_buffer *probes) {
    if (!probes->length) return 0;
    trace.probes = probes;
    trace.shows_fractions = false;
    for (size_t index = 0; index < ferrule_configuration.task_count; index++)
        trace.shows_fractions |= task_interval(&ferrule_configuration.tasks[index]) % MILLISECOND != 0;
    size_t longest_row = FERRULE_FORMAT_SIZE;
    for (size_t index = 0; index < ITEM_COUNT(ferrule_probe, *probes); index++) {
        const ferrule_probe *probe = &ITEMS(ferrule_probe, *probes)[index];
        size_t room = ferrule_text_room(probe->place.type);
        ferrule_reserve(&trace.text, room);
        longest_row += cell_room(room > probe->path.left ? room : probe->path.left);
    }
    ferrule_reserve(&trace.row, longest_row);
    return longest_row;
}

void ferrule_trace_header(void) {
    if (!trace.probes) return;
    ferrule_append_text(&trace.row, "time_ms");
    for (size_t index = 0; index < ITEM_COUNT(ferrule_probe, *trace.probes); index++)
        put_cell(ITEMS(ferrule_probe, *trace.probes)[index].path);
    end_row();
}

static void put_time(int64_t time) {
    char text[FERRULE_FORMAT_SIZE];
    size_t length = ferrule_format_signed(text, time / MILLISECOND);
    int32_t fraction = trace.shows_fractions ? (int32_t)(time % MILLISECOND) : 0;
    if (fraction > 0) text[length++] = '.';
    for (int32_t unit = MILLISECOND / 10; fraction > 0; fraction %= unit, unit /= 10)
        text[length++] = (char)('0' + fraction / unit);
    ferrule_append(&trace.row, text, length);
}

void ferrule_trace_scan(int64_t time) {
    if (!trace.probes) return;
    put_time(time);
    for (size_t index = 0; index < ITEM_COUNT(ferrule_probe, *trace.probes); index++) {
        const ferrule_place *place = &ITEMS(ferrule_probe, *trace.probes)[index].place;
        put_cell(cursor_over(trace.text.bytes, ferrule_put_value(trace.text.bytes, place)));
    }
    end_row();
}

void ferrule_trace_close(void) {
    trace.probes = NULL;
    ferrule_release(&trace.text);
    ferrule_release(&trace.row);
}
