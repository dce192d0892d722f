#include "bare.h"

/* Start-up code need not pass arguments, nor do anything with a result. */
WEAK int main(void) {
    static char *no_arguments[1];
    exit(ferrule_entry(0, no_arguments));
}
