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

/* `read_inputs` is called before each scan, and `write_outputs` after it. Under
   --preempt they are called from the tasks' threads, one call at a time. After a fault,
   `write_outputs` is called once more, with all outputs cleared; that call may come from any thread,
   and from a signal handler. Either may be null. */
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
   longjmp out of an st_ function or ferrule_scan. If it returns, ferrule_port_fault follows.
   Under ferrule_run and after ferrule_catch_stops a fault is final, and the handler has two seconds. */
void ferrule_set_fault_handler(ferrule_fault_handler *handler);

/* Stops as a fault in the program does, and does not return. Safe in any thread, signal or interrupt. */
void ferrule_raise_fault(const char *message);

/* Linux only, for a host with a loop of its own. From now on a crash, `exit`, or a signal that has no
   handler and would end the process, stops it as it does under ferrule_run: with the outputs off.
   In each thread that calls it, a stack overflow is caught too, and the signals of a crash are unblocked. */
void ferrule_catch_stops(void);

/* ---- Scanning ---- */

/* Scans the CONFIGURATION, or the only PROGRAM, until it is stopped, and returns an exit status.
   On Linux it takes the runtime's options, and until it returns it catches `exit`, and the signals
   that have no handler and would end the process. On bare metal it ignores its arguments. */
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

/* ---- Tasks ----

   They are numbered from 0, the most urgent first; those of one priority, in the order of their
   declarations. All these functions are safe in any thread, signal or interrupt. */

size_t ferrule_task_count(void);
/* Null if there is no such task. */
const char *ferrule_task_name(size_t number);
/* 0 if the task is not periodic. */
int64_t ferrule_task_interval(size_t number);

enum { FERRULE_NO_SUCH_TASK = -1, FERRULE_BUSY = -2, FERRULE_STOPPED = -3 };

/* Reads the inputs, runs one task whether or not it is due, and writes the outputs. It interrupts any
   run of lower priority, with the guarantees of --preempt, and takes twice the size of %I and %Q from
   the stack. Use it instead of ferrule_scan and ferrule_run. Returns 0, or why nothing was done.

   On Linux it waits for other threads' runs of the same or a higher priority. It calls
   ferrule_catch_stops, which a host must do itself before it runs tasks from a signal handler.
   On bare metal, and within one thread, such a run makes it return FERRULE_BUSY. On bare metal it
   returns FERRULE_STOPPED once there has been a fault. */
int ferrule_run_task(size_t number);

typedef struct {
    int64_t least, mean, greatest;
} ferrule_times;

/* What --stats prints. */
typedef struct {
    /* Runs that have ended, and periods or edges of the trigger that got no run. */
    uint64_t runs, missed;
    /* From a run's start to its end, interruptions included. */
    ferrule_times run_time;
    /* From when a run was due to its start. For ferrule_run_task, it is due at the call. */
    ferrule_times lateness;
} ferrule_statistics;

/* Returns 0 or FERRULE_NO_SUCH_TASK. It never holds up a task. */
int ferrule_task_statistics(size_t number, ferrule_statistics *statistics);

/* Starts the statistics for ferrule_scan, at the cost of reading the clock after each task.
   ferrule_run_task always keeps them, and so does ferrule_run on Linux in real time. */
void ferrule_measure_tasks(void);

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

/* Bare metal only: ferrule_run_task calls these around the start and the end of a run, I/O hooks
   included. In between, no other task may run. The first's result is passed to the second. The
   defaults mask all interrupts. */
uint32_t ferrule_port_lock(void);
void ferrule_port_unlock(uint32_t state);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif
#ifdef __cplusplus
}
#endif

#endif
