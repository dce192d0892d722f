/* The contract between generated code and the runtime. Hosts use ferrule_rt.h instead. */
#ifndef FERRULE_ABI_H
#define FERRULE_ABI_H

#include <stddef.h>
#include <stdint.h>

/* ---- Faults ---- */

/* Stops the program with "file:line:column: fault: " and `format`, in which each %d (signed),
   %u (unsigned) and %x (as 16#FF) stands for the next of a, b and c. */
_Noreturn void ferrule_fault(const char *file, uint32_t line, uint32_t column, const char *format,
                             int64_t a, int64_t b, int64_t c);

/* Likewise, with %f for `value`, written as a REAL if `single` and else as an LREAL. */
_Noreturn void ferrule_fault_real(const char *file, uint32_t line, uint32_t column,
                                  const char *format, double value, int32_t single);

/* ---- Text ----

   Text passes as an address and a length in units (bytes, or for WSTRING 16-bit units), holds no
   zero unit, and need not be terminated or aligned. Each function below has a twin that starts
   with ferrule_wstring_ and works on UTF-16. A character is a Unicode scalar value, or one unit
   that is part of no valid sequence. */

typedef struct {
    const void *units;
    size_t length;
} ferrule_text;

#define FERRULE_TEXT_FUNCTIONS(prefix)                                                             \
    /* The units before the terminator, at most `capacity`. All capacity + 1 are readable. */      \
    size_t prefix##length(const void *variable, size_t capacity);                                  \
    /* How many characters there are. */                                                           \
    size_t prefix##count(const void *units, size_t length);                                        \
    /* How many units the first `characters` characters take: `length` if there are fewer. */      \
    size_t prefix##skip(const void *units, size_t length, size_t characters);                      \
    /* The code of the first character; `length` is not 0. */                                      \
    uint32_t prefix##first(const void *units, size_t length);                                      \
    /* Negative, zero or positive, by unsigned units; a prefix comes first. */                     \
    int32_t prefix##compare(const void *a, size_t a_length, const void *b, size_t b_length);       \
    /* 1 if the same, else 0. */                                                                   \
    int32_t prefix##equal(const void *a, size_t a_length, const void *b, size_t b_length);         \
    /* Where `b` first occurs in `a`, from 1, or 0 if it does not or is empty. The first counts    \
       characters and matches whole ones only; the second counts units. */                         \
    size_t prefix##find(const void *a, size_t a_length, const void *b, size_t b_length);           \
    size_t prefix##find_unit(const void *a, size_t a_length, const void *b, size_t b_length);      \
    /* Stores text in a variable, cut at the last whole character that fits, terminates it and     \
       returns its length. The text may overlap the variable. Units past the terminator keep       \
       their values. */                                                                            \
    size_t prefix##store(void *variable, size_t capacity, const void *units, size_t length);       \
    /* Likewise for several pieces in a row, which are moved in order. Each may overlap the        \
       variable, but not the part that the pieces before it change. */                             \
    size_t prefix##join(void *variable, size_t capacity, const ferrule_text *pieces,               \
                        size_t count);                                                             \
    /* Stores terminated text of any length, as C passes it. Reads at most capacity + 1 units. */  \
    void prefix##accept(void *variable, size_t capacity, const void *text);                        \
    /* Writes the character `code` (at most 0xFF, or 0xFFFF) and returns the units written: at     \
       most 2 (or 1), and none for code 0. */                                                      \
    size_t prefix##encode(void *out, uint32_t code);                                               \
    /* Writes to standard output as UTF-8. */                                                      \
    void prefix##print(const void *units, size_t length);

FERRULE_TEXT_FUNCTIONS(ferrule_string_)
FERRULE_TEXT_FUNCTIONS(ferrule_wstring_)

/* ---- Conversions ----

   A function with `out` returns how many units it wrote there, and writes no terminator. */

/* `out` has room for `length` units. A stray byte becomes the unit with its code. */
size_t ferrule_widen(void *out, const void *units, size_t length);
/* `out` has room for 3 * `length` bytes. A lone surrogate becomes U+FFFD. */
size_t ferrule_narrow(void *out, const void *units, size_t length);

/* `out` has room for FERRULE_FORMAT_SIZE bytes. */
#define FERRULE_FORMAT_SIZE 40
size_t ferrule_format_signed(char *out, int64_t value);
size_t ferrule_format_unsigned(char *out, uint64_t value);
size_t ferrule_format_real(char *out, float value);
size_t ferrule_format_lreal(char *out, double value);
size_t ferrule_format_duration(char *out, int64_t value, int32_t is_long);
size_t ferrule_format_date(char *out, int64_t value, int32_t is_long);
size_t ferrule_format_time_of_day(char *out, int64_t value, int32_t is_long);
size_t ferrule_format_date_and_time(char *out, int64_t value, int32_t is_long);
/* `names` lists the values' names with commas between. One that is not listed is written in
   decimal. `out` also has room for the longest name. */
