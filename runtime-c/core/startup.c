/* Starts the static variables of all objects, in an order that does not depend on how they are linked. */
#include "objects.h"

static ferrule_starter *starters;

static bool sorts_before(const char *a, const char *b) {
    while (*a && *a == *b) a++, b++;
    return (unsigned char)*a < (unsigned char)*b;
}

void ferrule_add_starter(ferrule_starter *starter) {
    ferrule_starter **link = &starters;
    while (*link && !sorts_before(starter->path, (*link)->path)) link = &(*link)->next;
    starter->next = *link;
    *link = starter;
}

static void run_stages(void) {
    for (int32_t stage = 0; stage < FERRULE_STAGES;) {
        bool again = false;
        for (ferrule_starter *each = starters; each; each = each->next) again |= each->run(stage);
        stage += !again;
    }
}

/* After the objects' own entries, at 200, and before a C++ host's constructors. */
__attribute__((used, section(".init_array.00201"))) static void (*const entry)(void) = run_stages;
