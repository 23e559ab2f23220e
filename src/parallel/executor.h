/* Runs a pass on several threads, and delivers what their runners write in order. */
#ifndef TPJOIN_PARALLEL_EXECUTOR_H
#define TPJOIN_PARALLEL_EXECUTOR_H

#include "parallel/runner.h"

struct execution {
    runner_opener *open_runner;
    const void *context;
    bool whole_rows; /* an outer row must not be cut into slices */
    unsigned threads;
    size_t memory; /* for output that waits its turn */
    struct outlet outlet;
    struct progress progress;
};

/* Adds to the counts. */
bool execute_pass(const struct pass *pass, const struct execution *how,
                  struct window_counts *counts, struct error *err);

#endif
