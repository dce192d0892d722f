/* The one way to stop.

   causes.c, runners.c and supervisor.c notice that the program must stop, on whichever thread that
   shows. All call ferrule_stop, and shutdown.c makes the first caller take the steps. */
#ifndef FERRULE_STOPPING_H
#define FERRULE_STOPPING_H

#include "posix.h"

/* How long each wait may take. docs/running.md lists them too. */

/* After a fault, for another thread to leave a hook, and to end its run. */
#define HOOK_GRACE (200 * MILLISECOND)
#define PROGRAM_GRACE (20 * MILLISECOND)
/* For one step of the stop, and for each step once one has stalled. */
#define STEP_LIMIT (2 * SECOND)
#define HURRIED_STEP_LIMIT (250 * MILLISECOND)
/* After a request to stop, for a reader that takes nothing, and for a scan that has no watchdog. */
#define READER_LIMIT (1500 * MILLISECOND)
#define SCAN_LIMIT (4 * SECOND)

/* ---- runners.c ---- */

enum { MOST_RUNNERS = 64 };

/* A thread that runs tasks. */
typedef struct ferrule_runner {
    /* 0 while this record is free. */
    _Atomic int thread;
    volatile ferrule_phase phase;
    /* It has seen the stop, and will never run again. */
    volatile bool is_parked;
    /* If the thread ends, even between scans, that is a fault. */
    bool is_essential;
    /* When its watchdog expires, in real time, or 0. */
    _Atomic int64_t deadline;
    int timer;
    /* Its run, if tasks interrupt one another. */
    struct ferrule_turn *volatile turn;
} ferrule_runner;

/* The signal that makes a runner look at its watchdog, at the stop and at its turn. */
extern int ferrule_poke_signal;
/* Holds a runner that a task of higher priority has poked. */
extern void (*ferrule_yield_turn)(ferrule_runner *runner);

void ferrule_open_runners(void);
void ferrule_close_runners(void);
/* For a forked child, which has none of its parent's threads and timers. */
void ferrule_forget_runners(void);
/* The calling thread's record, or null. */
ferrule_runner *ferrule_this_runner(void);
/* Likewise, but makes one if need be. It lasts until the thread ends or retires. */
ferrule_runner *ferrule_become_runner(void);
void ferrule_retire_runner(ferrule_runner *runner);
/* Whether any runner is in a scan. */
bool ferrule_is_scanning(void);
/* Returns when no other runner will run again. */
void ferrule_halt_runners(void);
_Noreturn void ferrule_park(void);

/* 0 switches the watchdog off. */
void ferrule_set_watchdog(int64_t limit);
/* Sets another runner's deadline, unless it has one. Until it arms its timer, the supervisor watches it. */
void ferrule_watchdog_start(ferrule_runner *runner);
/* A runner calls these around each scan, and each wait for a reader. */
void ferrule_watchdog_arm(ferrule_runner *runner);
void ferrule_watchdog_disarm(ferrule_runner *runner);
/* The earliest deadline of a watchdog, or 0. */
int64_t ferrule_watchdog_deadline(void);
_Noreturn void ferrule_watchdog_fault(void);

/* ---- shutdown.c ---- */

/* The thread that is taking the steps, or 0. */
extern _Atomic int ferrule_stopper;

/* What ferrule_run adds to a stop. */
typedef struct {
    /* Starts the saving of RETAIN values, and does not wait. */
    void (*start_saving)(void);
    /* Waits for it, and returns false if the disk has stalled. */
    bool (*finish_saving)(void);
    void (*flush_waveform)(void), (*flush_output)(void), (*summarize)(void);
    /* Stops catching, after a fault handler has jumped out of ferrule_run. Safe in a signal handler. */
    void (*abandon)(void);
} ferrule_stop_plan;

/* Null while ferrule_run is not under way. */
extern const ferrule_stop_plan *volatile ferrule_run_plan;

_Noreturn void ferrule_shut_down(const char *file, uint32_t line, uint32_t column, const char *message);
/* Takes the steps but for the fault's report, and gives the rest of `exit` a limit. */
void ferrule_shut_down_for_exit(void);
/* A fault at the configuration's place. `has_stalled` says that waiting is known to be of no use. */
_Noreturn void ferrule_stop_scan(const char *message, bool has_stalled);
/* Clears %Q and calls the output hook, unless that has been done since ferrule_allow_outputs. */
void ferrule_switch_outputs_off(void);
void ferrule_allow_outputs(void);
/* For a thread that finds a stop under way. It returns only if the host has jumped out of ferrule_run. */
void ferrule_join_stop(void);
/* For the stopper's poke: gives up a step whose time is over. */
void ferrule_check_step(void);
/* When the step under way should have ended, in real time. */
int64_t ferrule_step_deadline(void);

static inline void set_phase(ferrule_runner *runner, ferrule_phase phase) {
    /* No fence is needed: the stopper signals every runner before it touches the outputs. */
    runner->phase = phase;
    if (__c11_atomic_load(&ferrule_stopper, __ATOMIC_RELAXED)) ferrule_join_stop();
}

static inline void read_inputs_as(ferrule_runner *runner) {
    set_phase(runner, IN_HOOK);
    call_input_hook();
    set_phase(runner, IN_PROGRAM);
}

static inline void write_outputs_as(ferrule_runner *runner) {
    set_phase(runner, IN_HOOK);
    call_output_hook();
    set_phase(runner, IN_PROGRAM);
}

/* ---- supervisor.c ---- */

/* Warns if it cannot. */
void ferrule_start_supervisor(void);
/* The first is safe in a signal handler, and the second waits for it to take effect. */
void ferrule_end_supervisor(void);
void ferrule_join_supervisor(void);
/* For a forked child, which has no such thread. */
void ferrule_forget_supervisor(void);
/* For a signal that has interrupted a hook: has the supervisor make the fault, so that the hook can
   end first. Returns false if it cannot. `message` must last. */
bool ferrule_stop_soon(const char *message, bool has_place);
/* The files whose readers can hold up a stop, besides standard error. Either may be -1. */
void ferrule_watch_readers(int output, int waveform);
/* The limits after a request to stop count from now; or, if `is_excused`, not until the next call. */
void ferrule_note_progress(bool is_excused);
/* Whether one of those files can take no more. */
bool ferrule_is_reader_behind(void);

/* ---- causes.c ---- */

/* While ferrule_run is under way, SIGINT and its like ask for a clean stop. */
void ferrule_begin_catching(void);
void ferrule_end_catching(void);
/* Puts the stop ahead of the exit handlers that the host has registered so far. */
void ferrule_catch_exit_first(void);
/* A child that was forked after ferrule_catch_stops, and now scans, has the outputs in its care. */
void ferrule_take_over_from_parent(void);

#endif
