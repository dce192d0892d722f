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

/* What a thread that runs tasks is doing. It decides how long a stop waits for that thread. */
typedef enum { IDLE, IN_PROGRAM, IN_HOOK } ferrule_phase;

extern struct ferrule_host {
    struct ferrule_area {
        uint8_t *bytes;
        size_t size;
    } areas[3];
    ferrule_input_hook *read_inputs;
    ferrule_output_hook *write_outputs;
    void *context;
    ferrule_fault_handler *fault_handler;
    int64_t (*read_clock)(void);
    /* The outputs are being cleared after a fault. */
    bool clearing;
    volatile bool stop_requested;
#if FERRULE_BARE_METAL
    /* From then on ferrule_run_task runs nothing. */
    volatile bool has_faulted;
#else
    /* The Linux port sets these while it needs them, so that other programs link none of it. */

    /* Does ferrule_stop's work for all threads. */
    void (*shut_down)(const char *file, uint32_t line, uint32_t column, const char *message);
    void (*enter_phase)(ferrule_phase phase);
    /* Gives the time of the calling thread's run, if it has one. */
    bool (*read_task_time)(int64_t *time);
    /* Stands between PRINT and ferrule_port_write. */
    void (*print)(const char *bytes, size_t length);
    /* Stands in for stdout in the default ferrule_port_write. */
    void (*write_output)(const char *bytes, size_t length);
#endif
} ferrule_host;

/* The host's clock or the port's, never latched. */
static inline int64_t read_clock(void) {
    return ferrule_host.read_clock ? ferrule_host.read_clock() : ferrule_port_clock();
}

static inline void latch_clock(void) {
    ferrule_clock.latched = false;
    ferrule_clock.time = ferrule_now();
    ferrule_clock.latched = true;
}

static inline void call_input_hook(void) {
    const struct ferrule_area *inputs = &ferrule_host.areas[FERRULE_AREA_INPUT];
    if (ferrule_host.read_inputs) ferrule_host.read_inputs(ferrule_host.context, inputs->bytes, inputs->size);
}

static inline void call_output_hook(void) {
    const struct ferrule_area *outputs = &ferrule_host.areas[FERRULE_AREA_OUTPUT];
    if (ferrule_host.write_outputs)
        ferrule_host.write_outputs(ferrule_host.context, outputs->bytes, outputs->size);
}

static inline bool is_input_or_output(const void *address) {
    for (int area = FERRULE_AREA_INPUT; area <= FERRULE_AREA_OUTPUT; area++) {
        const struct ferrule_area *image = &ferrule_host.areas[area];
        if ((uintptr_t)address - (uintptr_t)image->bytes < image->size) return true;
    }
    return false;
}

static inline void clear_outputs(void) {
    const struct ferrule_area *outputs = &ferrule_host.areas[FERRULE_AREA_OUTPUT];
    if (outputs->size) fill_bytes(outputs->bytes, 0, outputs->size);
}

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

static inline int64_t task_interval(const ferrule_task *task) {
    return (int64_t)((uint64_t)task->interval_high << 32 | (uint32_t)task->interval_low);
}

/* ---- What each port provides besides the functions in ferrule_rt.h ---- */

/* Calls `body` where its variables have `stack` bytes, and crashes are reported. */
int32_t ferrule_run_guarded(int32_t (*body)(void), size_t stack);

/* Linux only: on bare metal this would pull in stdio. */
void ferrule_flush_output(void);
/* Linux only: real time, whatever has replaced the program's clock. */
int64_t ferrule_real_time(void);

#endif
