/* The part of the C library that the Linux port uses, so that building it needs no cross sysroot. A
   test compiles each file with this header and with the system's, and compares the code.

   All of it is in glibc from 2.17 and in musl, with one ABI; kernel.c does without the rest. On 32-bit
   ARM both keep these names for their functions with a 32-bit time_t, whichever the host is built with.
   That is enough for spans, and for CLOCK_MONOTONIC. */
#ifndef FERRULE_LIBC_H
#define FERRULE_LIBC_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

/* errno.h, string.h, stdlib.h */
int *__errno_location(void);
#define errno (*__errno_location())
enum { ENOENT = 2, EINTR = 4, EIO = 5, EWOULDBLOCK = 11, EEXIST = 17, EFBIG = 27, ENOSPC = 28, EPIPE = 32 };
enum { ENOSYS = 38, ELOOP = 40, EDQUOT = 122 };
extern char *program_invocation_short_name;
char *strerror(int number);
void *realloc(void *memory, size_t size);
void free(void *memory);
void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
_Noreturn void exit(int status);
_Noreturn void abort(void);
int atexit(void (*handler)(void));
int at_quick_exit(void (*handler)(void));

/* stdio.h, stdio_ext.h */
typedef struct _IO_FILE FILE;
extern FILE *stdout, *stderr;
enum { _IOFBF, _IOLBF };
FILE *fopen(const char *path, const char *mode);
int fclose(FILE *stream);
int fflush(FILE *stream);
int fileno(FILE *stream);
int ftrylockfile(FILE *stream);
void funlockfile(FILE *stream);
int ferror(FILE *stream);
size_t fwrite(const void *bytes, size_t size, size_t count, FILE *stream);
int fputc(int byte, FILE *stream);
int setvbuf(FILE *stream, char *buffer, int mode, size_t size);
size_t __fbufsize(FILE *stream);
int __flbf(FILE *stream);
int rename(const char *from, const char *to);
__attribute__((format(printf, 2, 3))) int fprintf(FILE *stream, const char *format, ...);
__attribute__((format(printf, 3, 4))) int snprintf(char *out, size_t size, const char *format, ...);
int vsnprintf(char *out, size_t size, const char *format, va_list arguments);

/* unistd.h, fcntl.h, sys/file.h, sys/stat.h */
enum { O_RDONLY = 0, O_WRONLY = 1, O_CREAT = 0100, O_EXCL = 0200, O_CLOEXEC = 02000000 };
enum { LOCK_EX = 2, LOCK_NB = 4, AT_FDCWD = -100, S_IFMT = 0170000, S_IFREG = 0100000 };
/* The kernel's. */
struct stat64 {
#if defined(__x86_64__)
    uint64_t st_dev, st_ino, links;
    uint32_t st_mode, rest[29];
#elif defined(__aarch64__)
    uint64_t st_dev, st_ino;
    uint32_t st_mode, rest[27];
#else
    uint64_t st_dev, before;
    uint32_t st_mode, between[19];
    uint64_t st_ino;
#endif
};
typedef ptrdiff_t ssize_t;
int open(const char *path, int flags, ...);
int close(int file);
ssize_t read(int file, void *bytes, size_t size);
ssize_t write(int file, const void *bytes, size_t size);
ssize_t readlink(const char *path, char *target, size_t size);
int fsync(int file);
int fchmod(int file, unsigned mode);
int flock(int file, int operation);
int unlink(const char *path);
int isatty(int file);
int getpid(void);
int pause(void);
_Noreturn void _exit(int status);

/* sys/mman.h, sys/resource.h */
enum { PROT_NONE, PROT_READ, PROT_WRITE };
enum { MAP_PRIVATE = 2, MAP_ANONYMOUS = 0x20, MAP_NORESERVE = 0x4000, MAP_STACK = 0x20000 };
#define MAP_FAILED ((void *)-1)
enum { MREMAP_MAYMOVE = 1, MADV_DONTNEED = 4, MCL_CURRENT = 1, MCL_FUTURE = 2 };
enum { RLIMIT_STACK = 3, RLIMIT_MEMLOCK = 8 };
void *mremap(void *address, size_t size, size_t new_size, int flags, ...);
int mprotect(void *address, size_t size, int protection);
int madvise(void *address, size_t size, int advice);
int munmap(void *address, size_t size);
int mlock(const void *address, size_t size);
int munlock(const void *address, size_t size);
int mlockall(int flags);
int munlockall(void);