size_t ferrule_format_enum(char *out, int32_t value, const char *names, size_t length);

/* Each reads the longest valid prefix after any blanks, and gives 0 if there is none. They take
   the forms of literals (a sign, underscores, 16#FF, an optional T# or DATE#) and what the
   functions above write. An integer keeps its low 64 bits; a real is correctly rounded. */
int64_t ferrule_parse_integer(const char *text, size_t length);
int32_t ferrule_parse_bool(const char *text, size_t length);
float ferrule_parse_real(const char *text, size_t length);
double ferrule_parse_lreal(const char *text, size_t length);
int64_t ferrule_parse_duration(const char *text, size_t length);
int64_t ferrule_parse_date(const char *text, size_t length);
int64_t ferrule_parse_time_of_day(const char *text, size_t length);
int64_t ferrule_parse_date_and_time(const char *text, size_t length);

/* ---- Initial values ---- */

/* Copies the first `period` bytes, which is not 0, over and over until there are `total`. */
void ferrule_repeat(void *bytes, size_t period, size_t total);

/* ---- Calendar ---- */

/* The date `days` after 1970-01-01, as year * 10000 + month * 100 + day. */
int32_t ferrule_date_from_days(int32_t days);
/* The days from 1970-01-01, or INT32_MIN if there is no such date, or a DATE cannot hold it. */
int32_t ferrule_days_from_date(int64_t year, int64_t month, int64_t day);

/* ---- Clock ---- */

/* Nanoseconds since the program started: latched for the length of a scan, and virtual in tests
   and under --virtual-time. */
int64_t ferrule_now(void);

/* While either flag is set, `time` is what ferrule_now gives, and timers read it with no call. */
extern struct ferrule_clock {
    int64_t time;
    uint8_t latched, simulated;
} ferrule_clock;

/* ---- Objects ---- */

/* An instance starts with the address of its class's table. Its methods follow these fields. */
typedef struct ferrule_class {
    const struct ferrule_class *base;
    /* Ends with an entry whose identity is null. */
    const struct ferrule_implementation {
        const void *identity;
        /* Of the member that holds this interface's table. */
        size_t offset;
    } *interfaces;
} ferrule_class;

/* `instance` if it is of class `wanted` or one derived from it, else null. It may be null. */
void *ferrule_as_class(void *instance, const ferrule_class *wanted);
/* The address of the instance's member for that interface, or null. It may be null. */
void *ferrule_as_interface(void *instance, const void *identity);

/* ---- Starting ----

   The runtime's main calls ferrule_entry. An object with FUNCTION main or with tests defines it.
   Otherwise the linker takes the runtime's own, which scans ferrule_configuration.

   `stack` is how many bytes the program's variables may need on the stack, recursion aside.
   Every field of the tables below has the size of a pointer. */

int32_t ferrule_entry(int32_t argc, char **argv);

/* Runs FUNCTION main and returns its result. */
int32_t ferrule_run_main(int32_t argc, char **argv, int32_t (*main)(void), size_t stack);

/* Runs the test whose index is argv[1], on a virtual clock that starts at 0. Returns 0. */
int32_t ferrule_run_test(int32_t argc, char **argv, void (*const *tests)(void), size_t count,
                         size_t stack);
void ferrule_advance_time(int64_t nanoseconds);
/* Prints "file:line:column: " and the message on standard error, and exits with status 1. */
_Noreturn void ferrule_assertion_failed(const char *file, uint32_t line, uint32_t column,
                                        const char *message, size_t length);

/* ---- The scan cycle ---- */

enum { FERRULE_AREA_INPUT, FERRULE_AREA_OUTPUT, FERRULE_AREA_MEMORY };

/* Each object that uses an area calls this from .init_array. All give the same address; the
   largest size counts. */
void ferrule_image_reserve(int32_t area, void *bytes, size_t size);

typedef struct {
    const char *name;
    /* Nanoseconds, as the low and the high 32 bits. 0 if the task is not periodic. */
    uintptr_t interval_low, interval_high;
    /* SINGLE, or null. The task is due once at each rising edge (it starts as 0), and its
       interval counts only while it is 0. With neither, the task is due in every scan. */
    int32_t (*trigger)(void);
    void (*run)(void);
    /* 32 bytes of the runtime's own, zero at the start. */
    struct ferrule_task_state *state;
} ferrule_task;

