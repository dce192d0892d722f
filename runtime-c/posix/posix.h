/* What the files of the Linux port share. */
#ifndef FERRULE_POSIX_H
#define FERRULE_POSIX_H

#include "libc.h"

#include "../core/runtime.h"

/* Sets `word` if it is `expected`, in one step. */
static inline bool compare_and_set(_Atomic int *word, int expected, int value) {
    return __c11_atomic_compare_exchange_strong(word, &expected, value, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

/* ---- clock.c ---- */

/* Makes the default clock read 0 when it is next read. */
void ferrule_restart_clock(void);
/* A signal ends the sleep early. */
void ferrule_sleep(int64_t nanoseconds);

/* ---- kernel.c ---- */

/* Zeros that can be read and written, or null. */
void *ferrule_map(size_t size);
/* The soft limit, or UINT64_MAX if there is none. */
uint64_t ferrule_resource_limit(int resource);
bool ferrule_file_status(const char *path, struct stat64 *status);

/* All that follow are safe in a signal handler. A `thread` is the kernel's number for one. */
#define FOREVER INT64_MAX

int ferrule_this_thread(void);
void ferrule_signal_thread(int thread, int number);

/* Whether ferrule_barrier can be used, from now on. */
bool ferrule_prepare_barrier(void);
/* After this, a thread that has been signalled runs no instruction before its handler. */
bool ferrule_barrier(void);

/* Sleeps while `word` is `value`, for at most `nanoseconds`. It may return early. */
void ferrule_wait(_Atomic int *word, int value, int64_t nanoseconds);
void ferrule_wake_all(_Atomic int *word);

/* A lock that starts as 0, and whose holder takes on the priority of those who wait for it. */
void ferrule_lock(_Atomic int *lock, int this_thread);
void ferrule_unlock(_Atomic int *lock, int this_thread);

/* A timer that sends this signal to the calling thread, or -1. The other two functions ignore -1. */
int ferrule_create_timer(int number);
/* FOREVER stops it. */
void ferrule_set_timer(int timer, int64_t nanoseconds);
void ferrule_delete_timer(int timer);

/* ---- threads.c ---- */

typedef struct {
    /* SCHED_OTHER with priority 0, or a real-time policy. */
    int policy, priority;
} ferrule_urgency;

ferrule_urgency ferrule_own_urgency(void);
/* Returns 0 or an error's number. */
int ferrule_set_urgency(pthread_t thread, ferrule_urgency urgency);
/* Asks that the calling thread be given the processor at once when it wakes, without any privilege. */
void ferrule_wake_promptly(void);

/* Whether all other threads have ended, the main one by pthread_exit. Without /proc it is false. */
bool ferrule_is_last_thread(void);

/* Starts a thread with a small stack, which takes no signal but those of a crash. If it cannot, it
   says why, as an "error" or a "warning". */
bool ferrule_start_thread(pthread_t *thread, void *(*body)(void *), void *argument, const char *severity,
                          const char *purpose);

/* ---- stack.c ---- */

#define LOCKING_ADVICE                                                                                       \
    "grant CAP_IPC_LOCK, or raise the memlock limit, `ulimit -l` (LimitMEMLOCK=infinity in a systemd unit)"

/* Whether new memory is locked, as after mlockall. */
bool ferrule_locks_memory(void);

typedef struct ferrule_stack ferrule_stack;

/* With room for this many bytes of variables, and for calls. One thread maps and unmaps them all. */
ferrule_stack *ferrule_map_stack(size_t variables);
void ferrule_unmap_stack(ferrule_stack *stack);
int32_t ferrule_call_on_stack(ferrule_stack *stack, int32_t (*body)(void));
/* Whether an access to this address means that one of the stacks has overflowed. */
bool ferrule_is_in_guard(uintptr_t address);
/* Whether the caller runs on one of these stacks. */
bool ferrule_is_on_own_stack(void);

/* Call it once. Before that, the next function does nothing. */
void ferrule_prepare_signal_stacks(void);
/* Gives a thread of the host's a stack for signal handlers, unless it has one, so that an overflow of
   its own can be caught. Safe in a signal handler. */
void ferrule_provide_signal_stack(void);

/* ---- guard.c ---- */

/* Words a SIGSEGV, SIGBUS, SIGILL or SIGFPE. */
void ferrule_describe_crash(int number, const siginfo_t *details, char *message, size_t size);

/* ---- report.c ---- */

/* Sets errno when it fails. */
bool ferrule_write_all(int file, const void *bytes, size_t size);
/* Writes a line on standard error, after the program's name, and returns false. It takes no lock. */
__attribute__((format(printf, 1, 2))) bool ferrule_report(const char *format, ...);

/* Exit handlers are not safe to run on top of whatever a signal has interrupted. */
extern volatile bool ferrule_skips_exit_handlers;

/* Like ferrule_stop, from a signal handler. */
_Noreturn void ferrule_stop_in_signal(const char *file, uint32_t line, uint32_t column, const char *message);

/* ---- signals.c ---- */

typedef void ferrule_signal_handler(int number, siginfo_t *details, void *context);

/* Which earlier settings a handler replaces. */
typedef enum { IF_DEFAULT, IF_DEFAULT_OR_IGNORED } ferrule_takeover;

enum { LAST_SIGNAL = 64 };

/* Returns false if the host has a use for the signal. */
bool ferrule_take_signal(int number, ferrule_signal_handler *handler, ferrule_takeover when);
/* Takes a signal that the host has no use for, and returns its number, or 0. Only a crash, or that
   signal again, interrupts its handler. */
int ferrule_take_spare_signal(ferrule_signal_handler *handler);
/* Whether it is taken, and the host has not set a handler since. */
bool ferrule_has_taken_signal(int number);
/* The signals that are taken, one bit for each. */
uint64_t ferrule_taken_signals(void);
/* Puts back all but those that were taken when ferrule_taken_signals gave `kept`. */
void ferrule_return_signals(uint64_t kept);

/* Whether the code that raised this signal cannot go on. */
bool ferrule_is_crash(int number);
/* Blocks all signals in this thread but those of a crash, and `spared` unless it is 0. */
void ferrule_block_signals(int spared, sigset_t *previous);
void ferrule_unblock_signal(int number);
/* A crash whose signal is blocked would end the process with no handler called. */
void ferrule_unblock_crashes(void);

#endif
