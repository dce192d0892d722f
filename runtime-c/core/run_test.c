/* Runs one TEST block. Each gets a process of its own, and so fresh globals. */
#include "read.h"

static void (*chosen_test)(void);

static int32_t run_chosen_test(void) {
    chosen_test();
    return 0;
}

int32_t ferrule_run_test(int32_t argc, char **argv, void (*const *tests)(void), size_t count, size_t stack) {
    const char *argument = argc > 1 ? argv[1] : "";
    ferrule_cursor cursor = cursor_over(argument, c_string_length(argument));
    ferrule_integer index;
    if (!ferrule_read_digits(&cursor, 10, &index) || !at_end(&cursor) || index.overflowed ||
        index.magnitude >= count)
        ferrule_stop("", 0, 0, "this program holds tests: run them with `ferrule test`");
    ferrule_clock.simulated = true;
    ferrule_clock.time = 0;
    chosen_test = tests[index.magnitude];
    return ferrule_run_guarded(run_chosen_test, stack);
}

void ferrule_advance_time(int64_t nanoseconds) {
    if (nanoseconds < 0) ferrule_stop("", 0, 0, "ADVANCE_TIME cannot turn the clock back");
    ferrule_clock.time = later(ferrule_clock.time, nanoseconds);
}
