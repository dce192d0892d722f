/* Runs one task from an interrupt, or from a thread of an RTOS. The processor's or the RTOS's priorities
   do the interrupting; this keeps the runs' views apart. */
#include "bare.h"

#include "../core/tasks.h"

/* The run under way, and its rank. */
static ferrule_frame *current;
static uintptr_t current_rank;

WEAK uint32_t ferrule_port_lock(void) {
    uint32_t mask;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask) : : "memory");
    return mask;
}

WEAK void ferrule_port_unlock(uint32_t state) {
    __asm__ volatile("msr primask, %0" : : "r"(state) : "memory");
}

int ferrule_run_task(size_t number) {
    const ferrule_plan *plan = ferrule_find_plan();
    if (!plan || number >= ferrule_configuration.task_count) return FERRULE_NO_SUCH_TASK;
    const ferrule_task_details *task = &plan->details[number];
    uint8_t room[ferrule_frame_size()];
    ferrule_frame frame = {.room = room};

    uint32_t lock = ferrule_port_lock();
    uintptr_t rank_below = current_rank;
    if (ferrule_host.has_faulted || (current && rank_below <= task->rank)) {
        ferrule_port_unlock(lock);
        return ferrule_host.has_faulted ? FERRULE_STOPPED : FERRULE_BUSY;
    }
    int64_t called = read_clock();
    ferrule_frame_enter(&frame, current);
    current = &frame;
    current_rank = task->rank;
    call_input_hook();
    ferrule_frame_begin(&frame, read_clock());
    ferrule_port_unlock(lock);

    ferrule_configuration.tasks[number].run();

    lock = ferrule_port_lock();
    if (ferrule_host.has_faulted) {
        /* The task that faulted was suspended, and this one has gone on writing. */
        clear_outputs();
        ferrule_port_unlock(lock);
        return FERRULE_STOPPED;
    }
    if (current != &frame) ferrule_stop("", 0, 0, "a task went on before one that had interrupted it ended");
    ferrule_count_run(task->record, called, frame.time, read_clock());
    ferrule_frame_commit(&frame);
    call_output_hook();
    ferrule_frame_leave(&frame);
    current = frame.below;
    current_rank = rank_below;
    ferrule_port_unlock(lock);
    return 0;
}
