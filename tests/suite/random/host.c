/* Runs each program of a batch in a process of its own, so that a fault or a crash ends only that one. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "ferrule_rt.h"

/* programs.h has a line FUNCTION(seed) or CONFIGURED(seed) for each. */
#define FUNCTION(seed) void st_Program##seed(void);
#define CONFIGURED(seed)
#include "programs.h"
#undef FUNCTION
#undef CONFIGURED

static uint64_t chosen;

uint64_t chosen_seed(void) { return chosen; }

/* The compiler cannot see this body, so it must assume that the operands change. */
void hide(uint8_t *anchor) { (void)anchor; }

static void end_program(void) {
    fflush(stdout);
    _exit(0);
}

static void report(const char *file, uint32_t line, uint32_t column, const char *message) {
    (void)column;
    printf("fault %s:%u %s\n", file, (unsigned)line, message);
    end_program();
}

/* The model's memory starts with the same pattern. */
static void read_inputs(void) {
    size_t size;
    uint8_t *inputs = ferrule_inputs(&size);
    for (size_t index = 0; index < size; index++) inputs[index] = (uint8_t)(index * 37 + 11);
}

static void run(uint64_t seed, void (*program)(void)) {
    printf("\n==== %llu\n", (unsigned long long)seed);
    fflush(stdout);
    chosen = seed;
    if (fork() == 0) {
        /* Processor time, which a loaded machine does not use up. */
        setrlimit(RLIMIT_CPU, &(struct rlimit){10, 10});
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        program();
        end_program();
    }
    int status = -1;
    wait(&status);
    if (WIFSIGNALED(status)) printf("ended by signal %d\n", WTERMSIG(status));
    else if (status != 0) printf("ended with status %d\n", WEXITSTATUS(status));
}

#ifdef HAS_CONFIGURATION
static void scan(void) { ferrule_scan(); }
#endif

int main(void) {
    ferrule_set_fault_handler(report);
    read_inputs();
#define FUNCTION(seed) run(seed, st_Program##seed);
#define CONFIGURED(seed) run(seed, scan);
#include "programs.h"
    return 0;
}
