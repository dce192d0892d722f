#include "bare.h"

int ferrule_run(int argc, char **argv) {
    (void)argc;
    (void)argv;
    for (int64_t due = INT64_MIN; !ferrule_host.stop_requested;) {
        if (ferrule_now() >= due) due = ferrule_scan();
        else ferrule_port_idle(due);
    }
    ferrule_host.stop_requested = false;
    return 0;
}
