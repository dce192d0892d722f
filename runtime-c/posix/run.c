/* The scan cycle of an executable, with its options. */
#include "run.h"

#include "../data/csv.h"

enum { FAILED = 1, WRONG_USAGE = 2 };

/* A request to stop that comes just before a sleep, or from another thread, waits at most this. */
#define LONGEST_SLEEP (50 * MILLISECOND)
/* How long a clean stop waits for a disk that makes no progress: if it was asked for, and if not. */
#define DISK_LIMIT (3 * SECOND)
#define PATIENT_DISK_LIMIT (8 * SECOND)
/* Under --realtime, how long the end waits for the readers. */
#define DRAIN_LIMIT SECOND

ferrule_type ferrule_all_variables;

static ferrule_options options;
static ferrule_script script;
static ferrule_buffer probes, variable_rows;
static bool has_scanned;
static int64_t first_scan_time;

/* ---- Scanning ---- */

void ferrule_play_waiting_inputs(int64_t time) { ferrule_play_script(&script, time - first_scan_time, true); }

void ferrule_start_scan(ferrule_runner *runner, bool interrupts) {
    read_inputs_as(runner);
    latch_clock();
    if (!has_scanned) first_scan_time = ferrule_clock.time;
    has_scanned = true;
    ferrule_play_script(&script, ferrule_clock.time - first_scan_time, !interrupts);
}

void ferrule_record_scan(int64_t time) {
    ferrule_trace_scan(time - first_scan_time);
    ferrule_vcd_scan(time - first_scan_time);
}

static int64_t sequential_scan(ferrule_runner *runner) {
    ferrule_watchdog_arm(runner);
    ferrule_start_scan(runner, false);
    int64_t now = ferrule_clock.time, due = ferrule_run_due_tasks(&ferrule_configuration);
    write_outputs_as(runner);
    ferrule_clock.latched = false;
    ferrule_saver_scan(options.virtual_time ? 0 : due - now);
    ferrule_record_scan(now);
    ferrule_check_overrun(due);
    if (!options.virtual_time) ferrule_output_flush();
    ferrule_watchdog_disarm(runner);
    set_phase(runner, IDLE);
    return due;
}

/* Returns false if the program is to stop instead. */
static bool wait_until(int64_t due) {
    if (options.virtual_time) {
        ferrule_clock.time = due;
    } else {
        for (int64_t now; !ferrule_host.stop_requested && (now = read_clock()) < due;)
            ferrule_sleep(due - now < LONGEST_SLEEP ? due - now : LONGEST_SLEEP);
    }
    return !ferrule_host.stop_requested && due != INT64_MAX;
}

/* In virtual time a run takes no time, so there is nothing to interrupt. */
static bool is_preemptive(void) {
    return options.preempt && !options.virtual_time && ferrule_priority_count(ferrule_find_plan()) > 1;
}

static bool scan_until_stopped(ferrule_runner *runner) {
    bool preempts = is_preemptive(), can_scan = !preempts || ferrule_preempt_begin(runner);
    ferrule_clock.simulated = options.virtual_time;
    ferrule_clock.time = 0;
    ferrule_restart_clock();
    int64_t due = 0;
    for (uint64_t cycle = 0; can_scan && cycle < options.cycles; cycle++) {
        if (cycle > 0 && !wait_until(due)) break;
        due = preempts ? ferrule_preemptive_scan(runner) : sequential_scan(runner);
        /* Hooks and drivers often set themselves up at their first call, as C++'s local statics do. */
        if (cycle == 0) ferrule_catch_exit_first();
    }
    if (preempts) ferrule_preempt_end();
    ferrule_clock.simulated = false;
    return can_scan;
}

/* ---- Stopping ---- */

/* Within the limit of a step, so that a reader which is behind does not count as a stall. */
static int64_t drain_deadline(void) { return ferrule_step_deadline() - HURRIED_STEP_LIMIT / 2; }

static void start_saving_after_fault(void) { ferrule_saver_finish(false); }
static bool finish_saving_after_fault(void) { return ferrule_saver_wait(STEP_LIMIT); }
static void flush_waveform_after_fault(void) { ferrule_vcd_drain(drain_deadline()); }

static void flush_output_after_fault(void) {
    ferrule_output_drain(drain_deadline());
    fflush(stdout);
}

static void summarize(void) {
    ferrule_saver_report_stall();
    ferrule_output_report_losses();
    ferrule_vcd_report_losses();
    if (options.statistics) ferrule_print_statistics();
}

static void stop_catching(void) {
    ferrule_run_plan = NULL;
    ferrule_set_watchdog(0);
    ferrule_watch_readers(-1, -1);
    ferrule_end_catching();
    ferrule_host.stop_requested = false;
}

static const ferrule_stop_plan stop_plan = {
    start_saving_after_fault,
    finish_saving_after_fault,
    flush_waveform_after_fault,
    flush_output_after_fault,
    summarize,
    stop_catching,
};

