/* LAWA_N: adds one outer row's negating windows to its unmatched and overlapping ones, and hands
 * all of them to the consumer in the order of the output. */
#ifndef TPJOIN_JOIN_LAWA_N_H
#define TPJOIN_JOIN_LAWA_N_H

#include "active/active_set.h"
#include "join/consumer.h"
#include "join/overlap.h"

struct lawa_n {
    struct emitter out;
    const struct row *outer;
    decimal te;
    struct active_set queue; /* the paper's PQ */
    decimal prev_te;         /* the start of the open negating window, if the queue holds a row */
    decimal now;             /* when the queue's newcomers start */
    uint64_t position;       /* of the first of them in its table */

    /* Overlapping windows that must wait for the open one are not kept, but found again. */
    const struct overlap *overlap;
    struct cursor replay; /* at the first of them */
    bool deferred;
};

void lawa_n_begin(struct lawa_n *lawa, const struct row *outer, decimal te);
void lawa_n_push(struct lawa_n *lawa, const struct window *window);
void lawa_n_end(struct lawa_n *lawa);

/* Promises that no further window starts before `time`. Returns the start of the negating window
 * that is still open then, or infinity. */
decimal lawa_n_advance(struct lawa_n *lawa, decimal time);
/* Ends the row at the time last advanced to, without its open window. */
void lawa_n_abandon(struct lawa_n *lawa, decimal time);

#endif
