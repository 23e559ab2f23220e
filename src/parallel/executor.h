/* Runs a pass on several threads, and delivers what their consumers write in order. */
#ifndef TPJOIN_PARALLEL_EXECUTOR_H
#define TPJOIN_PARALLEL_EXECUTOR_H

#include "base/relay.h"
#include "join/sweep.h"

struct execution {
    /* Makes one thread's stages, the last of which writes to `output`. NULL after a failure. */
    struct window_consumer *(*open_stages)(const void *context, struct task_output *output);
    const void *context;
    unsigned threads;
    size_t memory; /* for output that waits its turn */
    struct outlet outlet;
    struct progress progress;
};

/* Adds to the counts. */
bool execute_pass(const struct pass *pass, const struct execution *how,
                  struct window_counts *counts, struct error *err);

#endif
