#include "runtime.h"

int32_t ferrule_run_main(int32_t argc, char **argv, int32_t (*main)(void), size_t stack) {
    (void)argc;
    (void)argv;
    return ferrule_run_guarded(main, stack);
}
