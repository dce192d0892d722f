/* Takes snapshots of the retained values, and turns them into files. */
#include "retain.h"

typedef struct {
    const uint8_t *address;
    size_t size;
} span;

uint32_t ferrule_crc32(uint32_t crc, const void *bytes, size_t size) {
#define CRC_BIT(value) ((value) >> 1 ^ ((value) & 1) * 0xEDB88320u)
#define CRC_NIBBLE(value) CRC_BIT(CRC_BIT(CRC_BIT(CRC_BIT(value))))
#define CRC_FOUR(first) CRC_NIBBLE(first), CRC_NIBBLE(first + 1), CRC_NIBBLE(first + 2), CRC_NIBBLE(first + 3)
    static const uint32_t by_nibble[16] = {CRC_FOUR(0u), CRC_FOUR(4u), CRC_FOUR(8u), CRC_FOUR(12u)};
    crc = ~crc;
    for (size_t at = 0; at < size; at++) {
        crc ^= ((const uint8_t *)bytes)[at];
        crc = crc >> 4 ^ by_nibble[crc & 15];
        crc = crc >> 4 ^ by_nibble[crc & 15];
    }
    return ~crc;
}

static bool add_span(void *context, ferrule_cursor path, const ferrule_place *place) {
    (void)path;
    ferrule_retained *retained = context;
    size_t count = ITEM_COUNT(span, retained->spans);
    span added = {place->address, place->type->size};
    span *last = count ? &ITEMS(span, retained->spans)[count - 1] : NULL;
    if (last && last->address + last->size == added.address) last->size += added.size;
    else ferrule_append(&retained->spans, &added, sizeof added);
    retained->snapshot_size += added.size;
    if (place->type->kind == FERRULE_ENUM)
        ferrule_reserve(&retained->scratch, ferrule_text_room(place->type));
    return true;
}

void ferrule_find_retained(const ferrule_type *variables, ferrule_retained *retained) {
    *retained = (ferrule_retained){
        .variables = variables,
        .walker = {.visit = add_span, .context = retained, .retained_only = true},
    };
    ferrule_walk(variables, &retained->walker);
}

void ferrule_take_snapshot(const ferrule_retained *retained, uint8_t *snapshot) {
    for (size_t index = 0; index < ITEM_COUNT(span, retained->spans); index++) {
        const span *next = &ITEMS(span, retained->spans)[index];
        copy_bytes(snapshot, next->address, next->size);
        snapshot += next->size;
    }
}

static bool add_size(void *sizes, ferrule_cursor path, const ferrule_place *place) {
    (void)path;
    ferrule_append(sizes, &place->type->size, sizeof(size_t));
    return true;
}

void ferrule_list_value_sizes(const ferrule_type *variables, ferrule_buffer *sizes) {
    ferrule_walker walker = {.visit = add_size, .context = sizes, .retained_only = true};
    ferrule_walk(variables, &walker);
    ferrule_release(&walker.path);
}

bool ferrule_isolate_run(const ferrule_buffer *sizes, const uint8_t *complete, const uint8_t *before,
                         uint8_t *after) {
    for (size_t index = 0, start = 0; index < ITEM_COUNT(size_t, *sizes); index++) {
        size_t end = start + ITEMS(size_t, *sizes)[index];
        bool by_run = false, by_others = false, is_new = false;
        for (size_t at = start; at < end; at++) {
            by_run |= after[at] != before[at];
            by_others |= before[at] != complete[at];
            is_new |= after[at] != complete[at];
        }
        if (by_run && by_others && is_new) return false;
        if (!by_run && by_others) copy_bytes(after + start, complete + start, end - start);
        start = end;
    }
    return true;
}

typedef struct {
    uint8_t *snapshot;
    size_t left;
    char *scratch;
    void (*emit)(const void *bytes, size_t size);
    uint32_t crc;
} encoder;

static void put(encoder *out, const void *bytes, size_t size) {
    if (!size) return;
    out->crc = ferrule_crc32(out->crc, bytes, size);
    out->emit(bytes, size);
}

static void put_field(encoder *out, const char *prefix, ferrule_cursor bytes) {
    size_t length = c_string_length(prefix) + bytes.left;
    do {
        uint8_t byte = (uint8_t)((length & 0x7F) | (length > 0x7F ? 0x80 : 0));
        put(out, &byte, 1);
    } while (length >>= 7);
    put(out, prefix, c_string_length(prefix));
    put(out, bytes.at, bytes.left);
}

static bool put_entry(void *context, ferrule_cursor path, const ferrule_place *variable) {
    encoder *out = context;
    const ferrule_type *type = variable->type;
    if (type->size > out->left) return false;
    ferrule_place place = *variable;
    place.address = out->snapshot;
    out->snapshot += type->size;
    out->left -= type->size;

    ferrule_cursor value = cursor_over((const char *)place.address, type->size);
    if (type->kind == FERRULE_BOOL) value.at = ferrule_load(&place) ? "\1" : "\0";
    if (type->kind == FERRULE_ENUM)
        value = cursor_over(out->scratch, ferrule_put_value(out->scratch, &place));
    if (is_string(type)) value = ferrule_string_bytes(&place);
    put_field(out, "", path);
    put_field(out, type_prefix(type), c_string(type->name));
    put_field(out, "", value);
    return true;
}

void ferrule_encode_snapshot(ferrule_retained *retained, uint8_t *snapshot,
                             void (*emit)(const void *bytes, size_t size)) {
    encoder out = {snapshot, retained->snapshot_size, retained->scratch.bytes, emit, 0};
    uint32_t version = RETAIN_VERSION;
    put(&out, RETAIN_MAGIC, RETAIN_MAGIC_SIZE);
    put(&out, &version, sizeof version);
    retained->walker.visit = put_entry;
    retained->walker.context = &out;
    ferrule_walk(retained->variables, &retained->walker);
    emit(&out.crc, sizeof out.crc);
}

void ferrule_release_retained(ferrule_retained *retained) {
    ferrule_release(&retained->spans);
    ferrule_release(&retained->scratch);
    ferrule_release(&retained->walker.path);
}
