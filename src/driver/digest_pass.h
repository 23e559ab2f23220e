/* A pass of --whole or of a summary, wired up. */
#ifndef TPJOIN_DRIVER_DIGEST_PASS_H
#define TPJOIN_DRIVER_DIGEST_PASS_H

#include "driver/pipeline.h"
#include "plan/plan.h"

static inline bool plan_digests(const struct plan *plan)
{
    return plan->job->whole || plan->summarizes;
}

/* Refuses totals that are sure to meet an open bound, before anything is written. */
bool check_open_bounds(const struct plan *plan, uint64_t open_line, struct error *err);

/* In place of a pass_method. */
bool digest_pass_run(const struct plan *plan, const struct pipeline *pipeline,
                     struct window_counts *counts, struct error *err);

#endif
