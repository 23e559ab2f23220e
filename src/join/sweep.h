/* One thread's sweep: overlap join -> LAWA_U -> LAWA_N -> consumer.
 *
 * A sweep covers one outer row, or one key of a set operation. It may be cut into slices of time
 * for different threads: a slice emits the windows that start in it. To get them right it begins a
 * moment early, so that a window that runs into it is seen not to be its own, and goes on past its
 * end until its last window has closed. */
#ifndef TPJOIN_JOIN_SWEEP_H
#define TPJOIN_JOIN_SWEEP_H

#include "base/shard.h"
#include "join/lawa_u.h"

/* The windows that are wanted of some sorted tables. A full join has two passes, all else one. */
struct pass {
    const struct table *outer;           /* NULL for a set operation */
    const struct table *inner[BRANCHES]; /* a join has only B, a projection only A */
    struct residual residual;
    unsigned kinds;             /* a set of enum window_kind */
    enum connective connective; /* of a negating window's two branches */
    bool skip_certain;          /* the inner table has been through cover_certain */
    bool skip_certain_matches;  /* as that, where the residual decides which rows cover */
    struct inner_index *index;  /* or NULL */
    struct shard shard;         /* of the outer rows */
};

struct sweep {
    const struct pass *pass;
    struct overlap overlaps[BRANCHES];
    struct lawa_u lawa_u;
    struct lawa_n lawa_n;
    struct claim claim; /* for LAWA_N's queue */
};

/* The sweep must stay at its address. */
void sweep_init(struct sweep *sweep, const struct pass *pass, struct window_consumer *consumer,
                struct lease *lease, struct error *err);
void sweep_free(struct sweep *sweep);

/* Sets the slice [from, until) for the next sweep_run, and returns where a sweep of [ts, ...) must
 * begin for it. */
static inline decimal sweep_slice(struct sweep *sweep, decimal from, decimal until, decimal ts)
{
    sweep->lawa_n.out.from = from;
    sweep->lawa_n.out.until = until;
    return from > ts ? from - 1 : ts;
}

/* Sweeps [ts, te), after overlap_begin for each inner table. */
void sweep_run(struct sweep *sweep, const struct row *outer, decimal ts, decimal te);

#endif
