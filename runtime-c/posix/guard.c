/* Runs the program on a stack of its own, and turns crashes into faults. */
#include "posix.h"

void ferrule_describe_crash(int number, const siginfo_t *details, char *message, size_t size) {
    uintptr_t address = (uintptr_t)details->si_addr;
    const char *words = NULL;
    if (details->si_code <= 0) words = "stopped by a crash signal that a process sent";
    else if (number == SIGILL) words = "illegal instruction: was this built for another processor?";
    else if (number == SIGFPE) words = "arithmetic error in external or unchecked code";
    else if (ferrule_is_in_guard(address)) words = "stack overflow: the recursion is too deep";
    if (words) snprintf(message, size, "%s", words);
    else snprintf(message, size, "invalid memory access at address 16#%zX", (size_t)address);
}

static void on_crash(int number, siginfo_t *details, void *context) {
    (void)context;
    char message[120];
    ferrule_describe_crash(number, details, message, sizeof message);
    ferrule_stop_in_signal("", 0, 0, message);
}

int32_t ferrule_run_guarded(int32_t (*body)(void), size_t variables) {
    ferrule_stack *stack = ferrule_map_stack(variables);
    uint64_t taken = ferrule_taken_signals();
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    for (size_t index = 0; index < COUNT(crashes); index++)
        ferrule_take_signal(crashes[index], on_crash, IF_DEFAULT);
    int32_t result = ferrule_call_on_stack(stack, body);
    ferrule_return_signals(taken);
    ferrule_unmap_stack(stack);
    return result;
}
