/* The parts of ferrule_run. Those that open something say why they cannot, and return false. */
#ifndef FERRULE_RUN_H
#define FERRULE_RUN_H

#include "posix.h"

#include "../data/data.h"

/* ---- run.c ---- */

/* The variables of all the program's objects. */
extern ferrule_type ferrule_all_variables;

/* ---- options.c ---- */

typedef struct {
    bool help, virtual_time;
    uint64_t cycles;
    /* 0 if there is no watchdog. */
    int64_t watchdog, retain_interval;
    const char *inputs, *retain, *vcd;
    /* The paths to trace, as ferrule_cursor. */
    ferrule_buffer trace;
} ferrule_options;

bool ferrule_read_options(int argc, char **argv, ferrule_options *options);
void ferrule_print_help(void);

/* ---- files.c ---- */

/* Either may be null, or name a file that does not exist yet. */
bool ferrule_same_file(const char *a, const char *b);

/* Sets errno when it fails. */
bool ferrule_read_file(const char *path, ferrule_buffer *bytes);

/* ---- trace.c ---- */

typedef struct {
    ferrule_cursor path;
    ferrule_place place;
} ferrule_probe;

/* Appends a ferrule_probe for each path. */
bool ferrule_find_probes(const ferrule_buffer *paths, ferrule_buffer *probes);
/* Prints the header. */
void ferrule_trace_open(const ferrule_buffer *probes);
void ferrule_trace_scan(int64_t time);
void ferrule_trace_close(void);

/* ---- vcd.c ---- */

/* With no probes it records every variable. */
bool ferrule_vcd_open(const char *path, const ferrule_buffer *probes);
void ferrule_vcd_scan(int64_t time);
void ferrule_vcd_flush(void);
bool ferrule_vcd_close(void);

/* ---- retain_file.c ---- */

/* Locks the file, and restores its values if it exists. */
bool ferrule_retain_file_open(const char *path);
/* A new file replaces the old one all at once, at the commit, or not at all. None allocates. */
void ferrule_retain_file_begin(void);
void ferrule_retain_file_write(const void *bytes, size_t size);
bool ferrule_retain_file_commit(void);
void ferrule_retain_file_close(void);

/* ---- retain_saver.c ---- */

bool ferrule_saver_start(int64_t interval);
/* Call it between scans. The next is `idle` away. It neither waits nor allocates. */
void ferrule_saver_scan(int64_t idle);
/* Saves the last complete scan. Says whether the file now holds it. */
bool ferrule_saver_finish(bool between_scans);
void ferrule_saver_release(void);

/* ---- watchdog.c ---- */

/* On the thread that scans. There is no timer if `limit` is 0. */
void ferrule_watchdog_start(int64_t limit);
/* These go around each scan. */
void ferrule_watchdog_arm(void);
void ferrule_watchdog_disarm(void);
/* From the handler of SIGINT and SIGTERM. */
void ferrule_watchdog_stop_signal(int number);

#endif
