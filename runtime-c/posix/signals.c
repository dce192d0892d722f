/* Borrows signals from the host. */
#include "posix.h"

static struct {
    ferrule_signal_handler *handler;
    bool was_ignored;
} borrowed[LAST_SIGNAL + 1];
static uint64_t taken;

static uint64_t bit_of(int number) { return (uint64_t)1 << (number - 1); }

bool ferrule_is_crash(int number) {
    return number == SIGSEGV || number == SIGBUS || number == SIGILL || number == SIGFPE ||
           number == SIGABRT || number == SIGTRAP || number == SIGSYS;
}

static void fill_but_for_crashes(sigset_t *set, int spared) {
    sigfillset(set);
    for (int number = 1; number <= LAST_SIGNAL; number++)
        if (ferrule_is_crash(number) || number == spared) sigdelset(set, number);
}

static bool take(int number, struct sigaction *action, ferrule_takeover when) {
    struct sigaction previous;
    if (sigaction(number, NULL, &previous) != 0) return false;
    bool is_ignored = previous.sa_handler == SIG_IGN;
    if (previous.sa_handler != SIG_DFL && !(is_ignored && when == IF_DEFAULT_OR_IGNORED)) return false;
    action->sa_flags |= SA_SIGINFO | SA_RESTART | SA_NODEFER;
    if (sigaction(number, action, NULL) != 0) return false;
    borrowed[number].handler = action->sa_sigaction;
    borrowed[number].was_ignored = is_ignored;
    taken |= bit_of(number);
    return true;
}

bool ferrule_take_signal(int number, ferrule_signal_handler *handler, ferrule_takeover when) {
    struct sigaction action;
    fill_bytes(&action, 0, sizeof action);
    action.sa_sigaction = handler;
    action.sa_flags = SA_ONSTACK;
    return take(number, &action, when);
}

int ferrule_take_spare_signal(ferrule_signal_handler *handler) {
    /* SIGURG is ignored by default, so one that comes late does no harm. Failing that, a real-time
       signal from the middle: libraries and emulators take those at the ends. */
    for (int number = SIGURG; number < LAST_SIGNAL; number = number == SIGURG ? 48 : number + 1) {
        struct sigaction action;
        fill_bytes(&action, 0, sizeof action);
        action.sa_sigaction = handler;
        fill_but_for_crashes(&action.sa_mask, number);
        if (take(number, &action, IF_DEFAULT)) return number;
    }
    return 0;
}

uint64_t ferrule_taken_signals(void) { return taken; }

bool ferrule_has_taken_signal(int number) {
    struct sigaction action;
    return taken & bit_of(number) && sigaction(number, NULL, &action) == 0 &&
           action.sa_sigaction == borrowed[number].handler;
}

void ferrule_return_signals(uint64_t kept) {
    for (int number = 1; number <= LAST_SIGNAL; number++) {
        if (kept & bit_of(number)) continue;
        bool is_ours = ferrule_has_taken_signal(number);
        taken &= ~bit_of(number);
        if (!is_ours) continue;
        struct sigaction action;
        fill_bytes(&action, 0, sizeof action);
        action.sa_handler = borrowed[number].was_ignored ? SIG_IGN : SIG_DFL;
        sigaction(number, &action, NULL);
    }
}

void ferrule_block_signals(int spared, sigset_t *previous) {
    sigset_t blocked;
    fill_but_for_crashes(&blocked, spared);
    sigprocmask(SIG_SETMASK, &blocked, previous);
}

void ferrule_unblock_signal(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}

void ferrule_unblock_crashes(void) {
    sigset_t set;
    sigemptyset(&set);
    /* `abort` unblocks its own. */
    for (int number = 1; number <= LAST_SIGNAL; number++)
        if (ferrule_is_crash(number) && number != SIGABRT) sigaddset(&set, number);
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}
