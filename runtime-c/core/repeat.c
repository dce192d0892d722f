/* Initial values that repeat. */
#include "runtime.h"

void ferrule_repeat(void *bytes, size_t period, size_t total) {
    for (size_t done = period; done < total;) {
        size_t count = done < total - done ? done : total - done;
        copy_bytes((uint8_t *)bytes + done, bytes, count);
        done += count;
    }
}
