/* Stacks for a program's code. Each mapping holds, from its lowest address: a guard, the stack, the
   signal handlers' stack, and its own description. So the stack has room for large variables whatever
   the system's limit, and an access to the guard is known to be an overflow. */
#include "posix.h"

#define MEBIBYTE ((size_t)1 << 20)
#define SIGNAL_STACK MEBIBYTE
/* Where memory is locked, so is this much of the room for calls. */
#define LOCKED_FOR_CALLS (MEBIBYTE / 4)

struct ferrule_stack {
    char *guard, *bottom, *top;
    ferrule_stack *next;
};

static ferrule_stack *stacks;

/* The frame pointer keeps the old stack, and lets a debugger unwind through here. */
#if defined(__arm__)
/* Only outside a function may assembler text hold ARM's directives for unwinding. */
__attribute__((visibility("hidden"))) int32_t ferrule_switch_stack(int32_t (*body)(void), void *top);
__asm__(".pushsection .text.ferrule_switch_stack, \"ax\", %progbits\n .arm\n .p2align 2\n"
        ".type ferrule_switch_stack, %function\n ferrule_switch_stack:\n .fnstart\n"
        ".save {r11, lr}\n push {r11, lr}\n .setfp r11, sp\n mov r11, sp\n"
        "mov sp, r1\n blx r0\n mov sp, r11\n pop {r11, pc}\n"
        ".fnend\n .size ferrule_switch_stack, . - ferrule_switch_stack\n .popsection");
#else
__attribute__((naked, noinline)) static int32_t ferrule_switch_stack(int32_t (*body)(void), void *top) {
#if defined(__x86_64__)
    __asm__("push %rbp\n .cfi_def_cfa_offset 16\n .cfi_offset %rbp, -16\n"
            "mov %rsp, %rbp\n .cfi_def_cfa_register %rbp\n"
            "mov %rsi, %rsp\n call *%rdi\n leave\n .cfi_def_cfa %rsp, 8\n ret");
#else
    __asm__("stp x29, x30, [sp, -16]!\n mov x29, sp\n"
            ".cfi_def_cfa x29, 16\n .cfi_offset x29, -16\n .cfi_offset x30, -8\n"
            "mov sp, x1\n blr x0\n mov sp, x29\n ldp x29, x30, [sp], 16\n ret");
#endif
}
#endif

static size_t whole_mebibytes(size_t size) { return (size / MEBIBYTE + 1) * MEBIBYTE; }

/* Room for calls and recursion: 8 MiB, or more if `ulimit -s` gives a greater, finite figure. */
static size_t room_for_calls(void) {
    uint64_t limit = ferrule_resource_limit(RLIMIT_STACK);
    return limit > 8 * MEBIBYTE && limit <= 1024 * MEBIBYTE ? whole_mebibytes((size_t)limit) : 8 * MEBIBYTE;
}

bool ferrule_locks_memory(void) {
    char *page = ferrule_map(1);
    /* Only locked memory cannot be discarded. */
    bool is_locked = !page || madvise(page, 1, MADV_DONTNEED) != 0;
    if (page) munmap(page, 1);
    return is_locked;
}

/* After mlockall, all of a new mapping counts against RLIMIT_MEMLOCK, whose usual 8 MiB is less than one
   stack. But a page that has been unlocked stays so as it grows. */
static void *map_unlocked(size_t size) {
    char *page = ferrule_map(1);
    if (!page) return NULL;
    char *grown = munlock(page, 1) == 0 ? mremap(page, 1, size, MREMAP_MAYMOVE) : MAP_FAILED;
    if (grown != MAP_FAILED) return grown;
    munmap(page, 1);
    return ferrule_map(size);
}

ferrule_stack *ferrule_map_stack(size_t variables) {
    /* One large frame must not be able to step over the guard. */
    size_t guard = whole_mebibytes(smaller(variables, SIZE_MAX / 16));
    size_t usable = whole_mebibytes(smaller(variables, SIZE_MAX / 2)) + room_for_calls();
    bool locks_memory = ferrule_locks_memory();
    char *mapping = (locks_memory ? map_unlocked : ferrule_map)(guard + usable + SIGNAL_STACK);
    if (!mapping || mprotect(mapping, guard, PROT_NONE) != 0)
        ferrule_stop("", 0, 0, "there is not enough memory for the program's stack");

    char *top = mapping + guard + usable;
    size_t in_use = smaller(variables, usable - LOCKED_FOR_CALLS) + LOCKED_FOR_CALLS;
    if (locks_memory && mlock(top - in_use, in_use) != 0)
        ferrule_report("warning: cannot lock the stack in memory; " LOCKING_ADVICE);
    ferrule_stack *stack = (ferrule_stack *)(void *)(top + SIGNAL_STACK) - 1;
    *stack = (ferrule_stack){mapping, mapping + guard, top, stacks};
    return stacks = stack;
}

void ferrule_unmap_stack(ferrule_stack *stack) {
    ferrule_stack **link = &stacks;
    while (*link != stack) link = &(*link)->next;
    *link = stack->next;
    munmap(stack->guard, (size_t)(stack->top - stack->guard) + SIGNAL_STACK);
}

int32_t ferrule_call_on_stack(ferrule_stack *stack, int32_t (*body)(void)) {
    /* The sanitizer watches the stack itself, and would lose track of it. */
    if (__has_feature(address_sanitizer)) return body();
    stack_t signal_stack = {.ss_sp = stack->top, .ss_size = SIGNAL_STACK - sizeof *stack}, previous;
    sigaltstack(&signal_stack, &previous);
    int32_t result = ferrule_switch_stack(body, stack->top - 64);
    sigaltstack(&previous, NULL);
    return result;
}

bool ferrule_is_in_guard(uintptr_t address) {
    for (const ferrule_stack *stack = stacks; stack; stack = stack->next)
        if (address >= (uintptr_t)stack->guard && address < (uintptr_t)stack->bottom) return true;
    return false;
}

bool ferrule_is_on_own_stack(void) {
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    for (const ferrule_stack *stack = stacks; stack; stack = stack->next)
        if (here >= (uintptr_t)stack->bottom && here < (uintptr_t)stack) return true;
    return false;
}

/* ---- The host's threads ---- */

#define HOST_SIGNAL_STACK (MEBIBYTE / 2)

static pthread_key_t own_signal_stack;
static _Atomic bool has_key;

static void release_signal_stack(void *mapping) {
    if (sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL) == 0) munmap(mapping, HOST_SIGNAL_STACK);
}

void ferrule_prepare_signal_stacks(void) {
    has_key = pthread_key_create(&own_signal_stack, release_signal_stack) == 0;
}

void ferrule_provide_signal_stack(void) {
    stack_t present;
    if (!has_key || sigaltstack(NULL, &present) != 0 || !(present.ss_flags & SS_DISABLE)) return;
    /* One that was set in a signal handler was unset as that returned. */
    void *mapping = pthread_getspecific(own_signal_stack);
    if (!mapping) {
        mapping = map_unlocked(HOST_SIGNAL_STACK);
        if (!mapping) return;
        mprotect(mapping, 1, PROT_NONE);
        pthread_setspecific(own_signal_stack, mapping);
    }
    sigaltstack(&(stack_t){.ss_sp = mapping, .ss_size = HOST_SIGNAL_STACK}, NULL);
}
