/* Alone in its file, so that the linker leaves it out if a host has a main of its own. */
#include "../core/runtime.h"

WEAK int main(int argc, char **argv) { return ferrule_entry(argc, argv); }
