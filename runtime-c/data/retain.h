/* The RETAIN file, whose format is in docs/running.md. */
#ifndef FERRULE_RETAIN_H
#define FERRULE_RETAIN_H

#include "data.h"

#define RETAIN_MAGIC "FERRULE RETAIN\n"
enum { RETAIN_MAGIC_SIZE = sizeof RETAIN_MAGIC, RETAIN_VERSION = 1 };

/* Continues a CRC-32, which starts at 0. */
uint32_t ferrule_crc32(uint32_t crc, const void *bytes, size_t size);

/* What stands before the type's name in an entry. */
static inline const char *type_prefix(const ferrule_type *type) {
    return type->kind == FERRULE_ENUM ? "ENUM " : type->kind == FERRULE_OVERLAP ? "OVERLAP " : "";
}

/* ---- retain_write.c ---- */

/* Where a program's retained values are. A snapshot is their bytes in a row. */
typedef struct {
    const ferrule_type *variables;
    size_t snapshot_size;
    ferrule_buffer spans, scratch;
    ferrule_walker walker;
} ferrule_retained;

/* Does all the allocating for the two functions that follow. */
void ferrule_find_retained(const ferrule_type *variables, ferrule_retained *retained);
void ferrule_take_snapshot(const ferrule_retained *retained, uint8_t *snapshot);
/* Fills a buffer with the size of each value in a snapshot, as size_t. */
void ferrule_list_value_sizes(const ferrule_type *variables, ferrule_buffer *sizes);
/* `before` and `after` are snapshots around a run, and also hold the work of runs that it interrupted.
   Makes `after` into `complete` with that one run's changes. Fails if the run has changed a value that
   the others had too. */
bool ferrule_isolate_run(const ferrule_buffer *sizes, const uint8_t *complete, const uint8_t *before,
                         uint8_t *after);
/* Gives the file to `emit`, piece by piece. It reads no value but those in the snapshot. */
void ferrule_encode_snapshot(ferrule_retained *retained, uint8_t *snapshot,
                             void (*emit)(const void *bytes, size_t size));
void ferrule_release_retained(ferrule_retained *retained);

/* ---- retain_repeats.c ---- */

/* The retained values whose paths an older file spells without their numbers. */
typedef struct {
    ferrule_buffer places, paths;
} ferrule_repeats;

void ferrule_find_repeats(const ferrule_type *variables, ferrule_repeats *repeats);
/* Where the next entry with this path belongs, or null if the path means what it says. `has_plain`
   tells whether a retained value has that very path. */
const ferrule_place *ferrule_repeated_place(ferrule_repeats *repeats, ferrule_cursor path, bool has_plain);
void ferrule_release_repeats(ferrule_repeats *repeats);

/* ---- retain_read.c ---- */

/* Restores what it can, and tells `lost` of each value that it cannot. If the file is damaged it
   fails, having changed nothing. */
bool ferrule_restore(const ferrule_type *variables, ferrule_cursor file,
                     void (*lost)(ferrule_cursor path, const char *reason), ferrule_problem *problem);

#endif
