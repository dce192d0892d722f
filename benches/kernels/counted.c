/* Runs a C twin under an emulator, as counted.st runs a kernel. */
#include "twin.h"
uint32_t checksum;
int bench_scans(void);
void bench_report(uint32_t sum);
int main(void) {
    for (int scans = bench_scans(); scans > 0; scans--) scan();
    bench_report(checksum);
}
