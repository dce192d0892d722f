/* Counts the allocations of every thread, from the start of the first scan to that of the last. */
#include <stdio.h>

#include "../include/ferrule_rt.h"

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);

static _Atomic int allocations;
static int at_first_scan = -1, at_last_scan;

void *malloc(size_t size) {
    allocations++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    allocations++;
    return __libc_calloc(count, size);
}

void *realloc(void *memory, size_t size) {
    allocations++;
    return __libc_realloc(memory, size);
}

static void count(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    (void)inputs;
    (void)size;
    at_last_scan = allocations;
    if (at_first_scan < 0) at_first_scan = at_last_scan;
}

int main(int argc, char **argv) {
    ferrule_set_io(count, NULL, NULL);
    int status = ferrule_run(argc, argv);
    printf("allocations: %s before the scans, %d during them\n", at_first_scan > 0 ? "some" : "none",
           at_last_scan - at_first_scan);
    return status;
}
