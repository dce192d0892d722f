/* Runs the slow task from main, and the fast one from an interrupt or a signal that the slow one raises. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "../include/ferrule_rt.h"

enum { FAST, SLOW, MILLISECOND = 1000000 };

static int64_t now;
static uint8_t pin;
static volatile int results[2];

static int64_t read_clock(void) { return now; }

static void read_inputs(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    inputs[size - 1] = ++pin;
    now += MILLISECOND;
}

static void write_outputs(void *context, const uint8_t *outputs, size_t size) {
    (void)context;
    printf("outputs %d\n", outputs[size - 1]);
}

static void on_interrupt(int number) {
    (void)number;
    results[SLOW] = ferrule_run_task(SLOW);
    results[FAST] = ferrule_run_task(FAST);
}

#ifdef __linux__
void interrupt(void) {
    signal(SIGUSR1, on_interrupt);
    raise(SIGUSR1);
}
#else
/* picolibc's name for PendSV's handler. */
void arm_pendsv_isr(void) { on_interrupt(0); }

void interrupt(void) {
    *(volatile uint32_t *)0xE000ED04 = 1u << 28;
    __asm__ volatile("dsb\n isb" : : : "memory");
}
#endif

int main(void) {
    ferrule_set_clock(read_clock);
    ferrule_set_io(read_inputs, write_outputs, NULL);
    for (size_t task = 0; task <= ferrule_task_count(); task++) {
        const char *name = ferrule_task_name(task);
        printf("%s every %d ms\n", name ? name : "none", (int)(ferrule_task_interval(task) / MILLISECOND));
    }
    int slow = ferrule_run_task(SLOW);
    ferrule_statistics fast;
    ferrule_task_statistics(FAST, &fast);
    printf("results %d %d %d %d, %d fast runs\n", slow, results[FAST], results[SLOW], ferrule_run_task(2),
           (int)fast.runs);
    ferrule_set_io(NULL, NULL, NULL);
    exit(0);
}