/* The waits that have a limit of their own. */
static void wait_for_helpers(void) {
    ferrule_note_progress(true);
    int64_t deadline = ferrule_real_time() + DRAIN_LIMIT;
    if (options.realtime) {
        ferrule_output_drain(deadline);
        ferrule_vcd_drain(deadline);
    }
    if (!ferrule_saver_wait(DISK_LIMIT) && !ferrule_host.stop_requested)
        ferrule_saver_wait(PATIENT_DISK_LIMIT);
    ferrule_note_progress(false);
}

static bool stop_cleanly(ferrule_runner *runner) {
    ferrule_note_progress(false);
    /* First, since retained values may lie in %Q. */
    ferrule_saver_finish(true);
    ferrule_watchdog_arm(runner);
    if (options.clear_outputs) {
        /* After a request, the supervisor limits every wait. */
        ferrule_request_stop();
        set_phase(runner, IN_HOOK);
        ferrule_switch_outputs_off();
        set_phase(runner, IDLE);
    }
    if (!options.realtime) ferrule_vcd_drain(FOREVER);
    ferrule_output_flush();
    ferrule_watchdog_disarm(runner);
    wait_for_helpers();
    if (options.realtime) ferrule_request_stop();

    ferrule_watchdog_arm(runner);
    summarize();
    ferrule_report_lost_time();
    options.statistics = false;
    bool printed = ferrule_output_close(), recorded = ferrule_vcd_close();
    ferrule_watchdog_disarm(runner);
    return ferrule_saver_has_saved() && printed && recorded;
}

/* ---- Starting ---- */

static int32_t run_as(ferrule_runner *runner) {
    if (!ferrule_saver_has_saved()) {
        ferrule_saver_report_stall();
        return FAILED;
    }
    if (options.retain &&
        !(ferrule_retain_file_open(options.retain) && ferrule_saver_start(options.retain_interval)))
        return FAILED;
    if (options.vcd && !ferrule_vcd_open(options.vcd, &probes, options.realtime)) return WRONG_USAGE;
    if (!ferrule_output_open(options.realtime, ferrule_trace_open(&probes))) return FAILED;
    if (!options.realtime) ferrule_watch_readers(1, ferrule_vcd_file());
    ferrule_trace_header();
    ferrule_set_watchdog(options.watchdog);
    bool scanned = scan_until_stopped(runner);
    return stop_cleanly(runner) && scanned ? 0 : FAILED;
}

static int32_t run(void) {
    ferrule_runner *runner = ferrule_become_runner();
    runner->is_essential = true;
    int32_t status = run_as(runner);
    ferrule_retire_runner(runner);
    return status;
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

static bool check_tasks(void) {
    const ferrule_plan *plan = ferrule_find_plan();
    if (!plan && (options.preempt || options.statistics))
        return ferrule_report("error: --preempt and --stats need a program that this release has compiled");
    if (options.preempt && ferrule_priority_count(plan) > MOST_RUNNERS)
        return ferrule_report("error: --preempt allows at most %d different priorities", MOST_RUNNERS);
    return true;
}

static int start(int argc, char **argv) {
    if (!ferrule_read_options(argc, argv, &options) || !check_tasks()) return WRONG_USAGE;
    if (options.help) {
        ferrule_print_help();
        return 0;
    }
    ferrule_all_variables = ferrule_join_variables(&ferrule_variables, &variable_rows);
    if (!ferrule_find_probes(&options.trace, &probes)) return WRONG_USAGE;
    if (options.inputs && !read_inputs(options.inputs)) return WRONG_USAGE;
    if (options.realtime && !ferrule_realtime_begin(options.realtime)) return FAILED;
    has_scanned = false;
    ferrule_restart_schedule();
    if (options.statistics || !options.virtual_time) ferrule_measure_tasks();

    ferrule_run_plan = &stop_plan;
    ferrule_begin_catching();
    int status = ferrule_run_guarded(run, ferrule_configuration.stack);
    /* A fault in another thread may come at the last moment. It needs what is about to be released. */
    if (ferrule_stopper) ferrule_park();
    stop_catching();
    if (ferrule_stopper) ferrule_park();
    return status;
}

static void release_all(void) {
    ferrule_join_supervisor();
    ferrule_vcd_close();
    /* A saver that is stuck still uses the file and the variables' tables. */
    if (ferrule_saver_release()) {
        ferrule_retain_file_close();
        ferrule_release(&variable_rows);
    }
    variable_rows = (ferrule_buffer){0};
    ferrule_trace_close();
    ferrule_release_script(&script);
    ferrule_release(&probes);
    ferrule_release(&options.trace);
    ferrule_realtime_end();
}

int ferrule_run(int argc, char **argv) {
    ferrule_take_over_from_parent();
    /* A fault handler may have jumped out of an earlier call. */
    if (ferrule_stopper) ferrule_join_stop();
    release_all();
    int status = start(argc, argv);
    release_all();
    ferrule_host.stop_requested = false;
    return status;
}
