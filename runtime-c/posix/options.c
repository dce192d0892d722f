/* The command line of a program that scans. */
#include "run.h"

typedef enum {
    CYCLES,
    VIRTUAL_TIME,
    TRACE,
    INPUTS,
    VCD,
    RETAIN,
    RETAIN_INTERVAL,
    WATCHDOG,
    PREEMPT,
    REALTIME,
    STATS,
    CLEAR_OUTPUTS,
    HELP
} option;

static const struct {
    const char *name, *value, *meaning;
} known[] = {
    [CYCLES] = {"--cycles", "N", "Stop after N scans"},
    [VIRTUAL_TIME] = {"--virtual-time", "", "Start the clock at 0 and jump to each scan without sleeping"},
    [TRACE] = {"--trace", "PATH,...", "Print these variables as a CSV row after each scan"},
    [INPUTS] = {"--inputs", "FILE.csv", "Set variables at the times in the file's time_ms column"},
    [VCD] = {"--vcd", "FILE", "Write a waveform of the traced variables, or else of all"},
    [RETAIN] = {"--retain", "FILE", "Keep RETAIN variables in this file across restarts"},
    [RETAIN_INTERVAL] = {"--retain-interval", "DURATION", "How often to save them [default: 500ms]"},
    [WATCHDOG] = {"--watchdog", "DURATION", "Make a scan that takes longer a fault"},
    [PREEMPT] = {"--preempt", "", "Let a task interrupt those of lower priority"},
    [REALTIME] = {"--realtime", "PRIORITY", "Scan under SCHED_FIFO (1 to 99), with locked memory"},
    [STATS] = {"--stats", "", "At the end, print each task's runs, missed periods, run time and lateness"},
    [CLEAR_OUTPUTS] = {"--clear-outputs", "", "Switch the outputs off at a clean stop too"},
    [HELP] = {"--help", "", "Print this help"},
};

void ferrule_print_help(void) {
    fprintf(stdout, "Runs this Structured Text program in scans, until SIGINT or SIGTERM.\n\n");
    fprintf(stdout, "Usage: %s [OPTIONS]\n\nOptions:\n", program_invocation_short_name);
    for (size_t index = 0; index < COUNT(known); index++)
        fprintf(stdout, "  %s %-*s %s\n", known[index].name, 26 - (int)c_string_length(known[index].name),
                known[index].value, known[index].meaning);
}

static bool is_same(ferrule_cursor a, ferrule_cursor b) {
    return a.left == b.left && (!a.left || !compare_bytes(a.at, b.at, a.left));
}

static bool read_cycles(const char *value, uint64_t *cycles) {
    ferrule_cursor rest = c_string(value);
    ferrule_integer number;
    if (!ferrule_read_digits(&rest, 10, &number) || !at_end(&rest) || number.overflowed)
        return ferrule_report("error: --cycles needs a number of scans, not `%s`", value);
    *cycles = number.magnitude;
    return true;
}

static bool read_priority(const char *value, int *priority) {
    ferrule_cursor rest = c_string(value);
    ferrule_integer number;
    if (!ferrule_read_digits(&rest, 10, &number) || !at_end(&rest) || number.overflowed ||
        number.magnitude < 1 || number.magnitude > HIGHEST_PRIORITY)
        return ferrule_report("error: --realtime needs a priority from 1 to %d, not `%s`", HIGHEST_PRIORITY,
                              value);
    *priority = (int)number.magnitude;
    return true;
}

static bool read_duration(option which, const char *value, int64_t *duration) {
    ferrule_cursor rest = c_string(value);
    if (ferrule_read_duration(&rest, duration) && at_end(&rest) && *duration > 0) return true;
    return ferrule_report("error: %s needs a duration above 0, such as 200ms or T#1s, not `%s`",
                          known[which].name, value);
}

/* A comma between subscripts does not end a path. */
static bool read_paths(const char *list, ferrule_buffer *paths) {
    bool in_subscripts = false;
    for (const char *start = list, *end = list;; end++) {
        if (*end == '[' || *end == ']') in_subscripts = *end == '[';
        if (*end && (*end != ',' || in_subscripts)) continue;
        ferrule_cursor path = ferrule_trim(cursor_over(start, (size_t)(end - start)));
        if (!path.left) return ferrule_report("error: --trace has an empty path in `%s`", list);
        ferrule_append(paths, &path, sizeof path);
        if (!*end) return true;
        start = end + 1;
    }
}

static bool apply(ferrule_options *options, option which, const char *value) {
    switch (which) {
    case CYCLES: return read_cycles(value, &options->cycles);
    case TRACE: return read_paths(value, &options->trace);
    case RETAIN_INTERVAL: return read_duration(which, value, &options->retain_interval);
    case WATCHDOG: return read_duration(which, value, &options->watchdog);
    case REALTIME: return read_priority(value, &options->realtime);
    case PREEMPT: options->preempt = true; break;
    case STATS: options->statistics = true; break;
    case CLEAR_OUTPUTS: options->clear_outputs = true; break;
    case VIRTUAL_TIME: options->virtual_time = true; break;
    case INPUTS: options->inputs = value; break;
    case VCD: options->vcd = value; break;
    case RETAIN: options->retain = value; break;
    case HELP: options->help = true; break;
    }
    return true;
}

static bool check_together(const ferrule_options *options, unsigned given) {
    if (given & 1u << RETAIN_INTERVAL && !options->retain)
        return ferrule_report("error: --retain-interval needs --retain");
    if (options->realtime && options->virtual_time)
        return ferrule_report("error: --realtime cannot go with --virtual-time, which never sleeps");
    if (options->vcd && (ferrule_same_file(options->vcd, options->inputs) ||
                         ferrule_same_file(options->vcd, options->retain)))
        return ferrule_report("error: --vcd would overwrite %s, which another option names", options->vcd);
    return true;
}

bool ferrule_read_options(int argc, char **argv, ferrule_options *options) {
    *options = (ferrule_options){.cycles = UINT64_MAX, .retain_interval = 500 * MILLISECOND};
    unsigned given = 0;
    for (int index = 1; index < argc; index++) {
        const char *argument = is_same(c_string(argv[index]), c_string("-h")) ? "--help" : argv[index];
        ferrule_cursor name = cursor_over(argument, 0);
        while (argument[name.left] && argument[name.left] != '=') name.left++;
        option which = CYCLES;
        while (which < COUNT(known) && !is_same(name, c_string(known[which].name))) which++;
        if (which == COUNT(known))
            return ferrule_report("error: `%s` is not an option; --help lists them", argument);

        const char *value = argument[name.left] ? argument + name.left + 1 : NULL;
        bool takes_value = *known[which].value;
        if (!takes_value && value) return ferrule_report("error: %s takes no value", known[which].name);
        if (takes_value && !value && index + 1 < argc &&
            !(argv[index + 1][0] == '-' && argv[index + 1][1] == '-'))
            value = argv[++index];
        if (takes_value && (!value || !*value))
            return ferrule_report("error: %s needs a value: %s", known[which].name, known[which].value);
        if (takes_value && which != TRACE && given & 1u << which)
            return ferrule_report("error: %s is given twice", known[which].name);
        given |= 1u << which;
        if (!apply(options, which, value)) return false;
    }
    return check_together(options, given);
}
