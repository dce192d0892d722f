/* The clock of the timers kernel, which moves it on by itself. */
#include <stdint.h>
int64_t bench_time;
int64_t ferrule_port_clock(void) { return bench_time; }
