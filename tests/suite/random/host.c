/* Runs each program of a batch, and carries on after a fault. */
#include <setjmp.h>
#include <stdio.h>

#include "ferrule_rt.h"

/* programs.h has a line PROGRAM(seed) for each. */
#define PROGRAM(seed) void st_Program##seed(void);
#include "programs.h"
#undef PROGRAM

static jmp_buf next_program;

/* The compiler cannot see this body, so it must assume that the operands change. */
void hide(uint8_t *anchor) { (void)anchor; }

static void report(const char *file, uint32_t line, uint32_t column, const char *message) {
    (void)file, (void)column;
    printf("fault %u %s\n", (unsigned)line, message);
    longjmp(next_program, 1);
}

static void run(void (*program)(void)) {
    if (!setjmp(next_program)) program();
    puts("====");
    fflush(stdout);
}

int main(void) {
    ferrule_set_fault_handler(report);
#define PROGRAM(seed) run(st_Program##seed);
#include "programs.h"
    return 0;
}
