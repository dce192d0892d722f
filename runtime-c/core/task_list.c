/* What a host may ask about the tasks. */
#include "runtime.h"

static const ferrule_task *task_at(size_t number) {
    return number < ferrule_configuration.task_count ? &ferrule_configuration.tasks[number] : NULL;
}

size_t ferrule_task_count(void) { return ferrule_configuration.task_count; }

const char *ferrule_task_name(size_t number) { return task_at(number) ? task_at(number)->name : NULL; }

int64_t ferrule_task_interval(size_t number) { return task_at(number) ? task_interval(task_at(number)) : 0; }
