/* The output's columns, and which of each input's cells fill them. */
#ifndef TPJOIN_PLAN_OUTPUT_COLUMNS_H
#define TPJOIN_PLAN_OUTPUT_COLUMNS_H

#include "load/packer.h"
#include "plan/job.h"

struct output_columns {
    struct column *columns;
    size_t count;
    unsigned roles; /* as in struct document */
    struct packing packings[SIDES];
    struct column_list summed; /* by --sum */
    struct buffer no_s;        /* an empty fact for each of S's columns */
    struct buffer names;
};

/* The facts that a set operation or a projection compares and shows. Call this first for those,
 * since their θ follows from it. `out` starts zeroed, but for its packings' delimiters. */
bool choose_compared_facts(const struct job *job, const struct schema *const schemas[SIDES],
                           struct output_columns *out, struct error *err);
/* The facts that --sum names. */
bool choose_summed_facts(const struct job *job, const struct schema *schema,
                         struct output_columns *out, struct error *err);
/* The facts that a join shows. */
bool choose_joined_facts(const struct job *job, const struct schema *const schemas[SIDES],
                         const struct theta *theta, struct output_columns *out, struct error *err);
void output_columns_free(struct output_columns *columns);

#endif