typedef struct {
    /* The most urgent first. If none is periodic, or one has a trigger and no interval is shorter,
       there is also a scan every 10 ms. */
    const ferrule_task *tasks;
    size_t task_count;
    size_t stack;
    /* Where it was declared, for a watchdog's fault. */
    const char *file;
    uintptr_t line, column;
} ferrule_schedule;

extern const ferrule_schedule ferrule_configuration;

enum { FERRULE_RECORD_SIZE = 192 };

typedef struct {
    /* 0 for the highest priority, 1 for the next, and so on. */
    uintptr_t rank;
    /* FERRULE_RECORD_SIZE bytes of the runtime's own, zero at the start. */
    struct ferrule_task_record *record;
} ferrule_task_details;

typedef struct {
    uintptr_t area, offset, size;
} ferrule_image_value;

/* What only statistics and pre-emption need, so that other firmware can be linked without it. */
typedef struct {
    /* One for each task of the configuration. */
    const ferrule_task_details *details;
    size_t task_count;
    /* The values in %I and %Q, wider than a bit, that tasks of two priorities write. */
    const ferrule_image_value *contested;
    size_t contested_count;
} ferrule_plan;

extern const ferrule_plan ferrule_task_plan;

/* Linux only, and null unless tasks interrupt one another. Generated code calls it before an {external}
   function, with each argument that could be an address, as a pointer. After that function it calls
   the result, unless that is null. Every object that reads it has a weak definition. */
typedef void ferrule_call_ended(void);
extern ferrule_call_ended *(*ferrule_call_gate)(size_t count, ...);

enum {
    FERRULE_BOOL,
    FERRULE_SIGNED,
    FERRULE_UNSIGNED, /* and bit strings */
    FERRULE_REAL,
    FERRULE_DURATION,
    FERRULE_DATE,
    FERRULE_TIME_OF_DAY,
    FERRULE_DATE_AND_TIME,
    FERRULE_CHAR,   /* size 1 or 2 */
    FERRULE_STRING,
    FERRULE_WSTRING,
    FERRULE_ENUM,
    FERRULE_ARRAY,
    FERRULE_RECORD,
    FERRULE_OVERLAP /* a record whose members share bytes */
};

enum {
    FERRULE_TYPE_LONG = 1,        /* the L form of a time type */
    FERRULE_TYPE_HOLDS_RETAIN = 2 /* some member, at any depth, is RETAIN */
};

typedef struct ferrule_type ferrule_type;

enum {
    FERRULE_RETAIN = 1,     /* with all inside it that is not NON_RETAIN */
    FERRULE_NON_RETAIN = 2,
    FERRULE_ABSOLUTE = 4,   /* `where` is an address, not an offset in the record */
    FERRULE_INDIRECT = 8,   /* `where` holds the variable's address, and for a BOOL the byte after
                               that pointer holds its bit's number. If the address is null, the
                               variable lies `bit` bytes before `where`, and is no single bit */
    FERRULE_CONSTANT = 16   /* can be traced, and not set */
};

/* References, interfaces and VAR_IN_OUT members are not listed. */
typedef struct {
    /* A global in a namespace has dots in its name. */
    const char *name;
    const ferrule_type *type;
    uintptr_t where;
    /* 0, or for a BOOL that is one bit 1 more than that bit's number. */
    uintptr_t bit;
    uintptr_t flags;
} ferrule_variable;

struct ferrule_type {
    uintptr_t kind;
    uintptr_t flags;
    size_t size;
    /* The elementary type's name, without a length ("INT", "STRING"), or the declared name of an
       enumeration or a record. */
    const char *name;
    /* RECORD, OVERLAP: `count` ferrule_variable.
       ARRAY: `count` pairs of intptr_t, each a lower and an upper bound.
       ENUM: `count` bytes of names with commas between.
       SIGNED, UNSIGNED: null, or a subrange's lower and upper limit as two int64_t.
       STRING, WSTRING: null; `count` is the capacity. */
    const void *details;
    size_t count;
    /* ARRAY. */
    const ferrule_type *element;
};

/* A RECORD of the globals and program instances, all ABSOLUTE. Defined with
   ferrule_configuration, on Linux only. */
extern const ferrule_type ferrule_variables;

/* On Linux each other object passes its own globals and instances, all ABSOLUTE, from .init_array.
   A name that is known already is left out. */
typedef struct ferrule_variable_list {
    /* The runtime's own. */
    struct ferrule_variable_list *next;
    const ferrule_variable *rows;
    size_t count;
} ferrule_variable_list;

void ferrule_add_variables(ferrule_variable_list *list);

#endif
