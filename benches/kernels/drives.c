#include "twin.h"
typedef struct Drive Drive;
typedef struct { int32_t (*move)(Drive *, int32_t); } Methods;
struct Drive { const Methods *methods; int32_t position; };
static int32_t step(Drive *d, int32_t target) {
    int32_t gap = target - d->position;
    return d->position += gap < -4 ? -4 : gap > 4 ? 4 : gap;
}
static int32_t follow(Drive *d, int32_t target) { return d->position += (target - d->position) / 8; }
static int32_t gear(Drive *d, int32_t target) { return follow(d, target * 3) / 3; }
static const Methods kinds[3] = {{step}, {follow}, {gear}};
static Drive drives[3][32], *axes[96];
static uint32_t seed = 1;
void scan(void) {
    if (!axes[0])
        for (int i = 0; i < 96; i++) (axes[i] = &drives[i % 3][i / 3])->methods = &kinds[i % 3];
    seed = seed * 1664525 + 1013904223;
    int32_t target = (int32_t)(seed >> 20);
    for (int i = 0; i < 96; i++) checksum = checksum * 31 + (uint32_t)axes[i]->methods->move(axes[i], target + i);
}
