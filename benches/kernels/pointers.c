#include "twin.h"
static uint16_t registers[64];
static uint8_t frame[128], ring[256];
static uint32_t seed = 1;
static int head;
static uint16_t sum(const uint8_t *data, int size) {
    uint16_t total = 0;
    for (int i = 0; i < size; i++) total += data[i];
    return total;
}
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    registers[seed >> 26] = (uint16_t)(seed >> 8);
    int count = 48 + (seed >> 20 & 15);
    uint8_t *p = frame;
    for (int i = 0; i < count; i++) {
        p[2 * i] = (uint8_t)(registers[i] >> 8);
        p[2 * i + 1] = (uint8_t)registers[i];
    }
    for (int left = 2 * count; left > 0; left--, p++) {
        if (*p == 0x10) { ring[head] = 0x10; head = (head + 1) & 255; }
        ring[head] = *p;
        head = (head + 1) & 255;
    }
    checksum = checksum * 31 + sum(ring, 128 + count);
}
