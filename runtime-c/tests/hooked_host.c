/* Supplies the I/O of ferrule_run: one input for each number in $INPUTS. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "../include/ferrule_rt.h"

static int *volatile nowhere;

void host_crash(void) { *nowhere = 1; }

static void read_inputs(void *context, uint8_t *inputs, size_t size) {
    char **rest = context;
    inputs[size - 1] = (uint8_t)strtol(*rest, rest, 10);
    if (!**rest) ferrule_request_stop();
}

static void write_outputs(void *context, const uint8_t *outputs, size_t size) {
    (void)context;
    printf("%d %d\n", outputs[0], outputs[size - 1]);
}

static void on_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    printf("handler: %s:%u:%u: %s\n", file, line, column, message);
    fflush(stdout);
}

int main(int argc, char **argv) {
    char *inputs = getenv("INPUTS");
    ferrule_set_io(read_inputs, write_outputs, &inputs);
    ferrule_set_fault_handler(on_fault);
    int status = ferrule_run(argc, argv);
    int restored = signal(SIGTERM, SIG_DFL) == SIG_DFL && signal(SIGSEGV, SIG_DFL) == SIG_DFL;
    printf("returned %d, signals %s\n", status, restored ? "as before" : "changed");
}
