/* Firmware with its own output and fault handling, which leaves the clock to SysTick. It talks to
   the emulator directly, so that no semihosting library is linked. */
#include "../include/ferrule_rt.h"

enum { WRITE_CHARACTER = 0x03, EXIT = 0x18, FINISHED = 0x20026 };

uint32_t SystemCoreClock = 16000000;

static void semihost(int operation, const void *argument) {
    register int r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

void ferrule_port_write(const char *bytes, size_t length) {
    while (length--) semihost(WRITE_CHARACTER, bytes++);
}

void ferrule_port_fault(const char *file, uint32_t line, uint32_t column, const char *message) {
    (void)file;
    (void)line;
    (void)column;
    (void)message;
    ferrule_port_write("fault", 5);
    for (;;) semihost(EXIT, (const void *)FINISHED);
}

int main(void) { return ferrule_run(0, NULL); }
