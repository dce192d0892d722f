#include "bare.h"

WEAK void ferrule_port_write(const char *bytes, size_t length) {
    while (length--) putchar((unsigned char)*bytes++);
}
