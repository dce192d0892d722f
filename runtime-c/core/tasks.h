/* Tasks that are measured, or that interrupt one another. */
#ifndef FERRULE_TASKS_H
#define FERRULE_TASKS_H

#include "schedule.h"

/* ---- statistics.c ---- */

typedef struct {
    uint64_t runs, missed;
    struct ferrule_sum {
        int64_t least, total, greatest;
    } run_time, lateness;
} ferrule_totals;

struct ferrule_task_record {
    /* When the task's next run became due, by ferrule_stopwatch. */
    int64_t due_at;
    /* The deadline that was next before the current scan. */
    int64_t deadline;
    /* It is due, and that run has not started. */
    bool is_waiting;
    /* A reader takes the copy that the lowest bit names, which is never the one being written. So it
       waits for no writer, and may even interrupt one. */
    volatile uint32_t version;
    ferrule_totals copies[2];
};

/* Null if the configuration was compiled by a release that made none. */
const ferrule_plan *ferrule_find_plan(void);
/* The clock that measures runs. On Linux it is real time, whatever the program's clock is. */
int64_t ferrule_stopwatch(void);

/* Makes the next scan the first, with all counts at zero. */
void ferrule_restart_schedule(void);
/* Sets is_waiting for the tasks that are due at the latched time, and returns when the next scan is due. */
int64_t ferrule_release_due_tasks(const ferrule_plan *plan);
/* For a run that became due at `due_at`, started at `start` and has just ended. */
void ferrule_count_run(struct ferrule_task_record *record, int64_t due_at, int64_t start, int64_t end);

/* ---- frame.c ---- */

/* One run's view of %I, %Q and the clock.

   Runs nest: while one is under way, all that it has interrupted stand still. Generated code knows
   one address for each area, so the view that belongs there is swapped in. */
typedef struct ferrule_frame {
    /* The run that this one has interrupted, or null. */
    struct ferrule_frame *below;
    /* ferrule_frame_size bytes. */
    uint8_t *room;
    int64_t time;
} ferrule_frame;

size_t ferrule_frame_size(void);

/* A run takes these four steps, with no other run's in between the first two or the last two. */

/* Sets aside the interrupted run's view. The image is then as the last complete run left it. */
void ferrule_frame_enter(ferrule_frame *frame, ferrule_frame *below);
/* Takes the image and `time` as the run's view. */
void ferrule_frame_begin(ferrule_frame *frame, int64_t time);
/* Joins what the run has changed with what its interrupters have. */
void ferrule_frame_commit(ferrule_frame *frame);
/* Gives the interrupted run its view back. */
void ferrule_frame_leave(ferrule_frame *frame);

#endif
