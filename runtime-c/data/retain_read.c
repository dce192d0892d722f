/* Checks a RETAIN file and restores its values. */
#include "retain.h"

typedef struct {
    ferrule_cursor path, type, value;
} entry;

static bool read_field(ferrule_cursor *rest, ferrule_cursor *field) {
    uint64_t length = 0;
    for (int shift = 0;; shift += 7) {
        if (at_end(rest) || shift > 28) return false;
        uint8_t byte = (uint8_t)*rest->at;
        advance(rest, 1);
        length |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80) break;
    }
    if (length > rest->left) return false;
    *field = cursor_over(rest->at, (size_t)length);
    advance(rest, field->left);
    return true;
}

static bool read_entry(ferrule_cursor *rest, entry *next) {
    return read_field(rest, &next->path) && read_field(rest, &next->type) && read_field(rest, &next->value);
}

/* On success `file` is left holding the entries alone. */
static bool check_file(ferrule_cursor *file, ferrule_problem *problem) {
    uint32_t version, crc;
    if (file->left && compare_bytes(file->at, RETAIN_MAGIC, smaller(file->left, RETAIN_MAGIC_SIZE)))
        return ferrule_fail(problem, "the file is damaged, or is not a RETAIN file");
    if (file->left < RETAIN_MAGIC_SIZE + sizeof version + sizeof crc)
        return ferrule_fail(problem, "the file is damaged: it is cut short");
    file->left -= sizeof crc;
    copy_bytes(&crc, file->at + file->left, sizeof crc);
    if (crc != ferrule_crc32(0, file->at, file->left))
        return ferrule_fail(problem, "the file is damaged: its checksum is wrong");
    copy_bytes(&version, file->at + RETAIN_MAGIC_SIZE, sizeof version);
    if (version != RETAIN_VERSION)
        return ferrule_fail(problem,
                            "the file has version %u of the format, and this program reads version %d",
                            version, RETAIN_VERSION);
    advance(file, RETAIN_MAGIC_SIZE + sizeof version);
    entry next;
    for (ferrule_cursor rest = *file; !at_end(&rest);)
        if (!read_entry(&rest, &next))
            return ferrule_fail(problem, "the file is damaged: an entry is cut short");
    return true;
}

static bool is_one_entry(const ferrule_type *type) {
    return !is_aggregate(type) || type->kind == FERRULE_OVERLAP;
}

static bool has_type(const entry *saved, const ferrule_type *type) {
    ferrule_cursor name = saved->type;
    return is_one_entry(type) && ferrule_accept_word(&name, type_prefix(type)) &&
           ferrule_same_word(name, c_string(type->name));
}

static bool restore_enum(const ferrule_place *place, ferrule_cursor name, ferrule_problem *problem) {
    /* A value that had no name was saved as its number. */
    if (is_digit(peek(&name, 0)) || peek(&name, 0) == '-') {
        int64_t number = ferrule_parse_integer(name.at, name.left);
        ferrule_store(place, cursor_over((const char *)&number, place->type->size));
        return true;
    }
    ferrule_buffer value = {0};
    bool known = ferrule_read_value(place->type, name, &value, problem);
    if (known) ferrule_store(place, contents(&value));
    ferrule_release(&value);
    return known || ferrule_fail(problem, "its value %.*s %s", SHOW(name), problem->text);
}

static bool check_value(const ferrule_type *type, ferrule_cursor value, ferrule_problem *problem) {
    if (is_string(type)) {
        if (value.left % unit_width(type) == 0 && value.left / unit_width(type) <= type->count) return true;
        return ferrule_fail(problem, "its text is too long for %s[%zu]", type->name, type->count);
    }
    if (value.left != type->size) return ferrule_fail(problem, "its size has changed");
    if (type->kind != FERRULE_SIGNED && type->kind != FERRULE_UNSIGNED) return true;
    ferrule_place saved = {.type = type, .address = (uint8_t *)value.at};
    if (ferrule_check_subrange(type, ferrule_load(&saved), problem)) return true;
    char text[FERRULE_FORMAT_SIZE];
    return ferrule_fail(problem, "its value %.*s %s", (int)ferrule_put_value(text, &saved), text,
                        problem->text);
}

static bool restore_entry(const ferrule_type *variables, ferrule_repeats *repeats, const entry *saved,
                          ferrule_problem *problem) {
    ferrule_place place;
    bool found = ferrule_find(variables, saved->path, &place, problem);
    bool has_plain = found && place.retained && is_one_entry(place.type);
    const ferrule_place *repeated = ferrule_repeated_place(repeats, saved->path, has_plain);
    if (repeated) place = *repeated;
    else if (!found) return ferrule_fail(problem, "the program no longer has it");
    if (!place.retained) return ferrule_fail(problem, "it is no longer RETAIN");
    if (!has_type(saved, place.type))
        return ferrule_fail(problem, "its type is no longer %.*s", SHOW(saved->type));
    if (place.type->kind == FERRULE_ENUM) return restore_enum(&place, saved->value, problem);
    if (!check_value(place.type, saved->value, problem)) return false;
    ferrule_store(&place, saved->value);
    return true;
}

bool ferrule_restore(const ferrule_type *variables, ferrule_cursor file,
                     void (*lost)(ferrule_cursor path, const char *reason), ferrule_problem *problem) {
    if (!check_file(&file, problem)) return false;
    ferrule_repeats repeats;
    ferrule_find_repeats(variables, &repeats);
    for (entry saved; read_entry(&file, &saved);)
        if (!restore_entry(variables, &repeats, &saved, problem)) lost(saved.path, problem->text);
    ferrule_release_repeats(&repeats);
    return true;
}
