/* All that is decided before a row is read: the inputs' layouts and names, θ and the columns. */
#ifndef TPJOIN_PLAN_PLAN_H
#define TPJOIN_PLAN_PLAN_H

#include "load/naming.h"
#include "plan/output_columns.h"
#include "sniff/near_keys.h"

struct plan {
    const struct job *job;
    size_t sides; /* 1 for a projection */
    struct input *inputs[SIDES];
    struct naming namings[SIDES];
    struct schema schemas[SIDES]; /* with the namings' relations; a projection has R's twice */
    struct theta *theta;
    struct run_evidence run;
    struct near_keys near_keys;
    const struct format *format;
    bool shard_by_row;
    bool summarizes;
    struct summary summary; /* zeroed if it does not */
    struct output_columns output;
    struct zone output_zone; /* empty without --output-tz */
};

/* The plan must stay at its address. plan_free must follow, even after a failure. */
bool plan_make(struct plan *plan, const struct job *job, struct error *err);
void plan_free(struct plan *plan);

/* Whether keys without a partner may get a warning. */
bool plan_checks_keys(const struct plan *plan);

/* The kind in which to print times, given the set of kinds in each input. */
bool plan_time_kind(const struct plan *plan, const unsigned kinds[SIDES], enum time_kind *out,
                    struct error *err);

#endif
