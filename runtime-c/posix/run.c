/* The scan cycle of an executable, with its options. */
#include "run.h"

#include "../data/csv.h"

enum { FAILED = 1, WRONG_USAGE = 2 };

/* A request to stop that comes just before a sleep, or from another thread, waits at most this. */
#define LONGEST_SLEEP (50 * MILLISECOND)

static ferrule_options options;
static ferrule_script script;
static ferrule_buffer probes, variable_rows;
ferrule_type ferrule_all_variables;

static void on_stop_signal(int number, siginfo_t *details, void *context) {
    (void)details;
    (void)context;
    /* Past a limit on the size of files, the write fails too, and that is reported. */
    if (number != SIGXFSZ) ferrule_request_stop();
    if (number == SIGINT || number == SIGTERM) ferrule_watchdog_stop_signal(number);
}

static void after_fault(void) {
    ferrule_watchdog_disarm();
    ferrule_saver_finish(false);
    ferrule_vcd_flush();
}

static bool read_inputs(const char *path) {
    ferrule_buffer file = {0};
    ferrule_problem problem;
    bool valid =
        ferrule_read_file(path, &file) || ferrule_fail(&problem, "cannot read it: %s", strerror(errno));
    valid = valid && ferrule_read_script(&ferrule_all_variables, contents(&file), &script, &problem);
    ferrule_release(&file);
    return valid || ferrule_report("error: %s: %s", path, problem.text);
}

/* Otherwise the first PRINT would allocate the buffer, in the middle of a scan. */
static void allocate_output_buffer(void) {
    if (__fbufsize(stdout)) return;
    bool by_line = __flbf(stdout) || isatty(1);
    setvbuf(stdout, NULL, _IOFBF, 0);
    if (by_line) setvbuf(stdout, NULL, _IOLBF, 0);
}

/* Returns false if the program is to stop instead. */
static bool wait_until(int64_t due) {
    if (options.virtual_time) {
        ferrule_clock.time = due;
    } else {
        fflush(stdout);
        for (int64_t now; !ferrule_host.stop_requested && (now = ferrule_now()) < due;)
            ferrule_sleep(due - now < LONGEST_SLEEP ? due - now : LONGEST_SLEEP);
    }
    return !ferrule_host.stop_requested && due != INT64_MAX;
}

static void scan_until_stopped(void) {
    int64_t start = 0, due = 0;
    for (uint64_t cycle = 0; cycle < options.cycles && (cycle == 0 || wait_until(due)); cycle++) {
        ferrule_watchdog_arm();
        ferrule_begin_scan();
        int64_t now = ferrule_clock.time;
        if (cycle == 0) start = now;
        ferrule_play_script(&script, now - start);
        due = ferrule_run_due_tasks(&ferrule_configuration);
        ferrule_end_scan();
        ferrule_watchdog_disarm();

        ferrule_saver_scan(options.virtual_time ? 0 : due - now);
        ferrule_trace_scan(now - start);
        ferrule_vcd_scan(now - start);
        ferrule_check_overrun(due);
    }
}

static bool finish_output(void) {
    bool flushed = fflush(stdout) == 0;
    /* A reader that has seen enough, such as `head`, is no failure. */
    if ((flushed && !ferror(stdout)) || errno == EPIPE) return true;
    return ferrule_report("error: cannot write all of the standard output");
}

static int32_t run(void) {
    ferrule_take_signal(SIGINT, on_stop_signal, IF_DEFAULT_OR_IGNORED);
    ferrule_take_signal(SIGTERM, on_stop_signal, IF_DEFAULT_OR_IGNORED);
    ferrule_take_signal(SIGHUP, on_stop_signal, IF_DEFAULT);
    ferrule_take_signal(SIGPIPE, on_stop_signal, IF_DEFAULT);
    ferrule_take_signal(SIGXFSZ, on_stop_signal, IF_DEFAULT);
    if (options.retain &&
        !(ferrule_retain_file_open(options.retain) && ferrule_saver_start(options.retain_interval)))
        return FAILED;
    if (options.vcd && !ferrule_vcd_open(options.vcd, &probes)) return WRONG_USAGE;
    allocate_output_buffer();
    ferrule_trace_open(&probes);
    ferrule_watchdog_start(options.watchdog);

    ferrule_host.after_fault = after_fault;
    ferrule_clock.simulated = options.virtual_time;
    ferrule_clock.time = 0;
    ferrule_restart_schedule();
    ferrule_restart_clock();
    scan_until_stopped();
    ferrule_host.after_fault = NULL;
    ferrule_clock.simulated = false;

    bool saved = ferrule_saver_finish(true), printed = finish_output(), recorded = ferrule_vcd_close();
    unsigned long long overruns = ferrule_overruns();
    if (overruns)
        ferrule_report("warning: %llu overrun%s: a scan ended after the next was due", overruns,
                       overruns == 1 ? "" : "s");
    return saved && printed && recorded ? 0 : FAILED;
}

static int start(int argc, char **argv) {
    if (!ferrule_read_options(argc, argv, &options)) return WRONG_USAGE;
    if (options.help) {
        ferrule_print_help();
        return 0;
    }
    ferrule_all_variables = ferrule_join_variables(&ferrule_variables, &variable_rows);
    if (!ferrule_find_probes(&options.trace, &probes)) return WRONG_USAGE;
    if (options.inputs && !read_inputs(options.inputs)) return WRONG_USAGE;
    return ferrule_run_guarded(run, ferrule_configuration.stack);
}

int ferrule_run(int argc, char **argv) {
    int status = start(argc, argv);
    ferrule_saver_finish(false);
    ferrule_saver_release();
    ferrule_retain_file_close();
    ferrule_trace_close();
    ferrule_release_script(&script);
    ferrule_release(&probes);
    ferrule_release(&variable_rows);
    ferrule_release(&options.trace);
    ferrule_host.stop_requested = false;
    return status;
}
