/* Saves the retained values from a thread of its own, so that the disk never holds up a scan.

   Three snapshots change hands without a lock: the scan fills one, the saver reads one, and each
   swaps its own for the third, which is the newest whenever it is marked FRESH. */
#include "run.h"

#include "../data/retain.h"

enum { FRESH = 4, SAVED_COPY = 3 };

/* Up to this size, a snapshot after every scan costs next to nothing, and lets a fault save the
   scan just before it. */
enum { SMALL_SNAPSHOT = 64 * 1024 };

static struct {
    ferrule_retained retained;
    /* The three, then a copy of what the file holds. */
    ferrule_buffer snapshots[4];
    _Atomic unsigned spare;
    _Atomic int woken, finishing, has_ended;
    pthread_t thread;
    bool has_thread;

    /* The scan's. */
    unsigned filling, latest;
    ferrule_buffer value_sizes;
    /* An interrupting run has changed a value that an unfinished one had changed too. */
    bool is_entangled;
    int64_t interval, next_save, asked_to_finish;
    bool running, has_scanned;

    /* The saver's. */
    unsigned reading;
    bool has_snapshot, has_saved, failed;
} saver;

static uint8_t *snapshot(unsigned index) { return (uint8_t *)saver.snapshots[index].bytes; }

static void save_newest(void) {
    if (saver.spare & FRESH) {
        saver.reading =
            __c11_atomic_exchange(&saver.spare, saver.reading, __ATOMIC_SEQ_CST) & ~(unsigned)FRESH;
        saver.has_snapshot = true;
    }
    size_t size = saver.retained.snapshot_size;
    saver.failed = false;
    if (!saver.has_snapshot) return;
    if (saver.has_saved && !compare_bytes(snapshot(saver.reading), snapshot(SAVED_COPY), size)) return;
    ferrule_retain_file_begin();
    ferrule_encode_snapshot(&saver.retained, snapshot(saver.reading), ferrule_retain_file_write);
    saver.failed = !ferrule_retain_file_commit();
    if (saver.failed) return;
    copy_bytes(snapshot(SAVED_COPY), snapshot(saver.reading), size);
    saver.has_saved = true;
}

static void *keep_saving(void *unused) {
    /* It must not inherit a real-time priority, and compete with the scan. */
    ferrule_set_urgency(pthread_self(), (ferrule_urgency){SCHED_OTHER, 0});
    prctl(PR_SET_NAME, "saver", 0L, 0L, 0L);
    for (bool last = false; !last;) {
        while (!saver.woken) ferrule_wait(&saver.woken, false, FOREVER);
        saver.woken = false;
        last = saver.finishing;
        save_newest();
    }
    saver.has_ended = true;
    ferrule_wake_all(&saver.has_ended);
    return unused;
}

static void wake(void) {
    saver.woken = true;
    ferrule_wake_all(&saver.woken);
}

bool ferrule_saver_start(int64_t interval) {
    ferrule_find_retained(&ferrule_all_variables, &saver.retained);
    size_t size = saver.retained.snapshot_size;
    /* Filling them now keeps page faults out of the scan cycle. */
    for (size_t index = 0; index < COUNT(saver.snapshots); index++)
        fill_bytes(ferrule_reserve(&saver.snapshots[index], size), 0, size);
    saver.spare = 1;
    saver.reading = 2;
    saver.interval = interval;
    return saver.running = saver.has_thread =
               ferrule_start_thread(&saver.thread, keep_saving, NULL, "error", "saves RETAIN values");
}

static void hand_over(void) {
    saver.latest = saver.filling;
    saver.filling =
        __c11_atomic_exchange(&saver.spare, saver.filling | FRESH, __ATOMIC_SEQ_CST) & ~(unsigned)FRESH;
}

static void publish(void) {
    ferrule_take_snapshot(&saver.retained, snapshot(saver.filling));
    hand_over();
    saver.is_entangled = false;
}

static bool is_small(void) { return saver.retained.snapshot_size <= SMALL_SNAPSHOT; }

/* Save now if the next scan would be too late. */
static bool is_save_due(int64_t idle) {
    int64_t now = ferrule_real_time();
    if (later(now, idle) < saver.next_save) return false;
    saver.next_save = later(now, saver.interval);
    return true;
}

void ferrule_saver_scan(int64_t idle) {
    if (!saver.running) return;
    saver.has_scanned = true;
    bool due = is_save_due(idle);
    if (due || is_small()) publish();
    if (due) wake();
}

void ferrule_saver_prepare_interruptions(ferrule_buffer *before) {
    if (!saver.running || !is_small()) return;
    if (!saver.value_sizes.length) ferrule_list_value_sizes(&ferrule_all_variables, &saver.value_sizes);
    fill_bytes(ferrule_reserve(before, saver.retained.snapshot_size), 0, saver.retained.snapshot_size);
}

static bool follows_interruptions(void) { return saver.running && is_small() && !saver.is_entangled; }

void ferrule_saver_begin_interruption(ferrule_buffer *before) {
    if (follows_interruptions()) ferrule_take_snapshot(&saver.retained, (uint8_t *)before->bytes);
}

void ferrule_saver_end_interruption(const ferrule_buffer *before, int64_t idle) {
    if (follows_interruptions()) {
        const uint8_t *earlier = (const uint8_t *)before->bytes, *complete = snapshot(saver.latest);
        uint8_t *after = snapshot(saver.filling);
        size_t size = saver.retained.snapshot_size;
        ferrule_take_snapshot(&saver.retained, after);
        /* Mostly this run has changed nothing, or the others have not. */
        if (compare_bytes(after, earlier, size)) {
            saver.is_entangled = compare_bytes(earlier, complete, size) &&
                                 !ferrule_isolate_run(&saver.value_sizes, complete, earlier, after);
            if (!saver.is_entangled) hand_over();
        }
    }
    /* A large snapshot is taken only when a save is due, so that must wait for the runs to end. */
    if (saver.running && is_small() && is_save_due(idle)) wake();
}

void ferrule_saver_finish(bool between_scans) {
    if (!saver.has_thread || saver.finishing) return;
    if (between_scans && saver.has_scanned) publish();
    saver.running = false;
    saver.asked_to_finish = ferrule_real_time();
    saver.finishing = true;
    wake();
}

static bool is_stuck(void) { return saver.has_thread && !saver.has_ended; }

bool ferrule_saver_wait(int64_t limit) {
    while (is_stuck()) {
        int64_t progress = ferrule_retain_file_progress();
        int64_t left = (progress > saver.asked_to_finish ? progress : saver.asked_to_finish) + limit -
                       ferrule_real_time();
        if (left <= 0) return false;
        ferrule_wait(&saver.has_ended, false, left);
    }
    return true;
}

void ferrule_saver_report_stall(void) {
    if (is_stuck())
        ferrule_report("error: cannot save %s: the disk does not answer; the file holds an earlier scan",
                       ferrule_retain_file_name());
}

bool ferrule_saver_has_saved(void) { return !is_stuck() && !saver.failed; }

bool ferrule_saver_release(void) {
    if (saver.finishing && is_stuck()) return false;
    ferrule_saver_finish(false);
    if (saver.has_thread) pthread_join(saver.thread, NULL);
    ferrule_release_retained(&saver.retained);
    ferrule_release(&saver.value_sizes);
    for (size_t index = 0; index < COUNT(saver.snapshots); index++) ferrule_release(&saver.snapshots[index]);
    fill_bytes(&saver, 0, sizeof saver);
    return true;
}
