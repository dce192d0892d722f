#include <string.h>
#include "twin.h"
char message[121] = "Pump \"P-0\" stopped: pressure below the limit in C:\\plant\\line, see \"service\" and reset it";
char quoted[251];
static uint32_t seed = 1;
static size_t append(size_t length, char c) {
    if (length < 250) quoted[length++] = c;
    quoted[length] = 0;
    return length;
}
void scan(void) {
    seed = seed * 1664525 + 1013904223;
    message[8] = (char)(30 + (seed >> 16) % 10 + 2);
    size_t length = append(0, '"');
    for (size_t i = 0, count = strlen(message); i < count; i++) {
        char c = message[i];
        if (c == '"' || c == '\\') length = append(length, '\\');
        length = append(length, c);
    }
    append(length, '"');
    checksum = checksum * 31 + (uint32_t)strlen(quoted) + (uint8_t)quoted[11];
}
