/* --vcd: a value change dump (IEEE 1364), with GTKWave's extension for text. */
#include "run.h"

enum { MOST_SIGNALS = 100000 };

typedef struct {
    ferrule_place place;
    /* Of its last value, in `previous`. */
    size_t offset;
} waveform;

static struct {
    const char *path;
    FILE *file;
    ferrule_buffer waveforms, previous, text;
    /* The scopes that are open, each with a dot after it. */
    ferrule_buffer scopes;
    int64_t scan_time, stamped_time;
    bool has_values;
} vcd;

/* A signal's name in the body of the file: its number in base 26. */
static void put_code(size_t index) {
    do fputc('a' + (int)(index % 26), vcd.file);
    while (index /= 26);
}

/* Viewers take [1] for a bit's number, so subscripts go in parentheses. */
static void put_name(ferrule_cursor name) {
    for (size_t at = 0; at < name.left; at++) {
        char c = name.at[at];
        if (c > ' ') fputc(c == '[' ? '(' : c == ']' ? ')' : c, vcd.file);
    }
    fputs(" $end\n", vcd.file);
}

/* Closes and opens scopes to reach the path's, and returns its last name. */
static ferrule_cursor enter_scopes(ferrule_cursor path) {
    size_t shared = 0;
    for (size_t at = 0; at < vcd.scopes.length && to_lower(vcd.scopes.bytes[at]) == to_lower(peek(&path, at));
         at++)
        if (path.at[at] == '.') shared = at + 1;
    while (vcd.scopes.length > shared)
        if (vcd.scopes.bytes[--vcd.scopes.length] == '.') fputs("$upscope $end\n", vcd.file);
    for (size_t at = shared; at < path.left; at++) {
        if (path.at[at] != '.') continue;
        fputs("$scope module ", vcd.file);
        put_name(cursor_over(path.at + shared, at - shared));
        ferrule_append(&vcd.scopes, path.at + shared, at + 1 - shared);
        shared = at + 1;
    }
    return cursor_over(path.at + shared, path.left - shared);
}

static bool declare(void *context, ferrule_cursor path, const ferrule_place *place) {
    (void)context;
    const ferrule_type *type = place->type;
    /* The dot in %QX0.1 ends no scope. */
    bool is_address = peek(&path, 0) == '%';
    ferrule_cursor name = enter_scopes(is_address ? c_string("") : path);
    if (is_address) name = path;
    switch (type->kind) {
    case FERRULE_BOOL: fputs("$var wire 1 ", vcd.file); break;
    case FERRULE_SIGNED: fprintf(vcd.file, "$var integer %zu ", 8 * type->size); break;
    case FERRULE_UNSIGNED: fprintf(vcd.file, "$var wire %zu ", 8 * type->size); break;
    case FERRULE_REAL:
    case FERRULE_DURATION: fputs("$var real 64 ", vcd.file); break;
    default: fputs("$var string 1 ", vcd.file);
    }
    put_code(ITEM_COUNT(waveform, vcd.waveforms));
    fputc(' ', vcd.file);
    put_name(name);
    waveform added = {*place, vcd.previous.length};
    ferrule_append(&vcd.waveforms, &added, sizeof added);
    ferrule_append(&vcd.previous, place->address, type->size);
    ferrule_reserve(&vcd.text, ferrule_text_room(type));
    return true;
}

static bool count_signal(void *count, ferrule_cursor path, const ferrule_place *place) {
    (void)path;
    (void)place;
    return ++*(size_t *)count <= MOST_SIGNALS;
}

static bool visit_all(bool (*visit)(void *, ferrule_cursor, const ferrule_place *), void *context) {
    ferrule_walker walker = {.visit = visit, .context = context};
    bool finished = ferrule_walk(&ferrule_all_variables, &walker);
    ferrule_release(&walker.path);
    return finished;
}

