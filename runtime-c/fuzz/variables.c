/* The variables of an imaginary program, one of each kind. Each is an object of its own, so that
   AddressSanitizer sees a store outside it. */
#include "../core/runtime.h"

#define TYPE(kind_, name_, size_, ...)                                                                       \
    (&(const ferrule_type){.kind = kind_, .name = name_, .size = size_, __VA_ARGS__})
#define GLOBAL(name, type, bit, flags) {#name, type, (uintptr_t)&name, bit, FERRULE_ABSOLUTE | (flags)}

#define BOOL TYPE(FERRULE_BOOL, "BOOL", 1, )
#define SMALL TYPE(FERRULE_UNSIGNED, "USINT", 1, )
#define LEVEL TYPE(FERRULE_SIGNED, "INT", 2, .details = (const int64_t[]){-5, 100})

static uint8_t flag, lamp, small, letter, name[6], wide[8], word[2], axes[3 * 2 * 4];
static int16_t level;
static int32_t mode;
static float ratio;
static int64_t delay, day, clock, stamp, limit;
static struct {
    uint8_t *address, bit;
} located = {&lamp, 5};

static const ferrule_variable axis_members[] = {{"level", LEVEL, 0, 0, FERRULE_RETAIN},
                                                {"flag", BOOL, 2, 0, 0}};
static const ferrule_variable word_members[] = {{"level", LEVEL, 0, 0, 0}, {"small", SMALL, 1, 0, 0}};
static const ferrule_type axis = {
    FERRULE_RECORD, FERRULE_TYPE_HOLDS_RETAIN, 4, "Axis", axis_members, 2, NULL};
static const ferrule_type axis_table = {
    FERRULE_ARRAY, 0, sizeof axes, NULL, (const intptr_t[]){-1, 1, 2, 3}, 2, &axis};

static const ferrule_variable globals[] = {
    GLOBAL(flag, BOOL, 0, FERRULE_RETAIN),
    GLOBAL(lamp, BOOL, 3, FERRULE_RETAIN),
    GLOBAL(located, BOOL, 0, FERRULE_RETAIN | FERRULE_INDIRECT),
    GLOBAL(small, SMALL, 0, 0),
    GLOBAL(level, LEVEL, 0, FERRULE_RETAIN),
    GLOBAL(limit, TYPE(FERRULE_SIGNED, "LINT", 8, ), 0, FERRULE_CONSTANT),
    GLOBAL(ratio, TYPE(FERRULE_REAL, "REAL", 4, ), 0, FERRULE_RETAIN),
    GLOBAL(delay, TYPE(FERRULE_DURATION, "TIME", 8, ), 0, FERRULE_RETAIN),
    GLOBAL(day, TYPE(FERRULE_DATE, "DATE", 8, ), 0, FERRULE_RETAIN),
    GLOBAL(clock, TYPE(FERRULE_TIME_OF_DAY, "TOD", 8, ), 0, FERRULE_RETAIN),
    GLOBAL(stamp, TYPE(FERRULE_DATE_AND_TIME, "DT", 8, ), 0, FERRULE_RETAIN),
    GLOBAL(letter, TYPE(FERRULE_CHAR, "CHAR", 1, ), 0, FERRULE_RETAIN),
    GLOBAL(name, TYPE(FERRULE_STRING, "STRING", 6, .count = 5), 0, FERRULE_RETAIN),
    GLOBAL(wide, TYPE(FERRULE_WSTRING, "WSTRING", 8, .count = 3), 0, FERRULE_RETAIN),
    GLOBAL(mode, TYPE(FERRULE_ENUM, "Mode", 4, .details = "Idle,Run", .count = 8), 0, FERRULE_RETAIN),
    GLOBAL(word, TYPE(FERRULE_OVERLAP, "Word", 2, .details = word_members, .count = 2), 0, FERRULE_RETAIN),
    {"Plant.axes", &axis_table, (uintptr_t)axes, 0, FERRULE_ABSOLUTE},
};

const ferrule_type ferrule_variables = {.kind = FERRULE_RECORD, .details = globals, .count = COUNT(globals)};
