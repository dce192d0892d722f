/* The RETAIN file on disk. No step leaves it incomplete, or loses a value without a copy. */
#include "run.h"

#include "../data/retain.h"

enum { PATH_SIZE = 4096, SUFFIX_SIZE = 32, MOST_LOSSES_SHOWN = 20 };

static struct {
    /* As the user wrote it. */
    const char *name;
    /* With links followed, so that a rename replaces the file and not a link to it. */
    char path[PATH_SIZE];
    char folder[PATH_SIZE], temporary[PATH_SIZE + SUFFIX_SIZE];
    /* The old file's permissions, or 0. */
    unsigned mode;
    int lock;
    bool is_locked;
    size_t losses;
} store;

static struct {
    int file, error, reported_error;
    char bytes[1 << 16];
    size_t length;
    _Atomic int64_t progress;
} output;

static size_t folder_length(const char *path) {
    size_t length = c_string_length(path);
    while (length && path[length - 1] != '/') length--;
    return length;
}

static bool resolve_path(void) {
    char *path = store.path, target[PATH_SIZE];
    bool fits = snprintf(path, PATH_SIZE, "%s", store.name) < PATH_SIZE;
    int links = 0;
    for (ssize_t length; fits && (length = readlink(path, target, sizeof target)) > 0;) {
        size_t kept = *target == '/' ? 0 : folder_length(path);
        fits = ++links < 40 && (size_t)snprintf(path + kept, PATH_SIZE - kept, "%.*s", (int)length, target) <
                                   PATH_SIZE - kept;
    }
    if (!fits) return ferrule_report("error: %s: the path is too long, or its links form a loop", store.name);
    snprintf(store.folder, sizeof store.folder, "%.*s.", (int)folder_length(path), path);
    snprintf(store.temporary, sizeof store.temporary, "%s.tmp", path);
    return true;
}

/* Two programs that saved to one file would undo each other's work. */
static bool lock(void) {
    char path[PATH_SIZE + SUFFIX_SIZE];
    snprintf(path, sizeof path, "%s.lock", store.path);
    store.lock = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    /* A full disk must not keep the machine from starting. */
    if (store.lock < 0 && (errno == ENOSPC || errno == EDQUOT)) return true;
    if (store.lock < 0)
        return ferrule_report("error: cannot write beside %s: %s", store.name, strerror(errno));
    store.is_locked = true;
    /* A program that was just killed may take a moment to let go. */
    for (int tries = 0; flock(store.lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK; tries++) {
        if (tries == 200) return ferrule_report("error: another running program is using %s", store.name);
        ferrule_sleep(10 * MILLISECOND);
    }
    return true;
}

/* Closes the file, and returns the first error, or 0 if all is on the disk. */
static int settle(int file, int error) {
    if (!error && store.mode) fchmod(file, store.mode);
    if (!error && fsync(file) != 0) error = errno;
    output.progress = ferrule_real_time();
    if (close(file) != 0 && !error) error = errno;
    return error;
}

/* Makes a new name last through a power cut. Not every file system can. */
static void settle_folder(void) {
    int folder = open(store.folder, O_RDONLY | O_CLOEXEC);
    if (folder < 0) return;
    fsync(folder);
    close(folder);
}

static bool keep_copy(const ferrule_buffer *bytes) {
    char path[PATH_SIZE + SUFFIX_SIZE];
    int file = -1, error = EEXIST;
    for (unsigned number = 1; error == EEXIST; number++) {
        snprintf(path, sizeof path, "%s.kept-%u", store.path, number);
        file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        error = file < 0 ? errno : 0;
    }
    if (!error) error = settle(file, ferrule_write_all(file, bytes->bytes, bytes->length) ? 0 : errno);
    if (error) {
        if (file >= 0) unlink(path);
        return ferrule_report("error: cannot keep a copy of %s: %s", store.name, strerror(error));
    }
    settle_folder();
    ferrule_report("warning: %s: what was not restored has its initial value; the old file is kept as %s",
                   store.name, path);
    return true;
}

static void report_loss(ferrule_cursor path, const char *reason) {
    if (store.losses++ < MOST_LOSSES_SHOWN)
        ferrule_report("warning: %s: `%.*s` cannot be restored: %s", store.name, SHOW(path), reason);
}

static bool restore(const ferrule_buffer *bytes) {
    ferrule_problem problem;
    store.losses = 0;
    if (!bytes->length) {
        ferrule_report("warning: %s: the file is empty", store.name);
        return keep_copy(bytes);
    }
    if (!ferrule_restore(&ferrule_all_variables, contents(bytes), report_loss, &problem))
        return ferrule_report(
            "error: %s: %s. It is kept as it is: put a backup in its place, or move it away "
            "to start from the initial values",
            store.name, problem.text);
    if (store.losses > MOST_LOSSES_SHOWN)
        ferrule_report("warning: %s: nor can %zu more values", store.name, store.losses - MOST_LOSSES_SHOWN);
    return !store.losses || keep_copy(bytes);
}

bool ferrule_retain_file_open(const char *path) {
    store.name = path;
    output.reported_error = 0;
    struct stat64 status;
    bool exists = ferrule_file_status(path, &status);
    if (exists && (status.st_mode & S_IFMT) != S_IFREG)
        return ferrule_report("error: %s is not an ordinary file", path);
    store.mode = exists ? status.st_mode & 0777u : 0;
    if (!resolve_path() || !lock()) return false;

    ferrule_buffer bytes = {0};
    bool usable = ferrule_read_file(store.path, &bytes)
                      ? restore(&bytes)
                      : errno == ENOENT || ferrule_report("error: cannot read %s: %s", path, strerror(errno));
    ferrule_release(&bytes);
    return usable;
}

void ferrule_retain_file_begin(void) {
    unlink(store.temporary);
    output.file = open(store.temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    output.error = output.file < 0 ? errno : 0;
    output.length = 0;
}

static void flush(void) {
    if (!output.error && !ferrule_write_all(output.file, output.bytes, output.length)) output.error = errno;
    output.length = 0;
    output.progress = ferrule_real_time();
}

void ferrule_retain_file_write(const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        size_t taken = smaller(size - done, sizeof output.bytes - output.length);
        copy_bytes(output.bytes + output.length, (const char *)bytes + done, taken);
        output.length += taken;
        done += taken;
        if (output.length == sizeof output.bytes) flush();
    }
}

bool ferrule_retain_file_commit(void) {
    flush();
    int error = output.file < 0 ? output.error : settle(output.file, output.error);
    if (!error && rename(store.temporary, store.path) != 0) error = errno;
    output.progress = ferrule_real_time();
    if (error) unlink(store.temporary);
    else settle_folder();
    /* Once for each change, not at every try. */
    if (error && error != output.reported_error)
        ferrule_report("error: cannot save %s: %s; the file is left as it was", store.name, strerror(error));
    else if (!error && output.reported_error) ferrule_report("note: %s is being saved again", store.name);
    output.reported_error = error;
    return !error;
}

int64_t ferrule_retain_file_progress(void) { return output.progress; }

const char *ferrule_retain_file_name(void) { return store.name; }

void ferrule_retain_file_close(void) {
    if (store.is_locked) close(store.lock);
    store.is_locked = false;
}
