/* Runs the program on a stack of its own, and turns crashes into faults.

   The mapping holds, from its lowest address: a guard, the program's stack, and the signal handlers'
   stack. So the stack has room for large variables whatever the system's limit, and an access to the
   guard is known to be an overflow. */
#include "posix.h"

#define MEBIBYTE ((size_t)1 << 20)
#define SIGNAL_STACK MEBIBYTE

static uintptr_t guard_start;
static size_t guard_size;

static void on_crash(int number, siginfo_t *details, void *context) {
    (void)context;
    char text[120];
    const char *message = text;
    uintptr_t address = (uintptr_t)details->si_addr;
    if (details->si_code <= 0) message = "stopped by a crash signal that a process sent";
    else if (number == SIGILL) message = "illegal instruction: was this built for another processor?";
    else if (number == SIGFPE) message = "arithmetic error in external or unchecked code";
    else if (address - guard_start < guard_size) message = "stack overflow: the recursion is too deep";
    else snprintf(text, sizeof text, "invalid memory access at address 16#%zX", (size_t)address);
    ferrule_stop_in_signal("", 0, 0, message);
}

/* The frame pointer keeps the old stack, and lets a debugger unwind through here. */
__attribute__((naked, noinline)) static int32_t call_on_stack(int32_t (*body)(void), void *top) {
#if defined(__x86_64__)
    __asm__("push %rbp\n .cfi_def_cfa_offset 16\n .cfi_offset %rbp, -16\n"
            "mov %rsp, %rbp\n .cfi_def_cfa_register %rbp\n"
            "mov %rsi, %rsp\n call *%rdi\n leave\n .cfi_def_cfa %rsp, 8\n ret");
#elif defined(__aarch64__)
    __asm__("stp x29, x30, [sp, -16]!\n mov x29, sp\n"
            ".cfi_def_cfa x29, 16\n .cfi_offset x29, -16\n .cfi_offset x30, -8\n"
            "mov sp, x1\n blr x0\n mov sp, x29\n ldp x29, x30, [sp], 16\n ret");
#else
    __asm__("push {r11, lr}\n mov r11, sp\n mov sp, r1\n blx r0\n mov sp, r11\n pop {r11, pc}");
#endif
}

static size_t whole_mebibytes(size_t size) { return (size / MEBIBYTE + 1) * MEBIBYTE; }

/* Room for calls and recursion: 8 MiB, or more if `ulimit -s` gives a greater, finite figure. */
static size_t room_for_calls(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur > 1024 * MEBIBYTE) return 8 * MEBIBYTE;
    return limit.rlim_cur > 8 * MEBIBYTE ? whole_mebibytes(limit.rlim_cur) : 8 * MEBIBYTE;
}

int32_t ferrule_run_guarded(int32_t (*body)(void), size_t stack) {
    /* The sanitizer watches the stack itself, and would lose track of it. */
    if (__has_feature(address_sanitizer)) {
        int32_t result = body();
        ferrule_return_signals();
        return result;
    }
    /* One large frame must not be able to step over the guard. */
    guard_size = whole_mebibytes(smaller(stack, SIZE_MAX / 16));
    size_t usable = whole_mebibytes(smaller(stack, SIZE_MAX / 2)) + room_for_calls() + SIGNAL_STACK;
    char *mapping = mmap(NULL, guard_size + usable, PROT_NONE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED || mprotect(mapping + guard_size, usable, PROT_READ | PROT_WRITE) != 0)
        ferrule_stop("", 0, 0, "there is not enough memory for the program's stack");
    guard_start = (uintptr_t)mapping;

    char *top = mapping + guard_size + usable - SIGNAL_STACK;
    stack_t signal_stack = {.ss_sp = top, .ss_size = SIGNAL_STACK}, previous;
    sigaltstack(&signal_stack, &previous);
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE};
    for (size_t index = 0; index < COUNT(crashes); index++)
        ferrule_take_signal(crashes[index], on_crash, IF_DEFAULT);

    int32_t result = call_on_stack(body, top - 64);

    ferrule_return_signals();
    sigaltstack(&previous, NULL);
    munmap(mapping, guard_size + usable);
    return result;
}
