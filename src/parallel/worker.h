/* What a thread keeps from one task of a sweep to the next. */
#ifndef TPJOIN_PARALLEL_WORKER_H
#define TPJOIN_PARALLEL_WORKER_H

#include "parallel/runner.h"

struct worker {
    struct task_runner runner; /* first, so that its address is the worker's */
    const struct pass *pass;
    struct sweep sweep;
    struct window_consumer *consumer;
    struct frontier frontiers[BRANCHES];
    struct cursor probes[BRANCHES];
    /* Of a join. The slices of a long row take a frontier of their own through time, while the main
     * one stays at the row's start for the rows after it. */
    struct cursor outer;
    struct frontier slice_frontier;
    uint64_t sliced;     /* the position of that row, plus 1 */
    decimal sliced_from; /* where the sweep of that row begins */
    /* Of a set operation: at the task's two fences. */
    struct cursor first, last;
    struct error *err;
};

/* Both hand a task's windows to the consumer. */
void join_rows(struct worker *worker, const struct task *task);
void merge_keys(struct worker *worker, const struct task *task);

#endif
