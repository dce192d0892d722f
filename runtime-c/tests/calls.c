/* Calls the runtime's functions for the property tests. Each line of the file `requests` is

       function width number number number text...

   with the texts in hexadecimal after an x, and gets one line in answer. Every text is in a block of
   exactly its size, so that AddressSanitizer sees any access past it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../include/ferrule_abi.h"

#define CALL(function, ...) (width == 1 ? ferrule_string_##function : ferrule_wstring_##function)(__VA_ARGS__)

typedef union {
    int64_t bits;
    float single;
    double lreal;
} real_bits;

static const char *function;
static size_t width, text_count;
static int64_t numbers[3];
static ferrule_text texts[8];

static int is(const char *name) { return strcmp(function, name) == 0; }

/* At an odd address, since text need not be aligned. */
static char *allocate(size_t size) { return (char *)malloc(size + 1) + 1; }
static void release(const void *block) { free((char *)block - 1); }

static int digit_value(char digit) { return digit <= '9' ? digit - '0' : digit - 'a' + 10; }

static void read_request(char *line) {
    function = strtok(line, " ");
    width = (size_t)atoi(strtok(NULL, " "));
    for (int index = 0; index < 3; index++) numbers[index] = (int64_t)strtoull(strtok(NULL, " \n"), NULL, 16);
    text_count = 0;
    for (const char *word; (word = strtok(NULL, " \n"));) {
        size_t size = strlen(++word) / 2;
        char *bytes = allocate(size);
        for (size_t at = 0; at < size; at++)
            bytes[at] = (char)(digit_value(word[2 * at]) << 4 | digit_value(word[2 * at + 1]));
        texts[text_count++] = (ferrule_text){bytes, size / width};
    }
}

static void answer_bytes(const void *bytes, size_t size) {
    for (size_t at = 0; at < size; at++) printf("%02x", ((const uint8_t *)bytes)[at]);
}

static void answer_number(int64_t number) {
    printf("%08lx%08lx", (unsigned long)((uint64_t)number >> 32), (unsigned long)(uint32_t)number);
}

/* The first text is the variable. */
static void answer_store(void) {
    char *variable = (char *)texts[0].units;
    size_t capacity = texts[0].length - 1, length;
    ferrule_text own = {variable + (size_t)numbers[0] * width, (size_t)numbers[1]};
    if (is("store")) length = CALL(store, variable, capacity, texts[1].units, texts[1].length);
    else if (is("store_own")) length = CALL(store, variable, capacity, own.units, own.length);
    else if (is("store_appended"))
        length = CALL(join, variable, capacity, (ferrule_text[]){own, texts[1]}, 2);
    else length = CALL(join, variable, capacity, texts + 1, text_count - 1);
    answer_number((int64_t)length);
    answer_bytes(variable, (capacity + 1) * width);
}

static void answer_recoded(void) {
    size_t length = texts[0].length;
    char *out = allocate(is("encode") ? 2 : (width + 1) * length);
    if (is("encode")) answer_bytes(out, width * CALL(encode, out, (uint32_t)numbers[0]));
    else if (width == 1) answer_bytes(out, 2 * ferrule_widen(out, texts[0].units, length));
    else answer_bytes(out, ferrule_narrow(out, texts[0].units, length));
    release(out);
}

static size_t format(char *out) {
    int64_t value = numbers[0];
    int32_t is_long = (int32_t)numbers[1];
    real_bits real = {value};
    if (is("format_signed")) return ferrule_format_signed(out, value);
    if (is("format_unsigned")) return ferrule_format_unsigned(out, (uint64_t)value);
    if (is("format_real")) return ferrule_format_real(out, real.single);
    if (is("format_lreal")) return ferrule_format_lreal(out, real.lreal);
    if (is("format_duration")) return ferrule_format_duration(out, value, is_long);
    if (is("format_date")) return ferrule_format_date(out, value, is_long);
    if (is("format_time_of_day")) return ferrule_format_time_of_day(out, value, is_long);
    if (is("format_date_and_time")) return ferrule_format_date_and_time(out, value, is_long);
    if (is("format_enum")) return ferrule_format_enum(out, (int32_t)value, texts[0].units, texts[0].length);
    abort();
}

static int sign(int32_t order) { return (order > 0) - (order < 0); }

static int64_t compute(void) {
    const char *a = texts[0].units, *b = texts[1].units;
    size_t length = texts[0].length, b_length = texts[1].length;
    real_bits real = {0};
    if (is("length")) return (int64_t)CALL(length, a, length - 1);
    if (is("count")) return (int64_t)CALL(count, a, length);
    if (is("skip")) return (int64_t)CALL(skip, a, length, (size_t)numbers[0]);
    if (is("first")) return CALL(first, a, length);
    if (is("equal")) return CALL(equal, a, length, b, b_length);
    if (is("find")) return (int64_t)CALL(find, a, length, b, b_length);
    if (is("find_unit")) return (int64_t)CALL(find_unit, a, length, b, b_length);
    if (is("compare")) return sign(CALL(compare, a, length, b, b_length));
    if (is("date_from_days")) return ferrule_date_from_days((int32_t)numbers[0]);
    if (is("days_from_date")) return ferrule_days_from_date(numbers[0], numbers[1], numbers[2]);
    if (is("parse_integer")) return ferrule_parse_integer(a, length);
    if (is("parse_bool")) return ferrule_parse_bool(a, length);
    if (is("parse_duration")) return ferrule_parse_duration(a, length);
    if (is("parse_date")) return ferrule_parse_date(a, length);
    if (is("parse_time_of_day")) return ferrule_parse_time_of_day(a, length);
    if (is("parse_date_and_time")) return ferrule_parse_date_and_time(a, length);
    if (is("parse_real")) real.single = ferrule_parse_real(a, length);
    else if (is("parse_lreal")) real.lreal = ferrule_parse_lreal(a, length);
    else abort();
    return real.bits;
}

static void answer(void) {
    if (strncmp(function, "store", 5) == 0) {
        answer_store();
    } else if (is("encode") || is("recode")) {
        answer_recoded();
    } else if (is("print")) {
        CALL(print, texts[0].units, texts[0].length);
    } else if (strncmp(function, "format", 6) == 0) {
        char out[FERRULE_FORMAT_SIZE];
        ferrule_string_print(out, format(out));
    } else {
        answer_number(compute());
    }
}

int main(void) {
    static char line[4096];
    FILE *requests = fopen("requests", "r");
    while (fgets(line, sizeof line, requests)) {
        read_request(line);
        answer();
        putchar('\n');
        while (text_count) release(texts[--text_count].units);
    }
    fclose(requests);
    exit(0);
}
