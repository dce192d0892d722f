/* The bare-metal port. Each default is a file of its own, so that firmware which replaces it does
   not pay for it. The defaults need only these two functions, which picolibc and newlib both have. */
#ifndef FERRULE_BARE_H
#define FERRULE_BARE_H

#include "../core/runtime.h"

int putchar(int byte);
_Noreturn void exit(int status);

/* The names that promise addresses aligned to 4 and to 8 bytes. */
#define ALIGNED_FORMS(name) extern __typeof__(name) name##4 ALIAS(name), name##8 ALIAS(name)
#define ALIAS(name) __attribute__((weak, alias(#name)))

#endif
