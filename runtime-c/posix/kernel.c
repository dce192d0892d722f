/* System calls whose wrappers are missing from some C library, or differ with its version, its off_t
   or its time_t. Making them directly lets one archive serve glibc from 2.17 and musl. */
#include "posix.h"

#ifdef __arm__
#define SYS_MAP SYS_mmap2
#define SYS_STATUS SYS_fstatat64
#else
#define SYS_MAP SYS_mmap
#define SYS_STATUS SYS_newfstatat
#endif

void *ferrule_map(size_t size) {
    long flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
    long address = syscall(SYS_MAP, 0L, size, (long)(PROT_READ | PROT_WRITE), flags, -1L, 0L);
    return address == -1 ? NULL : (void *)address;
}

uint64_t ferrule_resource_limit(int resource) {
    uint64_t soft_and_hard[2];
    return syscall(SYS_prlimit64, 0L, (long)resource, NULL, soft_and_hard) ? UINT64_MAX : soft_and_hard[0];
}

bool ferrule_file_status(const char *path, struct stat64 *status) {
    return syscall(SYS_STATUS, (long)AT_FDCWD, path, status, 0L) == 0;
}

int ferrule_this_thread(void) { return (int)syscall(SYS_gettid); }

void ferrule_signal_thread(int thread, int number) {
    syscall(SYS_tgkill, (long)getpid(), (long)thread, (long)number);
}

bool ferrule_prepare_barrier(void) {
    /* An emulator finishes a block of instructions before it takes a signal, and so cannot offer rseq. */
    if (syscall(SYS_rseq, 0L, 0L, 0L, 0L) == -1 && errno == ENOSYS) return false;
    return syscall(SYS_membarrier, (long)MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0L, 0L) == 0;
}

bool ferrule_barrier(void) {
    return syscall(SYS_membarrier, (long)MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0L, 0L) == 0;
}

static struct timespec span_of(int64_t nanoseconds) {
    int64_t seconds = nanoseconds / SECOND;
    return (struct timespec){(long)(seconds < INT32_MAX ? seconds : INT32_MAX), (long)(nanoseconds % SECOND)};
}

/* A 32-bit kernel may have only the calls with a 32-bit time, only those with 64 bits, or both. */
static long futex(_Atomic int *word, long operation, long value, const struct timespec *span) {
    long result = syscall(SYS_futex, word, operation, value, span, 0L, 0L);
#ifdef __arm__
    if (result == -1 && errno == ENOSYS) {
        int64_t wide[] = {span ? span->tv_sec : 0, span ? span->tv_nsec : 0};
        result = syscall(SYS_futex_time64, word, operation, value, span ? wide : NULL, 0L, 0L);
    }
#endif
    return result;
}

void ferrule_wait(_Atomic int *word, int value, int64_t nanoseconds) {
    struct timespec span = span_of(nanoseconds > 0 ? nanoseconds : 0);
    futex(word, FUTEX_WAIT_PRIVATE, value, nanoseconds == FOREVER ? NULL : &span);
}

void ferrule_wake_all(_Atomic int *word) { futex(word, FUTEX_WAKE_PRIVATE, INT32_MAX, NULL); }

void ferrule_lock(_Atomic int *lock, int this_thread) {
    while (!compare_and_set(lock, 0, this_thread)) {
        if (futex(lock, FUTEX_LOCK_PI_PRIVATE, 0, NULL) == 0) return;
        /* Not every kernel or emulator has such locks. */
        ferrule_sleep(MILLISECOND / 50);
    }
}

void ferrule_unlock(_Atomic int *lock, int this_thread) {
    if (!compare_and_set(lock, this_thread, 0)) futex(lock, FUTEX_UNLOCK_PI_PRIVATE, 0, NULL);
}

int ferrule_create_timer(int number) {
    /* The kernel's struct sigevent. */
    struct {
        void *value;
        int number, kind, thread, padding[12];
    } event = {.number = number, .kind = SIGEV_THREAD_ID, .thread = ferrule_this_thread()};
    int timer;
    return syscall(SYS_timer_create, (long)CLOCK_MONOTONIC, &event, &timer) == 0 ? timer : -1;
}

void ferrule_set_timer(int timer, int64_t nanoseconds) {
    if (timer < 0) return;
    struct timespec period_and_span[] = {{0, 0}, span_of(nanoseconds == FOREVER ? 0 : nanoseconds)};
    if (syscall(SYS_timer_settime, (long)timer, 0L, period_and_span, NULL) == 0) return;
#ifdef __arm__
    int64_t wide[] = {0, 0, period_and_span[1].tv_sec, period_and_span[1].tv_nsec};
    syscall(SYS_timer_settime64, (long)timer, 0L, wide, NULL);
#endif
}

void ferrule_delete_timer(int timer) {
    if (timer >= 0) syscall(SYS_timer_delete, (long)timer);
}
