/* What the files of the Linux port share. */
#ifndef FERRULE_POSIX_H
#define FERRULE_POSIX_H

#include "libc.h"

#include "../core/runtime.h"

/* ---- clock.c ---- */

/* Real time, whatever has replaced the program's clock. */
int64_t ferrule_real_time(void);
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

/* ---- stack.c ---- */

#define LOCKING_ADVICE "grant CAP_IPC_LOCK, or raise `ulimit -l` (LimitMEMLOCK=infinity in a systemd unit)"

typedef struct ferrule_stack ferrule_stack;

/* With room for this many bytes of variables, and for calls. One thread maps and unmaps them all. */
ferrule_stack *ferrule_map_stack(size_t variables);
void ferrule_unmap_stack(ferrule_stack *stack);
int32_t ferrule_call_on_stack(ferrule_stack *stack, int32_t (*body)(void));
/* Whether an access to this address means that one of the stacks has overflowed. */
bool ferrule_is_in_guard(uintptr_t address);
/* Whether the caller runs on one of these stacks. */
bool ferrule_is_on_own_stack(void);

/* ---- guard.c ---- */

/* Words a SIGSEGV, SIGBUS, SIGILL or SIGFPE. */
void ferrule_describe_crash(int number, const siginfo_t *details, char *message, size_t size);

/* ---- report.c ---- */

/* Sets errno when it fails. */
bool ferrule_write_all(int file, const void *bytes, size_t size);
/* Writes a line on standard error, after the program's name, and returns false. It takes no lock. */
__attribute__((format(printf, 1, 2))) bool ferrule_report(const char *format, ...);

/* Like ferrule_stop, from a signal handler. */
_Noreturn void ferrule_stop_in_signal(const char *file, uint32_t line, uint32_t column, const char *message);

/* ---- signals.c ---- */

typedef void ferrule_signal_handler(int number, siginfo_t *details, void *context);

/* Which earlier settings a handler replaces. */
typedef enum { IF_DEFAULT, IF_DEFAULT_OR_IGNORED, ALWAYS } ferrule_takeover;

void ferrule_take_signal(int number, ferrule_signal_handler *handler, ferrule_takeover when);
/* Puts back all that ferrule_take_signal has replaced. */
void ferrule_return_signals(void);

#endif
