/* Assignment attempts on classes and interfaces. */
#include "objects.h"

/* Bit 0 of the pointer is the instance's ENO. */
static const ferrule_class *class_of(void *instance) {
    return instance ? (const ferrule_class *)(*(uintptr_t *)instance & ~(uintptr_t)1) : NULL;
}

void *ferrule_as_class(void *instance, const ferrule_class *wanted) {
    for (const ferrule_class *class = class_of(instance); class; class = class->base)
        if (class == wanted) return instance;
    return NULL;
}

size_t ferrule_class_entry(void *instance, const void *identity) {
    for (const ferrule_class *class = class_of(instance); class; class = class->base) {
        const struct ferrule_implementation *entry = class->interfaces;
        for (; entry && entry->identity; entry++)
            if (entry->identity == identity) return entry->offset;
    }
    return 0;
}

void *ferrule_as_interface(void *instance, const void *identity) {
    size_t offset = ferrule_class_entry(instance, identity);
    return offset ? (char *)instance + offset : NULL;
}
