/* Passes a process image from one thread to another. Neither ever waits, so a slow client cannot hold up
   a scan, and the output hook is safe even when the runtime calls it from a signal handler. */
#ifndef MAILBOX_H
#define MAILBOX_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LARGEST_IMAGE = 4096 };

/* For one writer and one reader. */
typedef struct {
    /* Odd while the bytes are being written. */
    atomic_uint version;
    atomic_uchar bytes[LARGEST_IMAGE];
} mailbox;

static inline void post(mailbox *box, const uint8_t *image, size_t size) {
    box->version |= 1;
    for (size_t at = 0; at < size; at++) box->bytes[at] = image[at];
    box->version++;
}

/* Returns false if the writer got in the way. `image` may then be part old and part new. */
static inline bool collect(mailbox *box, uint8_t *image, size_t size) {
    unsigned version = box->version;
    for (size_t at = 0; at < size; at++) image[at] = box->bytes[at];
    return version % 2 == 0 && version == box->version;
}

#endif
