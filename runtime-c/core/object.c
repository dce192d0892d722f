/* Assignment attempts on classes and interfaces. */
#include "runtime.h"

static const ferrule_class *class_of(void *instance) {
    return instance ? *(const ferrule_class **)instance : NULL;
}

void *ferrule_as_class(void *instance, const ferrule_class *wanted) {
    for (const ferrule_class *class = class_of(instance); class; class = class->base)
        if (class == wanted) return instance;
    return NULL;
}

void *ferrule_as_interface(void *instance, const void *identity) {
    for (const ferrule_class *class = class_of(instance); class; class = class->base) {
        const struct ferrule_implementation *entry = class->interfaces;
        for (; entry && entry->identity; entry++)
            if (entry->identity == identity) return (char *)instance + entry->offset;
    }
    return NULL;
}
