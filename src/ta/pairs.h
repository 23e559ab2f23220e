/* The conventional join on θ and overlap that each of TA's adjustments starts with. It is tpjoin's
 * own, driven one outer row at a time. A failure fills `err` and ends the pairs. */
#ifndef TPJOIN_TA_PAIRS_H
#define TPJOIN_TA_PAIRS_H

#include "join/overlap.h"

struct pairs {
    struct residual residual;
    struct frontier frontier;
    struct overlap overlap;
    const struct row *outer;
    struct error *err;
};

/* The struct must stay at its address. */
static inline void pairs_init(struct pairs *pairs, const struct table *inner,
                              struct residual residual, struct error *err)
{
    *pairs = (struct pairs){.residual = residual,
                            .overlap = {.residual = &pairs->residual, .branch = BRANCH_B},
                            .err = err};
    frontier_init(&pairs->frontier, inner, NULL, err);
}

static inline void pairs_free(struct pairs *pairs)
{
    frontier_free(&pairs->frontier);
}

/* Outer rows come in their table's order. */
static inline void pairs_begin(struct pairs *pairs, const struct row *outer)
{
    pairs->outer = outer;
    if (row_has(outer, ROW_NULL_KEY))
        return;
    frontier_enter(&pairs->frontier, row_key(outer));
    frontier_advance(&pairs->frontier, row_ts(outer));
    overlap_begin(&pairs->overlap, &pairs->frontier, outer, row_ts(outer), row_te(outer));
}

/* The outer row's next intersection with a matching row, in the order of their starts. */
static inline bool pairs_next(struct pairs *pairs, struct window *pair)
{
    return !row_has(pairs->outer, ROW_NULL_KEY) &&
           overlap_next(&pairs->overlap, row_te(pairs->outer), pair);
}

#endif
