/* Sizes that the padding in a stack frame could hide from a comparison of code. */
#include "../posix/libc.h"

#define SHAPE(type) sizeof(type), _Alignof(type)

const size_t shapes[] = {
    SHAPE(struct stat64),      SHAPE(struct timespec),  SHAPE(struct pollfd),
    SHAPE(sigset_t),           SHAPE(struct sigaction), SHAPE(stack_t),
    SHAPE(pthread_t),          SHAPE(pthread_attr_t),   SHAPE(pthread_key_t),
    SHAPE(struct sched_param), SHAPE(ssize_t),
};
