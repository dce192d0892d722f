/* Gives each run a view of %I, %Q and the clock that no other run changes. */
#include "tasks.h"

/* %M is shared, as globals are. */
enum { VIEWED_AREAS = FERRULE_AREA_OUTPUT + 1 };

/* An area's three versions. While the run is interrupted, `live` and `newest` have changed places. */
typedef struct {
    uint8_t *live;
    /* What the run started with. */
    uint8_t *base;
    /* What the last complete run left, which may be one that interrupted this one. */
    uint8_t *newest;
    size_t size;
} versions;

static versions versions_of(const ferrule_frame *frame, int area) {
    const struct ferrule_area *areas = ferrule_host.areas;
    uint8_t *room = frame->room + (area == FERRULE_AREA_OUTPUT ? 2 * areas[FERRULE_AREA_INPUT].size : 0);
    return (versions){areas[area].bytes, room, room + areas[area].size, areas[area].size};
}

size_t ferrule_frame_size(void) {
    /* Never 0, so that it can be an array's size. */
    return 2 * (ferrule_host.areas[FERRULE_AREA_INPUT].size + ferrule_host.areas[FERRULE_AREA_OUTPUT].size) +
           1;
}

static void swap_views(const ferrule_frame *frame) {
    for (int area = 0; area < VIEWED_AREAS; area++) {
        versions bytes = versions_of(frame, area);
        for (size_t at = 0; at < bytes.size; at++) {
            uint8_t live = bytes.live[at];
            bytes.live[at] = bytes.newest[at];
            bytes.newest[at] = live;
        }
    }
}

void ferrule_frame_enter(ferrule_frame *frame, ferrule_frame *below) {
    frame->below = below;
    ferrule_clock.latched = false;
    if (below) swap_views(below);
}

void ferrule_frame_begin(ferrule_frame *frame, int64_t time) {
    for (int area = 0; area < VIEWED_AREAS; area++) {
        versions bytes = versions_of(frame, area);
        if (!bytes.size) continue;
        copy_bytes(bytes.base, bytes.live, bytes.size);
        copy_bytes(bytes.newest, bytes.live, bytes.size);
    }
    ferrule_clock.time = frame->time = time;
    ferrule_clock.latched = true;
}

/* Joining the bits of two numbers would give a third. So if the run has changed a value that other
   tasks write too, their change is forgotten. */
static void claim_contested_values(const ferrule_frame *frame) {
    const ferrule_plan *plan = ferrule_find_plan();
    for (size_t index = 0; index < plan->contested_count; index++) {
        const ferrule_image_value *value = &plan->contested[index];
        versions bytes = versions_of(frame, (int)value->area);
        size_t end = smaller(value->offset + value->size, bytes.size);
        bool changed = false;
        for (size_t at = value->offset; at < end; at++) changed |= bytes.live[at] != bytes.base[at];
        for (size_t at = value->offset; changed && at < end; at++) bytes.newest[at] = bytes.live[at];
    }
}

void ferrule_frame_commit(ferrule_frame *frame) {
    claim_contested_values(frame);
    for (int area = 0; area < VIEWED_AREAS; area++) {
        versions bytes = versions_of(frame, area);
        for (size_t at = 0; at < bytes.size; at++) {
            uint8_t changed = bytes.live[at] ^ bytes.base[at];
            bytes.live[at] = (uint8_t)((bytes.live[at] & changed) | (bytes.newest[at] & ~changed));
        }
    }
}

void ferrule_frame_leave(ferrule_frame *frame) {
    ferrule_clock.latched = frame->below != NULL;
    if (!frame->below) return;
    swap_views(frame->below);
    ferrule_clock.time = frame->below->time;
}
