/* The ENO of instances that have neither a member nor a vtable pointer to keep it in: a list of those
   for which it is TRUE. Only the task that calls an instance changes its entry. */
#include "objects.h"

static struct entry {
    const void *instance;
    int32_t depth;
} entries[FERRULE_BARE_METAL ? 64 : 4096];

/* An entry is looked for this far from where its address leads. */
enum { REACH = 64 };

/* Some TRUE found no room, so a missing entry no longer means FALSE. */
static bool overflowed;

static struct entry *slot(const void *instance, size_t step) {
    return &entries[(((uint32_t)(uintptr_t)instance * 2654435761u >> 16) + step) % COUNT(entries)];
}

static struct entry *find(const void *instance, int32_t depth) {
    for (size_t step = 0; step < REACH; step++) {
        struct entry *entry = slot(instance, step);
        if (entry->instance == instance && entry->depth == depth) return entry;
    }
    return NULL;
}

static bool claim(struct entry *entry, const void *instance) {
#if __GCC_ATOMIC_POINTER_LOCK_FREE == 2
    const void *none = NULL;
    return __atomic_compare_exchange_n(&entry->instance, &none, instance, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
#else
    /* ARMv6-M has no such instruction, so interrupts wait. */
    uint32_t mask;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
    bool is_free = !entry->instance;
    if (is_free) entry->instance = instance;
    __asm__ volatile("msr primask, %0" : : "r"(mask) : "memory");
    return is_free;
#endif
}

void ferrule_set_eno(const void *instance, int32_t depth, int32_t value) {
    struct entry *known = find(instance, depth);
    if (known && !value) known->instance = NULL;
    if (known || !value) return;
    for (size_t step = 0; step < REACH; step++) {
        if (!claim(slot(instance, step), instance)) continue;
        slot(instance, step)->depth = depth;
        return;
    }
    overflowed = true;
}

int32_t ferrule_eno(const void *instance, int32_t depth) {
    return find(instance, depth) ? 1 : -(int32_t)overflowed;
}
