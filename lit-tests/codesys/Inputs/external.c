#include <stdint.h>

struct totaliser {
    const void *block_class;
    int32_t amount, total;
};

void totaliser(struct totaliser *self) { self->total += self->amount; }

int32_t sum(int32_t count, const int32_t *values) {
    int32_t total = 0;
    for (int32_t i = 0; i < count; i++) total += values[i];
    return total;
}

int32_t halve__DINT(int32_t value) { return value / 2; }

double halve__LREAL(double value) { return value / 2; }
