/* The parts of ferrule_run. Those that open something say why they cannot, and return false. */
#ifndef FERRULE_RUN_H
#define FERRULE_RUN_H

#include "turns.h"

#include "../data/data.h"

static inline const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

/* ---- run.c ---- */

/* The variables of all the program's objects. */
extern ferrule_type ferrule_all_variables;

/* Reads the inputs, latches the clock and plays --inputs. If the scan interrupts a run, changes outside
   %I and %Q wait for the next function. */
void ferrule_start_scan(ferrule_runner *runner, bool interrupts);
void ferrule_play_waiting_inputs(int64_t time);
/* Adds the scan that latched this time to the trace and the waveform. */
void ferrule_record_scan(int64_t time);

/* ---- preempt.c ---- */

size_t ferrule_priority_count(const ferrule_plan *plan);
/* Starts the threads. Call ferrule_preempt_end even if it fails. */
bool ferrule_preempt_begin(ferrule_runner *runner);
/* Returns once the tasks of the highest priority have run, with the time of the next scan. */
int64_t ferrule_preemptive_scan(ferrule_runner *runner);
/* Waits for every run that is due. */
void ferrule_preempt_end(void);

/* ---- realtime.c ---- */

enum { HIGHEST_PRIORITY = 99 };

bool ferrule_realtime_begin(int priority);
/* Gives back what was granted. */
void ferrule_realtime_end(void);

/* ---- summary.c ---- */

void ferrule_print_statistics(void);
/* Warns of overruns and missed periods. */
void ferrule_report_lost_time(void);

/* ---- options.c ---- */

typedef struct {
    bool help, virtual_time, preempt, statistics, clear_outputs;
    /* The priority, or 0. */
    int realtime;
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

/* ---- stream.c ---- */

typedef struct ferrule_stream ferrule_stream;

/* `mark` starts each record, or is 0 if each line is one. */
ferrule_stream *ferrule_open_stream(int file, size_t capacity, char mark);
/* Adds a record, or a part of one. It never waits for the reader, and returns false if it drops the record.
 */
bool ferrule_stream_put(ferrule_stream *stream, const char *bytes, size_t size, bool ends_record);
/* Waits for all to be written, until this real time at most. */
void ferrule_end_stream(ferrule_stream *stream, int64_t deadline);
/* The records that were dropped, or are not written yet. */
uint64_t ferrule_stream_losses(const ferrule_stream *stream);
/* Gives the last error of a write, or 0. Returns false if the writer is stuck, and keeps the stream for it.
 */
bool ferrule_close_stream(ferrule_stream *stream, int *error);

/* ---- output.c ---- */

bool ferrule_output_open(bool never_waits, size_t longest_row);
void ferrule_output_row(ferrule_cursor row);
/* Waits for the reader, unless the output never waits. */
void ferrule_output_flush(void);
/* For output that never waits: waits after all, until this real time. */
void ferrule_output_drain(int64_t deadline);
void ferrule_output_report_losses(void);
bool ferrule_output_close(void);

/* ---- trace.c ---- */

typedef struct {
    ferrule_cursor path;
    ferrule_place place;
} ferrule_probe;

/* Appends a ferrule_probe for each path. */
bool ferrule_find_probes(const ferrule_buffer *paths, ferrule_buffer *probes);
/* Returns the most bytes that a row takes. */
size_t ferrule_trace_open(const ferrule_buffer *probes);
void ferrule_trace_header(void);
void ferrule_trace_scan(int64_t time);
void ferrule_trace_close(void);

/* ---- vcd.c ---- */

/* With no probes it records every variable. */
bool ferrule_vcd_open(const char *path, const ferrule_buffer *probes, bool never_waits);
/* Its descriptor, or -1. */
int ferrule_vcd_file(void);
void ferrule_vcd_scan(int64_t time);
/* Ends the waveform, and writes all out. The deadline is for one that never waits. */
void ferrule_vcd_drain(int64_t deadline);
void ferrule_vcd_report_losses(void);
bool ferrule_vcd_close(void);

/* ---- retain_file.c ---- */

/* Locks the file, and restores its values if it exists. */
bool ferrule_retain_file_open(const char *path);
/* A new file replaces the old one all at once, at the commit, or not at all. None allocates. */
void ferrule_retain_file_begin(void);
void ferrule_retain_file_write(const void *bytes, size_t size);
bool ferrule_retain_file_commit(void);
/* When a step of the saving last ended, in real time. */
int64_t ferrule_retain_file_progress(void);
const char *ferrule_retain_file_name(void);
void ferrule_retain_file_close(void);

/* ---- retain_saver.c ---- */

bool ferrule_saver_start(int64_t interval);
/* Call it between scans. The next is `idle` away. It neither waits nor allocates. */
void ferrule_saver_scan(int64_t idle);
/* In its place, the last two go around a run that interrupts others. The first makes room in `before`. */
void ferrule_saver_prepare_interruptions(ferrule_buffer *before);
void ferrule_saver_begin_interruption(ferrule_buffer *before);
void ferrule_saver_end_interruption(const ferrule_buffer *before, int64_t idle);
/* Starts to save the last complete scan. This and the next three are safe in a signal handler. */
void ferrule_saver_finish(bool between_scans);
/* Waits for that, and returns false if the disk has made no progress for `limit`. */
bool ferrule_saver_wait(int64_t limit);
void ferrule_saver_report_stall(void);
/* Whether the file now holds the last complete scan. */
bool ferrule_saver_has_saved(void);
/* Returns false if the saver is stuck, and keeps what it uses. */
bool ferrule_saver_release(void);

#endif
