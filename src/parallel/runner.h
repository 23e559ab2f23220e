/* One thread's way through the tasks that it takes, which come in ascending order. */
#ifndef TPJOIN_PARALLEL_RUNNER_H
#define TPJOIN_PARALLEL_RUNNER_H

#include "base/allowance.h"
#include "parallel/scheduler.h"

/* A failure fills the error of the thread's task_output. */
struct task_runner {
    /* Returns how many rows the thread's next task must take up before it can start. */
    size_t (*run)(struct task_runner *self, const struct task *task);
    /* Adds what it has counted, and frees itself and the stages after it. */
    void (*close)(struct task_runner *self, struct window_counts *sum);
};

/* Makes one thread's stages, the last of which writes to the lease's output. They claim room for
 * the rows that they keep, and may be closed and opened again between tasks. After a failure it is
 * NULL, or fit only to be closed. */
typedef struct task_runner *runner_opener(const void *context, struct lease *lease);

#endif
