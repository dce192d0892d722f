/* Borrows signals from the host. */
#include "posix.h"

static struct {
    int number;
    struct sigaction previous;
} taken[12];
static size_t taken_count;

void ferrule_take_signal(int number, ferrule_signal_handler *handler, ferrule_takeover when) {
    struct sigaction previous, action;
    sigaction(number, NULL, &previous);
    bool available = when == ALWAYS || previous.sa_handler == SIG_DFL ||
                     (when == IF_DEFAULT_OR_IGNORED && previous.sa_handler == SIG_IGN);
    if (!available || taken_count == COUNT(taken)) return;
    fill_bytes(&action, 0, sizeof action);
    action.sa_sigaction = handler;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART | SA_NODEFER;
    sigaction(number, &action, NULL);
    taken[taken_count].number = number;
    taken[taken_count++].previous = previous;
}

void ferrule_return_signals(void) {
    while (taken_count) {
        taken_count--;
        sigaction(taken[taken_count].number, &taken[taken_count].previous, NULL);
    }
}
