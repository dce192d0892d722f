/* The number of scans, and a report that takes the same instructions for any checksum. */
#include <stdio.h>
int bench_scans(void) { return SCANS; }
void bench_report(unsigned sum) {
    for (int bit = 0; bit < 32; bit++) putchar('0' + (sum >> bit & 1));
}
