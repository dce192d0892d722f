/* See aeabi_memcpy.c. */
#include "bare.h"

WEAK void __aeabi_memmove(void *to, const void *from, size_t size) { move_bytes(to, from, size); }
ALIGNED_FORMS(__aeabi_memmove);