bool ferrule_vcd_open(const char *path, const ferrule_buffer *probes) {
    if (!probes->length && !visit_all(count_signal, &(size_t){0}))
        return ferrule_report("error: the program has over %d values; choose those for --vcd with --trace",
                              MOST_SIGNALS);
    vcd.path = path;
    vcd.has_values = false;
    vcd.scan_time = vcd.stamped_time = -1;
    vcd.file = fopen(path, "we");
    if (!vcd.file) return ferrule_report("error: cannot write %s: %s", path, strerror(errno));
    fputs("$version Ferrule $end\n$timescale 1 ns $end\n$scope module plc $end\n", vcd.file);
    if (!probes->length) visit_all(declare, NULL);
    for (size_t index = 0; index < ITEM_COUNT(ferrule_probe, *probes); index++)
        declare(NULL, ITEMS(ferrule_probe, *probes)[index].path, &ITEMS(ferrule_probe, *probes)[index].place);
    enter_scopes(c_string(""));
    fputs("$upscope $end\n$enddefinitions $end\n", vcd.file);
    return true;
}

static void put_bits(const ferrule_place *place) {
    uint64_t bits = ferrule_load(place);
    size_t count = 8 * place->type->size;
    while (count > 1 && !(bits >> (count - 1) & 1)) count--;
    fputc('b', vcd.file);
    while (count--) fputc('0' + (int)(bits >> count & 1), vcd.file);
}

static void put_escaped(const char *text, size_t length) {
    for (size_t at = 0; at < length; at++) {
        uint8_t byte = (uint8_t)text[at];
        if (byte > ' ' && byte < 0x7F && byte != '\\') fputc(byte, vcd.file);
        else fprintf(vcd.file, "\\%03o", byte);
    }
}

static void put_value(const ferrule_place *place) {
    char *text = vcd.text.bytes;
    switch (place->type->kind) {
    case FERRULE_BOOL: fputc('0' + (int)ferrule_load(place), vcd.file); return;
    case FERRULE_SIGNED:
    case FERRULE_UNSIGNED: put_bits(place); break;
    case FERRULE_DURATION:
        fputc('r', vcd.file);
        put_escaped(text, ferrule_format_lreal(text, (double)(int64_t)ferrule_load(place) / 1e6));
        break;
    default:
        fputc(place->type->kind == FERRULE_REAL ? 'r' : 's', vcd.file);
        put_escaped(text, ferrule_put_value(text, place));
    }
    fputc(' ', vcd.file);
}

static void stamp(void) {
    if (vcd.stamped_time != vcd.scan_time) fprintf(vcd.file, "#%lld\n", (long long)vcd.scan_time);
    vcd.stamped_time = vcd.scan_time;
}

void ferrule_vcd_scan(int64_t time) {
    if (!vcd.file) return;
    vcd.scan_time = time;
    for (size_t index = 0; index < ITEM_COUNT(waveform, vcd.waveforms); index++) {
        const waveform *next = &ITEMS(waveform, vcd.waveforms)[index];
        const ferrule_place *place = &next->place;
        char *previous = vcd.previous.bytes + next->offset;
        bool changed = place->mask ? (*previous ^ *place->address) & place->mask
                                   : compare_bytes(previous, place->address, place->type->size);
        if (vcd.has_values && !changed) continue;
        copy_bytes(previous, place->address, place->type->size);
        stamp();
        put_value(place);
        put_code(index);
        fputc('\n', vcd.file);
    }
    vcd.has_values = true;
}

/* The last time stamp makes a viewer draw the waves as far as the last scan. */
void ferrule_vcd_flush(void) {
    if (!vcd.file) return;
    stamp();
    fflush(vcd.file);
}

bool ferrule_vcd_close(void) {
    if (!vcd.file) return true;
    stamp();
    bool failed = ferror(vcd.file), written = fclose(vcd.file) == 0 && !failed;
    if (!written)
        ferrule_report("error: cannot write %s: %s", vcd.path, failed ? "part is missing" : strerror(errno));
    vcd.file = NULL;
    ferrule_buffer *buffers[] = {&vcd.waveforms, &vcd.previous, &vcd.text, &vcd.scopes};
    for (size_t index = 0; index < COUNT(buffers); index++) ferrule_release(buffers[index]);
    return written;
}
