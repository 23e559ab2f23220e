/* The overlap join: one outer row's overlapping windows, in the order of their starts.
 *
 * Both tables are sorted by key and start, so this is the inner loop of a sort-merge join. It takes
 * the rows that hold at the frontier, then walks on through the table, and tests θ's residual on
 * each. Every row that it visits shares the key and overlaps. The paper sorts the join's result for
 * LAWA_U; here it comes in that order already.
 *
 * Where most of those rows fail the residual, an index lists the others, and they come in the same
 * order without a walk. */
#ifndef TPJOIN_JOIN_OVERLAP_H
#define TPJOIN_JOIN_OVERLAP_H

#include "index/access.h"
#include "index/inner_index.h"
#include "index/lookup.h"
#include "join/frontier.h"
#include "join/window.h"

/* What two rows must satisfy besides sharing a key and overlapping. */
struct residual {
    const struct theta *theta; /* NULL if nothing */
    enum side outer_side;
    const char *labels[SIDES];
};

/* False if an outer row has a NULL key, or fails a conjunct on its side alone. */
static inline bool may_have_matches(const struct residual *residual, const struct row *outer)
{
    return !row_has(outer, ROW_NULL_KEY) &&
           (!residual->theta ||
            theta_admits(residual->theta, residual->outer_side, row_operands(outer)));
}

struct overlap {
    const struct residual *residual;
    struct frontier *frontier;
    const struct row *outer;
    decimal ts, te;
    enum branch branch;
    size_t next_holding;       /* of the frontier's rows */
    bool spent;                /* the cursor's row has been handed out */
    struct inner_index *index; /* or NULL */
    uint64_t tests, matches;   /* since the index last heard of them */
    struct access_chooser chooser;
    struct lookup lookup;
    bool listed; /* the rows are the lookup's, which `next_holding` then counts */
};

void overlap_init(struct overlap *overlap, const struct residual *residual, enum branch branch,
                  struct inner_index *index, struct error *err);
void overlap_free(struct overlap *overlap);

/* The frontier is at `ts`. */
static inline void overlap_begin(struct overlap *overlap, struct frontier *frontier,
                                 const struct row *outer, decimal ts, decimal te)
{
    overlap->frontier = frontier;
    overlap->outer = outer;
    overlap->ts = ts;
    overlap->te = te;
    overlap->next_holding = 0;
    overlap->spent = overlap->listed = false;
    cursor_seek(&frontier->cursor, frontier->next);
}

/* In the place of overlap_begin, for a frontier that is anywhere within the row's key, and stays
 * there. False if the row must walk after all. */
bool overlap_look_up(struct overlap *overlap, struct frontier *frontier, const struct row *outer,
                     enum matches_wanted wanted);

/* After overlap_begin, does what PAST_CERTAIN does for a lookup: moves `ts` on while a certain
 * match holds, perhaps to `te` or beyond. No pair may overflow. */
void overlap_skip_certain(struct overlap *overlap);

/* The next window that starts before `until`, which is after `ts` and at most `te`. Its inner row
 * lasts until the next call. */
bool overlap_next(struct overlap *overlap, decimal until, struct window *window);
/* No further window starts before this time. */
decimal overlap_next_start(struct overlap *overlap);

/* The overlapping window of an outer row and the row at a cursor, if they satisfy the residual. */
bool overlap_at(const struct overlap *overlap, const struct cursor *cursor, struct window *window);
/* Moves such a cursor on to the next row that may. */
void overlap_step(const struct overlap *overlap, struct cursor *cursor);

#endif
