/* The overlap join: one outer row's overlapping windows, in the order of their starts.
 *
 * Both tables are sorted by key and start, so this is the inner loop of a sort-merge join. It takes
 * the rows that hold at the frontier, then walks on through the table, and tests θ's residual on
 * each. Every row that it visits shares the key and overlaps. The paper sorts the join's result for
 * LAWA_U; here it comes in that order already. */
#ifndef TPJOIN_JOIN_OVERLAP_H
#define TPJOIN_JOIN_OVERLAP_H

#include "join/frontier.h"
#include "join/window.h"
#include "theta/theta.h"

/* What two rows must satisfy besides sharing a key and overlapping. */
struct residual {
    const struct theta *theta; /* NULL if nothing */
    enum side outer_side;
    const char *labels[SIDES];
};

struct overlap {
    const struct residual *residual;
    struct frontier *frontier;
    const struct row *outer;
    decimal ts, te;
    enum branch branch;
    size_t next_holding; /* of the frontier's rows */
    bool spent;          /* the cursor's row has been handed out */
};

/* The frontier is at `ts`. */
static inline void overlap_begin(struct overlap *overlap, struct frontier *frontier,
                                 const struct row *outer, decimal ts, decimal te)
{
    overlap->frontier = frontier;
    overlap->outer = outer;
    overlap->ts = ts;
    overlap->te = te;
    overlap->next_holding = 0;
    overlap->spent = false;
    cursor_seek(&frontier->cursor, frontier->next);
}

/* The next window that starts before `until`, which is after `ts` and at most `te`. Its inner row
 * lasts until the next call. */
bool overlap_next(struct overlap *overlap, decimal until, struct window *window);
/* No further window starts before this time. */
decimal overlap_next_start(struct overlap *overlap);

/* The overlapping window of an outer row and the row at a cursor, if they satisfy the residual. */
bool overlap_at(const struct overlap *overlap, const struct cursor *cursor, struct window *window);

#endif
