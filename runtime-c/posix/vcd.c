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
    int descriptor;
    /* Takes the place of `file` under --realtime. */
    ferrule_stream *stream;
    /* The text of the header or of one scan, and the most that a scan needs. */
    ferrule_buffer pending;
    size_t longest_scan;
    ferrule_buffer waveforms, previous, text;
    /* The scopes that are open, each with a dot after it. */
    ferrule_buffer scopes;
    int64_t scan_time, stamped_time;
    bool has_values;
} vcd;

static void put_byte(int byte) { ferrule_append_byte(&vcd.pending, (char)byte); }

static void put(const char *text) { ferrule_append_text(&vcd.pending, text); }

__attribute__((format(printf, 1, 2))) static void put_formatted(const char *format, ...) {
    char text[FERRULE_FORMAT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    put(text);
}

/* Returns false if the text had to be dropped. */
static bool send(void) {
    ferrule_cursor text = contents(&vcd.pending);
    vcd.pending.length = 0;
    if (text.left && vcd.stream) return ferrule_stream_put(vcd.stream, text.at, text.left, true);
    if (text.left) fwrite(text.at, 1, text.left, vcd.file);
    return true;
}

/* A signal's name in the body of the file: its number in base 26. */
static void put_code(size_t index) {
    do put_byte('a' + (int)(index % 26));
    while (index /= 26);
}

/* Viewers take [1] for a bit's number, so subscripts go in parentheses. */
static void put_name(ferrule_cursor name) {
    for (size_t at = 0; at < name.left; at++) {
        char c = name.at[at];
        if (c > ' ') put_byte(c == '[' ? '(' : c == ']' ? ')' : c);
    }
    put(" $end\n");
}

/* Closes and opens scopes to reach the path's, and returns its last name. */
static ferrule_cursor enter_scopes(ferrule_cursor path) {
    size_t shared = 0;
    for (size_t at = 0; at < vcd.scopes.length && to_lower(vcd.scopes.bytes[at]) == to_lower(peek(&path, at));
         at++)
        if (path.at[at] == '.') shared = at + 1;
    while (vcd.scopes.length > shared)
        if (vcd.scopes.bytes[--vcd.scopes.length] == '.') put("$upscope $end\n");
    for (size_t at = shared; at < path.left; at++) {
        if (path.at[at] != '.') continue;
        put("$scope module ");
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
    case FERRULE_BOOL: put("$var wire 1 "); break;
    case FERRULE_SIGNED: put_formatted("$var integer %zu ", 8 * type->size); break;
    case FERRULE_UNSIGNED: put_formatted("$var wire %zu ", 8 * type->size); break;
    case FERRULE_REAL:
    case FERRULE_DURATION: put("$var real 64 "); break;
    default: put("$var string 1 ");
    }
    put_code(ITEM_COUNT(waveform, vcd.waveforms));
    put_byte(' ');
    put_name(name);
    waveform added = {*place, vcd.previous.length};
    ferrule_append(&vcd.waveforms, &added, sizeof added);
    ferrule_append(&vcd.previous, place->address, type->size);
    ferrule_reserve(&vcd.text, ferrule_text_room(type));
    /* A byte of text may take four, and 64 bits with their code take 72. */
    bool is_text = is_string(type) || type->kind == FERRULE_ENUM;
    vcd.longest_scan += 72 + (is_text ? 4 * ferrule_text_room(type) : 0);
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

bool ferrule_vcd_open(const char *path, const ferrule_buffer *probes, bool never_waits) {
    if (!probes->length && !visit_all(count_signal, &(size_t){0}))
        return ferrule_report("error: the program has over %d values; choose those for --vcd with --trace",
                              MOST_SIGNALS);
    vcd.path = path;
    vcd.has_values = false;
    vcd.scan_time = vcd.stamped_time = -1;
    vcd.file = fopen(path, "we");
    if (!vcd.file) return ferrule_report("error: cannot write %s: %s", path, strerror(errno));
    vcd.descriptor = fileno(vcd.file);
    vcd.longest_scan = FERRULE_FORMAT_SIZE;
    put("$version Ferrule $end\n$timescale 1 ns $end\n$scope module plc $end\n");
    if (!probes->length) visit_all(declare, NULL);
    for (size_t index = 0; index < ITEM_COUNT(ferrule_probe, *probes); index++)
        declare(NULL, ITEMS(ferrule_probe, *probes)[index].path, &ITEMS(ferrule_probe, *probes)[index].place);
    enter_scopes(c_string(""));
    put("$upscope $end\n$enddefinitions $end\n");
    if (never_waits)
        vcd.stream = ferrule_open_stream(vcd.descriptor, vcd.pending.length + 2 * vcd.longest_scan, '#');
    if (never_waits && !vcd.stream) return false;
    send();
    ferrule_reserve(&vcd.pending, vcd.longest_scan);
    return true;
}

static void put_bits(const ferrule_place *place) {
    uint64_t bits = ferrule_load(place);
    size_t count = 8 * place->type->size;
    while (count > 1 && !(bits >> (count - 1) & 1)) count--;
    put_byte('b');
    while (count--) put_byte('0' + (int)(bits >> count & 1));
}

static void put_escaped(const char *text, size_t length) {
    for (size_t at = 0; at < length; at++) {
        uint8_t byte = (uint8_t)text[at];
        if (byte > ' ' && byte < 0x7F && byte != '\\') put_byte(byte);
        else put_formatted("\\%03o", byte);
    }
}

static void put_value(const ferrule_place *place) {
    char *text = vcd.text.bytes;
    switch (place->type->kind) {
    case FERRULE_BOOL: put_byte('0' + (int)ferrule_load(place)); return;
    case FERRULE_SIGNED:
    case FERRULE_UNSIGNED: put_bits(place); break;
    case FERRULE_DURATION:
        put_byte('r');
        put_escaped(text, ferrule_format_lreal(text, (double)(int64_t)ferrule_load(place) / 1e6));
        break;
    default:
        put_byte(place->type->kind == FERRULE_REAL ? 'r' : 's');
        put_escaped(text, ferrule_put_value(text, place));
    }
    put_byte(' ');
}

static void stamp(void) {
    if (vcd.stamped_time != vcd.scan_time) put_formatted("#%lld\n", (long long)vcd.scan_time);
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
        put_byte('\n');
    }
    /* After a gap, every value is written again. */
    vcd.has_values = send();
}

int ferrule_vcd_file(void) { return vcd.file ? vcd.descriptor : -1; }

void ferrule_vcd_drain(int64_t deadline) {
    if (!vcd.file) return;
    /* A stop may have cut a scan's text short. */
    if (vcd.pending.length) vcd.stamped_time = vcd.scan_time;
    vcd.pending.length = 0;
    /* The last time stamp makes a viewer draw the waves as far as the last scan. */
    if (vcd.has_values) stamp();
    send();
    if (vcd.stream) ferrule_end_stream(vcd.stream, deadline);
    else fflush(vcd.file);
}

void ferrule_vcd_report_losses(void) {
    unsigned long long lost = vcd.stream ? ferrule_stream_losses(vcd.stream) : 0;
    if (lost)
        ferrule_report("warning: %llu scan%s dropped from %s: its reader or its disk was too slow", lost,
                       plural(lost), vcd.path);
}

bool ferrule_vcd_close(void) {
    if (!vcd.file) return true;
    int error = 0;
    if (vcd.stream) ferrule_end_stream(vcd.stream, 0);
    /* A writer that is stuck still uses the descriptor. */
    bool has_ended = !vcd.stream || ferrule_close_stream(vcd.stream, &error);
    bool failed = ferror(vcd.file);
    if (has_ended && fclose(vcd.file) != 0) error = errno;
    if (failed || error)
        ferrule_report("error: cannot write %s: %s", vcd.path, error ? strerror(error) : "part is missing");
    ferrule_buffer *buffers[] = {&vcd.waveforms, &vcd.previous, &vcd.text, &vcd.scopes, &vcd.pending};
    for (size_t index = 0; index < COUNT(buffers); index++) ferrule_release(buffers[index]);
    fill_bytes(&vcd, 0, sizeof vcd);
    return !failed && !error;
}
