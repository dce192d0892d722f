/* What a failed `assert` calls, in glibc and in musl. Theirs writes its message before it aborts, so a
   stalled standard error would leave the outputs on. This is linked only if the host has an `assert`. */
#include "posix.h"

WEAK __attribute__((visibility("default"))) _Noreturn void
__assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s:%u: %s: Assertion `%s' failed.", file, line,
             function ? function : "", condition);
    if (ferrule_has_taken_signal(SIGABRT)) ferrule_stop_in_signal("", 0, 0, message);
    ferrule_report("%s", message);
    abort();
}
