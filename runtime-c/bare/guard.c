#include "bare.h"

/* The stack is the linker script's business. */
int32_t ferrule_run_guarded(int32_t (*body)(void), size_t stack) {
    (void)stack;
    return body();
}
