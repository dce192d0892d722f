/* See aeabi_memcpy.c. */
#include "bare.h"

WEAK void __aeabi_memset(void *to, size_t size, int byte) { fill_bytes(to, byte, size); }
ALIGNED_FORMS(__aeabi_memset);

WEAK void __aeabi_memclr(void *to, size_t size) { fill_bytes(to, 0, size); }
ALIGNED_FORMS(__aeabi_memclr);
