#include <stdlib.h>
#include "twin.h"
static int32_t quick[20], slow[100];
static uint32_t seed = 1;
static int32_t clamp(int32_t value, int32_t most) { return value < -most ? -most : value > most ? most : value; }
static void push(int32_t *list, int count, int32_t value) {
    for (int i = count - 1; i > 0; i--) list[i] = list[i - 1];
    list[0] = value;
}
static int32_t total(const int32_t *list, int count) {
    int32_t sum = 0;
    for (int i = 0; i < count; i++) sum += clamp(list[i], 1500);
    return sum;
}
static int peak(const int32_t *list, int count) {
    int best = 0;
    for (int i = 0; i < count; i++) if (list[i] > list[best]) best = i;
    return best + 1;
}
static int32_t distance(const int32_t *a, const int32_t *b, int count) {
    int32_t sum = 0;
    for (int i = 0; i < count; i++) sum += abs(a[i] - b[i]);
    return sum;
}
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    push(quick, 20, (int32_t)(seed >> 20) - 2048);
    push(slow, 100, total(quick, 20) / 20);
    checksum = checksum * 31 + (uint32_t)(total(slow, 100) + peak(quick, 20) + peak(slow, 100) + distance(quick, slow, 20));
}
