/* Tells static variables from those that end with a call. In doubt a variable is not static. */
#include "objects.h"

#if FERRULE_BARE_METAL

/* The stack grows down, so nothing below this frame belongs to a running call. */
int32_t ferrule_is_static(const void *address) {
    char here;
    return (uintptr_t)address < (uintptr_t)&here;
}

#else

/* The linker's marks for the start and the end of this executable or shared library. */
extern const char __ehdr_start[] __attribute__((visibility("hidden")));
extern const char _end[] __attribute__((visibility("hidden")));

int32_t ferrule_is_static(const void *address) {
    return (uintptr_t)address >= (uintptr_t)__ehdr_start && (uintptr_t)address < (uintptr_t)_end;
}

#endif
