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
    _Atomic bool woken, finishing;
    sem_t wake;
    pthread_t thread;

    /* The scan's. */
    unsigned filling;
    int64_t interval, next_save;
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
    struct sched_param ordinary = {.sched_priority = 0};
    pthread_setschedparam(pthread_self(), SCHED_OTHER, &ordinary);
    for (bool last = false; !last;) {
        if (sem_wait(&saver.wake) != 0) continue;
        saver.woken = false;
        last = saver.finishing;
        save_newest();
    }
    return unused;
}

bool ferrule_saver_start(int64_t interval) {
    fill_bytes(&saver, 0, sizeof saver);
    ferrule_find_retained(&ferrule_all_variables, &saver.retained);
    size_t size = saver.retained.snapshot_size;
    /* Filling them now keeps page faults out of the scan cycle. */
    for (size_t index = 0; index < COUNT(saver.snapshots); index++)
        fill_bytes(ferrule_reserve(&saver.snapshots[index], size), 0, size);
    saver.spare = 1;
    saver.reading = 2;
    saver.interval = interval;
    sem_init(&saver.wake, 0, 0);

    /* The thread starts with every signal blocked, so that they go to the scan. */
    sigset_t all, previous;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &previous);
    int error = pthread_create(&saver.thread, NULL, keep_saving, NULL);
    pthread_sigmask(SIG_SETMASK, &previous, NULL);
    saver.running = !error;
    return !error ||
           ferrule_report("error: cannot start the thread that saves RETAIN values: %s", strerror(error));
}

static void publish(void) {
    ferrule_take_snapshot(&saver.retained, snapshot(saver.filling));
    saver.filling =
        __c11_atomic_exchange(&saver.spare, saver.filling | FRESH, __ATOMIC_SEQ_CST) & ~(unsigned)FRESH;
}

void ferrule_saver_scan(int64_t idle) {
    if (!saver.running) return;
    saver.has_scanned = true;
    int64_t now = ferrule_real_time();
    /* Save now if the next scan would be too late. */
    bool due = later(now, idle) >= saver.next_save;
    if (due || saver.retained.snapshot_size <= SMALL_SNAPSHOT) publish();
    if (!due) return;
    saver.next_save = later(now, saver.interval);
    if (!__c11_atomic_exchange(&saver.woken, true, __ATOMIC_SEQ_CST)) sem_post(&saver.wake);
}

bool ferrule_saver_finish(bool between_scans) {
    if (!saver.running) return true;
    saver.running = false;
    if (between_scans && saver.has_scanned) publish();
    saver.finishing = true;
    sem_post(&saver.wake);
    pthread_join(saver.thread, NULL);
    return !saver.failed;
}

void ferrule_saver_release(void) {
    ferrule_release_retained(&saver.retained);
    for (size_t index = 0; index < COUNT(saver.snapshots); index++) ferrule_release(&saver.snapshots[index]);
}
