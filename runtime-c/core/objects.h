/* What generated code calls for the life of instances. It adds to the contract in ferrule_abi.h. */
#ifndef FERRULE_OBJECTS_H
#define FERRULE_OBJECTS_H

#include "runtime.h"

/* The `offset` that the instance's class lists for an identity, or 0. A class also lists an ENO that
   its base lacks: the offset of a body's, or the address of the method that takes one. */
size_t ferrule_class_entry(void *instance, const void *identity);

/* 1 if the address is sure to be in no running call's frame. */
int32_t ferrule_is_static(const void *address);

/* The ENO of an instance that has no room for it. `depth` tells it from its first member. The answer
   is -1 if there were too many to keep. */
void ferrule_set_eno(const void *instance, int32_t depth, int32_t value);
int32_t ferrule_eno(const void *instance, int32_t depth);

/* An object with variables to start adds one of these from .init_array. Later each stage is run for
   every object, in the order of `path`, and once more if any returned true. */
enum { FERRULE_STAGES = 10 };
typedef struct ferrule_starter {
    struct ferrule_starter *next;
    const char *path;
    bool (*run)(int32_t stage);
} ferrule_starter;
void ferrule_add_starter(ferrule_starter *starter);

#endif
