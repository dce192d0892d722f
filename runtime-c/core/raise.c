#include "runtime.h"

void ferrule_raise_fault(const char *message) {
    ferrule_stop("", 0, 0, message ? message : "raised by the host");
}
