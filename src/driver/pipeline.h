/* One pass, wired up: sorted tables -> sweep -> the operation's consumer -> encoder -> sink. */
#ifndef TPJOIN_DRIVER_PIPELINE_H
#define TPJOIN_DRIVER_PIPELINE_H

#include "output/sink.h"
#include "parallel/executor.h"
#include "result/builder.h"

struct pipeline {
    struct pass pass;
    consumer_opener *open_consumer;
    struct result_rules rules;
    struct sink *sink;
    struct execution how; /* pipeline_run fills in the runner and the outlet */
};

/* One thread's stages after the sweep, for a struct pipeline. NULL after a failure. */
struct window_consumer *pipeline_open(const void *pipeline, struct task_output *output);

/* A way to compute a pipeline's windows. It adds to the counts. */
typedef bool pass_method(const struct pipeline *pipeline, struct window_counts *counts,
                         struct error *err);

/* The paper's way. */
pass_method pipeline_run;

#endif
