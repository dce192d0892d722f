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

/* ---- report.c ---- */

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
