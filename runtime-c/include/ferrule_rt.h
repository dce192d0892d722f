/* The Ferrule runtime, as a C or C++ host sees it.

   Nothing here has to be called: a host may simply call the program's st_ functions. Unless it says
   otherwise, use each function from one thread at a time. Times are in nanoseconds. */
#ifndef FERRULE_RT_H
#define FERRULE_RT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* ---- The process image ---- */

/* Each gives the bytes of %I, %Q or %M, and stores their number in `size` unless that is null.
   An area that the program does not use is null, with size 0. */
uint8_t *ferrule_inputs(size_t *size);
uint8_t *ferrule_outputs(size_t *size);
uint8_t *ferrule_memory(size_t *size);

typedef void ferrule_input_hook(void *context, uint8_t *inputs, size_t size);
typedef void ferrule_output_hook(void *context, const uint8_t *outputs, size_t size);

/* `read_inputs` is called before each scan, and `write_outputs` after it. After a fault,
   `write_outputs` is called once more, with all outputs cleared; for a watchdog or a crash, that
   call comes from a signal handler. Either may be null. */
void ferrule_set_io(ferrule_input_hook *read_inputs, ferrule_output_hook *write_outputs, void *context);

/* ---- The clock ---- */

/* The time that timers see. It stands still during a scan. */
int64_t ferrule_now(void);

/* Replaces the clock with one that never goes back. Null restores the default. */
void ferrule_set_clock(int64_t (*read_clock)(void));

/* ---- Faults ---- */

/* `file` is empty and `line` is 0 if the place is not known, as for a stack overflow. */
typedef void ferrule_fault_handler(const char *file, uint32_t line, uint32_t column, const char *message);

/* The handler is called once the outputs are cleared and written. It may end the program, or
   longjmp out of an st_ function or ferrule_scan. If it returns, ferrule_port_fault follows. */
void ferrule_set_fault_handler(ferrule_fault_handler *handler);

/* ---- Scanning ---- */

/* Scans the CONFIGURATION, or the only PROGRAM, until it is stopped, and returns an exit status.
   On Linux it takes the runtime's options, and until it returns it handles those of the stop and
   crash signals that have no handler. On bare metal it ignores its arguments. */
int ferrule_run(int argc, char **argv);

/* Makes ferrule_run return after the current scan. Safe in any thread, signal or interrupt. */
void ferrule_request_stop(void);

/* One scan, for a host with a loop of its own: reads the inputs, latches the clock, runs the tasks
   that are due and writes the outputs. Returns the time at which the next scan is due. */
int64_t ferrule_scan(void);

/* How many scans have ended after the next one was due. */
uint64_t ferrule_overruns(void);

/* For a host that calls programs or blocks itself: the first reads the inputs and latches the
   clock, the second writes the outputs and releases the clock. */
void ferrule_begin_scan(void);
void ferrule_end_scan(void);

/* ---- The port ----

   The runtime has a weak default for each. Firmware replaces one by defining it. */

/* The time since the program started. */
int64_t ferrule_port_clock(void);

/* Writes what PRINT prints. */
void ferrule_port_write(const char *bytes, size_t length);

/* Reports a fault and stops. It must not return. */
void ferrule_port_fault(const char *file, uint32_t line, uint32_t column, const char *message);

/* Bare metal only: ferrule_run calls it over and over until `deadline`. It may return early. */
void ferrule_port_idle(int64_t deadline);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
