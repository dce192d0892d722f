/* LLVM copies and fills memory through these names from ARM's run-time ABI. libgcc has none of them,
   so firmware with no C library would have to define twelve functions for C's three. */
#include "bare.h"

WEAK void __aeabi_memcpy(void *to, const void *from, size_t size) { copy_bytes(to, from, size); }
ALIGNED_FORMS(__aeabi_memcpy);
