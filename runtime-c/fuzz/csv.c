/* Fuzzes the reader of --inputs files. */
#include "../data/csv.h"

int LLVMFuzzerTestOneInput(const char *bytes, size_t size) {
    ferrule_script script = {0};
    ferrule_problem problem;
    if (ferrule_read_script(&ferrule_variables, cursor_over(bytes, size), &script, &problem))
        ferrule_play_script(&script, INT64_MAX, true);
    ferrule_release_script(&script);
    return 0;
}
