#include "twin.h"
typedef struct __attribute__((packed)) {
    uint8_t kind, valid : 1, : 4, alarm : 1;
    int16_t speed;
    uint8_t node;
    uint32_t position;
    uint16_t status;
} Frame;
static union { uint8_t raw[704]; Frame frames[64]; } buffer;
static uint32_t travel[16], seed = 1, alarms;
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    buffer.raw[(seed >> 8) % 704] = (uint8_t)(seed >> 24);
    for (int i = 0; i < 64; i++) {
        const Frame *f = &buffer.frames[i];
        if (!f->valid) continue;
        travel[f->node % 16] = __builtin_bswap32(f->position);
        checksum = checksum * 31 + (uint32_t)f->speed + (f->status >> 8);
        if (f->alarm && f->status & 8) alarms++;
    }
    checksum += alarms + travel[seed % 16];
}
