/* Brings the scan into $STATE, and then stops it by $CAUSE. The file `outputs` gets a digit for each call
   of the output hook. Link it with --wrap=fsync. */
#define _GNU_SOURCE
#include <assert.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../include/ferrule_rt.h"

/* What the program's tasks do next. */
enum { GO_ON, LOOP, DIVIDE_BY_ZERO, PRINT, RECURSE };

int32_t st_Share(int32_t divisor);

static const char *cause, *state;
static int outputs;
static _Atomic int scans, should_enter, has_entered, should_stop, is_disk_stalled;
static int *volatile nowhere;
/* The output hook needs it, as it would a fieldbus's. */
static pthread_mutex_t bus = PTHREAD_MUTEX_INITIALIZER;

static int is(const char *name, const char *wanted) { return strcmp(name, wanted) == 0; }

static int enters(const char *wanted) { return should_enter && is(state, wanted) && (has_entered = 1); }

static void hang(void) {
    for (;;) pause();
}

int __real_fsync(int file);
int __wrap_fsync(int file) {
    if (is_disk_stalled) hang();
    return __real_fsync(file);
}

static void fill_pipe(int file) {
    fcntl(file, F_SETFL, O_NONBLOCK);
    while (write(file, ".", 1) == 1) continue;
    fcntl(file, F_SETFL, 0);
}

static void stop_by(const char *how) {
    if (is(state, "stalled")) fputs("unwritten", stdout);
    if (is(how, "crash")) *nowhere = 1;
    assert(!is(how, "assert"));
    if (is(how, "abort")) abort();
    if (is(how, "trap")) __builtin_trap();
    if (is(how, "fault")) st_Share(0);
    if (is(how, "raise")) ferrule_raise_fault("the bus is down");
    if (is(how, "exit")) exit(5);
    if (is(how, "quick_exit")) quick_exit(5);
    if (is(how, "thread_exit")) pthread_exit(NULL);
    if (is(how, "SIGQUIT")) kill(getpid(), SIGQUIT);
    if (is(how, "SIGRTMIN")) kill(getpid(), SIGRTMIN + 2);
    if (is(how, "SIGTERM")) kill(getpid(), SIGTERM);
    if (is(how, "request")) ferrule_request_stop();
}

int32_t fast_order(void) {
    scans++;
    if (should_stop && is(cause, "own_overflow")) return RECURSE;
    if (should_stop && is(cause, "own_fault")) return DIVIDE_BY_ZERO;
    if (should_stop && is(cause, "own_watchdog")) return LOOP;
    if (should_stop && strncmp(cause, "own_", 4) == 0) stop_by(cause + 4);
    if (enters("in_c")) hang();
    if (enters("deaf")) {
        sigset_t all;
        sigfillset(&all);
        pthread_sigmask(SIG_BLOCK, &all, NULL);
        hang();
    }
    if (enters("scanning") || enters("stalled")) return GO_ON;
    return enters("looping") ? LOOP : enters("printing") ? PRINT : GO_ON;
}

int32_t slow_order(void) { return enters("interrupting") ? LOOP : GO_ON; }

static void read_inputs(void *context, uint8_t *inputs, size_t size) {
    (void)context;
    (void)inputs;
    (void)size;
    if (enters("in_input_hook")) hang();
}

static void write_outputs(void *context, const uint8_t *image, size_t size) {
    (void)context;
    char digit = image[size - 1] ? '1' : '0';
    /* Its write is under way as the stop comes, and must not arrive after the last one. */
    if (digit == '1' && enters("in_output_hook")) usleep(50000);
    int is_locked = is(state, "scanning") && is(cause, "SIGQUIT") && pthread_mutex_lock(&bus) == 0;
    if (write(outputs, &digit, 1) != 1) _exit(99);
    if (is_locked) pthread_mutex_unlock(&bus);
}

static void *disturb(void *unused) {
    while (scans < 3 || access("state", F_OK) != 0) usleep(1000);
    if (is(state, "stalled") || is(state, "printing")) {
        fill_pipe(1);
        fill_pipe(2);
        is_disk_stalled = 1;
    }
    should_enter = 1;
    while (!has_entered) usleep(1000);
    should_stop = 1;
    if (strncmp(cause, "own_", 4) != 0) stop_by(cause);
    return unused;
}

int main(int argc, char **argv) {
    cause = getenv("CAUSE");
    state = getenv("STATE");
    /* A shell's background job starts with it ignored. */
    signal(SIGQUIT, SIG_DFL);
    outputs = open("outputs", O_WRONLY | O_CREAT | O_APPEND, 0666);
    ferrule_set_io(read_inputs, write_outputs, NULL);
    pthread_t thread;
    pthread_create(&thread, NULL, disturb, NULL);
    _exit(ferrule_run(argc, argv));
}
