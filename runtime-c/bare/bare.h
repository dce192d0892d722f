/* The bare-metal port. Each default is a file of its own, so that firmware which replaces it does
   not pay for it. The defaults need only these two functions, which picolibc and newlib both have. */
#ifndef FERRULE_BARE_H
#define FERRULE_BARE_H

#include "../core/runtime.h"

int putchar(int byte);
_Noreturn void exit(int status);

#endif
