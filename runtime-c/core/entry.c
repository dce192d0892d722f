/* The entry of a program with neither FUNCTION main nor tests. */
#include "runtime.h"

WEAK int32_t ferrule_entry(int32_t argc, char **argv) { return ferrule_run(argc, argv); }
