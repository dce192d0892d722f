/* What the runtime's own files share. */
#ifndef FERRULE_RUNTIME_H
#define FERRULE_RUNTIME_H

#include <stdbool.h>

#include "../include/ferrule_rt.h"

#include "../include/ferrule_abi.h"

#ifdef __linux__
#define FERRULE_BARE_METAL 0
#else
#define FERRULE_BARE_METAL 1
#endif

/* No wchar_t or enum crosses the interface. Saying so lets GNU ld mix these objects with firmware
   of either enum size without a warning. */
#if defined(__arm__) && !defined(FERRULE_BITCODE)
__asm__(".eabi_attribute Tag_ABI_PCS_wchar_t, 0\n.eabi_attribute Tag_ABI_enum_size, 0");
#endif

/* Unwind tables name these, which would make every program need libgcc_s. */
#if defined(__arm__) && !FERRULE_BARE_METAL && !defined(FERRULE_BITCODE)
__asm__(".weak __aeabi_unwind_cpp_pr0, __aeabi_unwind_cpp_pr1");
#endif

#define WEAK __attribute__((weak))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

#define copy_bytes __builtin_memcpy
#define move_bytes __builtin_memmove
#define fill_bytes __builtin_memset
#define compare_bytes __builtin_memcmp

#define MILLISECOND INT64_C(1000000)
#define SECOND (1000 * MILLISECOND)
#define MINUTE (60 * SECOND)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)

enum { FAULT_STATUS = 70 };

static inline size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

static inline size_t c_string_length(const char *text) {
    size_t length = 0;
    while (text[length]) length++;
    return length;
}

/* Copies `text` without its terminator, and returns the end of the copy. */
static inline char *put_text(char *out, const char *text) {
    while (*text) *out++ = *text++;
    return out;
}

/* `time` + `span`, or the end of time. `span` is not negative. */
static inline int64_t later(int64_t time, int64_t span) {
    return time > INT64_MAX - span ? INT64_MAX : time + span;
}

/* ---- State ---- */

extern struct ferrule_host {
    struct ferrule_area {
        uint8_t *bytes;
        size_t size;
    } areas[3];
    ferrule_input_hook *read_inputs;
    ferrule_output_hook *write_outputs;
    void *context;
    ferrule_fault_handler *fault_handler;
    /* Lets ferrule_run finish its files after a fault. */
    void (*after_fault)(void);
    int64_t (*read_clock)(void);
    /* The outputs are being cleared after a fault. */
    bool clearing;
    volatile bool stop_requested;
} ferrule_host;

/* Linux only: what ferrule_add_variables has been given. */
extern ferrule_variable_list *ferrule_added_variables;

/* ---- Faults ---- */

/* A longer message is cut. */
enum { MESSAGE_SIZE = FERRULE_BARE_METAL ? 200 : 1024 };

/* Makes the outputs safe, and hands the fault to the host or the port. */
_Noreturn void ferrule_stop(const char *file, uint32_t line, uint32_t column, const char *message);

/* ---- Scanning ---- */

/* Runs the tasks that are due at the latched time, and returns when the next scan is due. */
int64_t ferrule_run_due_tasks(const ferrule_schedule *schedule);
/* Counts an overrun if `due` has passed. */
void ferrule_check_overrun(int64_t due);
/* Makes the next scan the first. */
void ferrule_restart_schedule(void);

static inline int64_t task_interval(const ferrule_task *task) {
    return (int64_t)((uint64_t)task->interval_high << 32 | (uint32_t)task->interval_low);
}

/* ---- What each port provides besides the functions in ferrule_rt.h ---- */

/* Calls `body` where its variables have `stack` bytes, and crashes are reported. */
int32_t ferrule_run_guarded(int32_t (*body)(void), size_t stack);

/* Linux only: on bare metal this would pull in stdio. */
void ferrule_flush_output(void);

#endif
