#include <string.h>
#include "twin.h"
char received[121] = "set speed 1200 ramp 15 mode auto limit 80 set torque 45 mode manual hold 3 start now";
char line[121], token[21];
static uint32_t seed = 1;
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    received[10] = (char)(48 + (seed >> 16) % 10);
    strcpy(line, received);
    size_t length = strlen(line), first = 0;
    for (size_t i = 0; i < length; i++)
        if (line[i] >= 'a' && line[i] <= 'z') line[i] -= 32;
    for (size_t i = 0; i < length; i++) {
        if (line[i] != ' ') continue;
        memcpy(token, line + first, i - first);
        token[i - first] = 0;
        first = i + 1;
        if (!strcmp(token, "SET")) checksum += 1;
        else if (!strcmp(token, "MODE")) checksum += 2;
        else checksum = checksum * 31 + (uint8_t)token[0];
    }
}
