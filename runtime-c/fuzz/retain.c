/* Fuzzes the reader of RETAIN files, and checks that whatever it restores can be saved and restored. */
#include "../data/retain.h"

static ferrule_buffer file;

static void emit(const void *bytes, size_t size) { ferrule_append(&file, bytes, size); }

static void ignore_loss(ferrule_cursor path, const char *reason) {
    (void)path;
    (void)reason;
}

static void forbid_loss(ferrule_cursor path, const char *reason) {
    ignore_loss(path, reason);
    __builtin_trap();
}

/* From a block of exactly the file's size. */
static bool restore_file(void (*lost)(ferrule_cursor, const char *)) {
    ferrule_problem problem;
    char *exact = realloc(NULL, file.length);
    if (file.length) copy_bytes(exact, file.bytes, file.length);
    bool whole = ferrule_restore(&ferrule_variables, cursor_over(exact, file.length), lost, &problem);
    free(exact);
    ferrule_release(&file);
    return whole;
}

int LLVMFuzzerTestOneInput(const char *bytes, size_t size) {
    emit(bytes, size);
    restore_file(ignore_loss);

    /* Again with a header and a checksum, which no fuzzer would guess. */
    emit(RETAIN_MAGIC, RETAIN_MAGIC_SIZE);
    emit(&(uint32_t){RETAIN_VERSION}, 4);
    emit(bytes, size);
    emit(&(uint32_t){ferrule_crc32(0, file.bytes, file.length)}, 4);
    if (!restore_file(ignore_loss)) return 0;

    ferrule_retained retained;
    ferrule_find_retained(&ferrule_variables, &retained);
    uint8_t *snapshot = realloc(NULL, retained.snapshot_size);
    ferrule_take_snapshot(&retained, snapshot);
    ferrule_encode_snapshot(&retained, snapshot, emit);
    if (!restore_file(forbid_loss)) __builtin_trap();
    free(snapshot);
    ferrule_release_retained(&retained);
    return 0;
}
