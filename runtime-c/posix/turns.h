/* Lets a task interrupt those of lower priority, whatever the threads' own priorities and however many
   processors there are: only one thread at a time runs Structured Text. */
#ifndef FERRULE_TURNS_H
#define FERRULE_TURNS_H

#include "stopping.h"

#include "../core/tasks.h"

/* One run of a task, or of the tasks of one priority. */
typedef struct ferrule_turn {
    /* The caller sets these, and the frame's room. The rest starts as zero. */
    ferrule_runner *runner;
    uintptr_t rank;
    ferrule_frame frame;

    struct ferrule_turn *next;
    bool is_queued, has_begun;
    _Atomic int state;
    /* It has given C a part of its view, which the kernel may be writing even after a poke. */
    volatile bool has_lent_view;
    /* PRINT collects a line here, so that two tasks' lines are not mixed. */
    size_t line_length;
    char line[4096];
} ferrule_turn;

/* Makes PRINT, the clock and calls of C aware of turns, or no longer. */
void ferrule_use_turns(bool are_used);

/* The functions that follow need this lock, but for the last two. The I/O hooks run under it too. */
void ferrule_lock_turns(const ferrule_runner *runner);
void ferrule_unlock_turns(const ferrule_runner *runner);

/* Lines a turn up, behind those of the same or a higher priority. Any thread may do so. */
void ferrule_queue_turn(ferrule_turn *turn);
/* Waits until the turn is the first in line, holds the run that it interrupts, and enters its frame. */
void ferrule_begin_turn(ferrule_turn *turn);
/* Lets go of the lock while `body` runs, open to interruption, and then commits the frame. */
void ferrule_take_turn(ferrule_turn *turn, int64_t time, void (*body)(void *), void *argument);
/* Leaves the frame, and lets the next in line go on. */
void ferrule_end_turn(ferrule_turn *turn);

/* From here the calling thread touches neither the image nor any variable, so others need not hold it.
   Returns false if that was so already. */
bool ferrule_step_aside(ferrule_turn *turn);
/* Undoes that, once the turn is no longer interrupted. */
void ferrule_step_back(ferrule_turn *turn);

#endif
