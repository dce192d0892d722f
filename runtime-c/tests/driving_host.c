/* Calls ferrule_scan on a clock of its own, and goes on after a fault. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "../include/ferrule_rt.h"

enum { MILLISECOND = 1000000 };

static int64_t now, scan_length;
static jmp_buf recovery;

void host_crash(void) { abort(); }

static int64_t read_clock(void) { return now; }

static void take_time(void *context, const uint8_t *outputs, size_t size) {
    (void)context;
    (void)outputs;
    (void)size;
    now += scan_length;
}

static void on_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    (void)file;
    (void)column;
    (void)message;
    printf("fault in line %d: outputs %d %d\n", (int)line, ferrule_outputs(NULL)[0],
           ferrule_outputs(NULL)[1]);
    longjmp(recovery, 1);
}

static int scan_at(int milliseconds, uint8_t input) {
    now = (int64_t)milliseconds * MILLISECOND;
    *ferrule_inputs(NULL) = input;
    return (int)(ferrule_scan() / MILLISECOND);
}

static void show_scan_at(int milliseconds, uint8_t input) {
    int next = scan_at(milliseconds, input);
    printf("at %d: %d %d, next %d\n", milliseconds, ferrule_outputs(NULL)[0], ferrule_outputs(NULL)[1], next);
}

int main(void) {
    size_t inputs, outputs, memory;
    ferrule_inputs(&inputs);
    ferrule_outputs(&outputs);
    ferrule_memory(&memory);
    printf("sizes %d %d %d\n", (int)inputs, (int)outputs, (int)memory);

    ferrule_set_clock(read_clock);
    ferrule_set_io(NULL, take_time, NULL);
    ferrule_set_fault_handler(on_fault);
    show_scan_at(1000, 1);
    show_scan_at(1005, 2);
    show_scan_at(1012, 3);
    show_scan_at(1047, 4);
    printf("overruns %d\n", (int)ferrule_overruns());
    scan_length = 11 * MILLISECOND;
    scan_at(1050, 4);
    printf("overruns %d\n", (int)ferrule_overruns());
    if (!setjmp(recovery)) scan_at(1070, 13);
    show_scan_at(1080, 5);
    exit(0);
}
