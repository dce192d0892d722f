/* Simulates an oven, one second a step, on a clock of its own. */
#include <stdio.h>

#include "ferrule_rt.h"
#include "oven.h"

static int seconds;

static int64_t simulated_clock(void) { return seconds * INT64_C(1000000000); }

st_log_phase__external log_phase;

void log_phase(st_Phase entered) {
    printf("%3d s: %s\n", seconds, entered == st_Phase__Soaking ? "soaking" : "done");
}

int main(void) {
    ferrule_set_clock(simulated_clock);

    st_Oven oven;
    st_Oven__init(&oven);
    oven.target = 150.0f;

    int16_t sensor = 200; /* tenths of a degree */
    for (; oven.phase != st_Phase__Done; seconds++) {
        oven.temperature = st_ToCelsius(sensor);
        st_Oven__call(&oven);
        sensor += oven.heater ? 25 : -10;
    }
    printf("batches: %u\n", (unsigned)st_batches);
    return 0;
}