/* sys/syscall.h, sys/prctl.h, linux/futex.h, linux/membarrier.h */
#if defined(__x86_64__)
enum { SYS_mmap = 9, SYS_newfstatat = 262, SYS_prlimit64 = 302, SYS_gettid = 186, SYS_tgkill = 234 };
enum { SYS_futex = 202, SYS_timer_create = 222, SYS_timer_settime = 223, SYS_timer_delete = 226 };
enum {
    SYS_sched_setattr = 314,
    SYS_sched_getattr = 315,
    SYS_sched_getparam = 143,
    SYS_sched_getscheduler = 145,
    SYS_membarrier = 324,
    SYS_rseq = 334
};
#elif defined(__aarch64__)
enum { SYS_mmap = 222, SYS_newfstatat = 79, SYS_prlimit64 = 261, SYS_gettid = 178, SYS_tgkill = 131 };
enum { SYS_futex = 98, SYS_timer_create = 107, SYS_timer_settime = 110, SYS_timer_delete = 111 };
enum {
    SYS_sched_setattr = 274,
    SYS_sched_getattr = 275,
    SYS_sched_getparam = 121,
    SYS_sched_getscheduler = 120,
    SYS_membarrier = 283,
    SYS_rseq = 293
};
#else
enum { SYS_mmap2 = 192, SYS_fstatat64 = 327, SYS_prlimit64 = 369, SYS_gettid = 224, SYS_tgkill = 268 };
enum { SYS_futex = 240, SYS_timer_create = 257, SYS_timer_settime = 258, SYS_timer_delete = 261 };
enum {
    SYS_sched_setattr = 380,
    SYS_sched_getattr = 381,
    SYS_sched_getparam = 155,
    SYS_sched_getscheduler = 157
};
enum { SYS_membarrier = 389, SYS_rseq = 398, SYS_futex_time64 = 422, SYS_timer_settime64 = 409 };
#endif
enum { FUTEX_WAIT_PRIVATE = 128, FUTEX_WAKE_PRIVATE = 129 };
enum { FUTEX_LOCK_PI_PRIVATE = 134, FUTEX_UNLOCK_PI_PRIVATE = 135 };
enum { MEMBARRIER_CMD_PRIVATE_EXPEDITED = 8, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED = 16 };
enum { PR_SET_NAME = 15, PR_SET_TIMERSLACK = 29 };
long syscall(long number, ...);
int prctl(int option, ...);

/* poll.h */
enum { POLLOUT = 4, POLLERR = 8, POLLHUP = 16 };
struct pollfd {
    int fd;
    short events, revents;
};
int poll(struct pollfd *files, unsigned long count, int milliseconds);

/* time.h */
enum { CLOCK_MONOTONIC = 1 };
struct timespec {
    long tv_sec, tv_nsec;
};
int clock_gettime(int clock, struct timespec *time);
int nanosleep(const struct timespec *span, struct timespec *left);

/* signal.h */
enum { SIGHUP = 1, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGUSR1, SIGSEGV };
enum { SIGUSR2 = 12, SIGPIPE, SIGALRM, SIGTERM, SIGSTKFLT };
enum { SIGURG = 23, SIGXCPU, SIGXFSZ, SIGVTALRM, SIGPROF, SIGWINCH, SIGIO, SIGPWR, SIGSYS };
enum { SIG_UNBLOCK = 1, SIG_SETMASK = 2, SIGEV_THREAD_ID = 4 };
enum { SA_SIGINFO = 4, SA_ONSTACK = 0x08000000, SA_RESTART = 0x10000000, SA_NODEFER = 0x40000000 };
enum { SS_DISABLE = 2 };
#define SIG_DFL ((void (*)(int))0)
#define SIG_IGN ((void (*)(int))1)
typedef struct {
    unsigned long bits[128 / sizeof(long)];
} sigset_t;
/* Only ever behind a pointer, so the rest is left out. */
typedef struct {
    int si_signo, si_errno, si_code;
    void *si_addr;
} siginfo_t;
struct sigaction {
    union {
        void (*sa_handler)(int);
        void (*sa_sigaction)(int, siginfo_t *, void *);
    };
    sigset_t sa_mask;
    int sa_flags;
    void (*sa_restorer)(void);
};
typedef struct {
    void *ss_sp;
    int ss_flags;
    size_t ss_size;
} stack_t;
int sigaction(int number, const struct sigaction *action, struct sigaction *previous);
int sigaltstack(const stack_t *stack, stack_t *previous);
int sigfillset(sigset_t *set);
int sigemptyset(sigset_t *set);
int sigaddset(sigset_t *set, int number);
int sigdelset(sigset_t *set, int number);
/* On Linux it is pthread_sigmask, which an older glibc has only in libpthread. */
int sigprocmask(int how, const sigset_t *set, sigset_t *previous);
int raise(int number);

/* pthread.h, sched.h */
typedef unsigned long pthread_t;
typedef unsigned pthread_key_t;
/* No smaller than musl's. */
typedef struct {
#if defined(__x86_64__)
    long words[7];
#elif defined(__aarch64__)
    long words[8];
#else
    long words[9];
#endif
} pthread_attr_t;
int pthread_attr_init(pthread_attr_t *attributes);
int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size);
int pthread_attr_destroy(pthread_attr_t *attributes);
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *),
                   void *argument);
int pthread_join(pthread_t thread, void **result);
pthread_t pthread_self(void);
int pthread_key_create(pthread_key_t *key, void (*at_thread_exit)(void *));
int pthread_key_delete(pthread_key_t key);
int pthread_setspecific(pthread_key_t key, const void *value);
void *pthread_getspecific(pthread_key_t key);
enum { SCHED_OTHER, SCHED_FIFO, SCHED_RR, SCHED_RESET_ON_FORK = 0x40000000 };
/* Longer in musl, which only passes it to the kernel. */
struct sched_param {
    int sched_priority;
};
int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *parameters);

#endif
