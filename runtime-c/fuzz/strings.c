/* Fuzzes the conversions from strings, each of which must read back what it is written as, and the
   string functions. */
#include "../data/data.h"

static void require(bool condition) {
    if (!condition) __builtin_trap();
}

static void check_time(int64_t (*parse)(const char *, size_t), size_t (*format)(char *, int64_t, int32_t),
                       const char *text, size_t length) {
    char out[FERRULE_FORMAT_SIZE];
    int64_t value = parse(text, length);
    require(parse(out, format(out, value, length & 1)) == value);
}

static void check_numbers(const char *text, size_t length) {
    char out[FERRULE_FORMAT_SIZE];
    int64_t integer = ferrule_parse_integer(text, length);
    require(ferrule_parse_integer(out, ferrule_format_signed(out, integer)) == integer);
    float single = ferrule_parse_real(text, length);
    require(single != single || ferrule_parse_real(out, ferrule_format_real(out, single)) == single);
    double lreal = ferrule_parse_lreal(text, length);
    require(lreal != lreal || ferrule_parse_lreal(out, ferrule_format_lreal(out, lreal)) == lreal);
    require((unsigned)ferrule_parse_bool(text, length) <= 1);
}

static void check_text(const char *text, size_t length) {
    size_t characters = ferrule_string_count(text, length),
           half = ferrule_string_skip(text, length, characters / 2);
    require(ferrule_string_count(text, half) == characters / 2);
    size_t found = ferrule_string_find(text, length, text + half, length - half);
    require(length ? found >= 1 && found <= characters / 2 + 1 : !found);

    char *wide = realloc(NULL, 2 * length), *cut = realloc(NULL, half + 1);
    require(ferrule_wstring_count(wide, ferrule_widen(wide, text, length)) == characters);
    require(ferrule_string_store(cut, half, text, length) == half);
    ferrule_text pieces[] = {{text, length / 3}, {text + length / 3, length - length / 3}};
    require(ferrule_string_join(cut, half, pieces, 2) == half);
    free(wide);
    free(cut);
}

int LLVMFuzzerTestOneInput(const char *text, size_t length) {
    check_numbers(text, length);
    check_time(ferrule_parse_duration, ferrule_format_duration, text, length);
    check_time(ferrule_parse_date, ferrule_format_date, text, length);
    check_time(ferrule_parse_time_of_day, ferrule_format_time_of_day, text, length);
    check_time(ferrule_parse_date_and_time, ferrule_format_date_and_time, text, length);
    check_text(text, length);
    return 0;
}
