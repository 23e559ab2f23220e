/* One thread's pipeline: overlap join -> LAWA_U -> LAWA_N -> printer.
 *
 * A sweep covers one outer row, or one key of a set operation. It may be cut into slices of time
 * for different threads: a slice prints the windows that start in it. To get them right it begins a
 * moment early, so that a window that runs into it is seen not to be its own, and goes on past its
 * end until its last window has closed. */
#ifndef TPJOIN_JOIN_SWEEP_H
#define TPJOIN_JOIN_SWEEP_H

#include "base/shard.h"
#include "join/lawa_u.h"

/* The work of one pass over the tables. */
struct pass {
    const struct table *outer;           /* NULL for a set operation */
    const struct table *inner[BRANCHES]; /* a join has only the second, a projection the first */
    struct residual residual;
    struct line_style style;
    bool skip_certain;  /* the inner table has been through cover_certain */
    struct shard shard; /* of the outer rows */
    unsigned threads;
    size_t memory; /* for lines that wait their turn */
    struct outlet outlet;
    struct progress progress;
};

struct sweep {
    const struct pass *pass;
    struct overlap overlaps[BRANCHES];
    struct lawa_u lawa_u;
    struct lawa_n lawa_n;
    struct printer printer;
};

/* The sweep must stay at its address. */
void sweep_init(struct sweep *sweep, const struct pass *pass, struct relay *relay,
                size_t flush_size, struct error *err);
void sweep_free(struct sweep *sweep);

/* Where a sweep of [ts, ...) must begin for the printer's slice. */
static inline decimal sweep_start(const struct sweep *sweep, decimal ts)
{
    return sweep->printer.from > ts ? sweep->printer.from - 1 : ts;
}

/* Sweeps [ts, te) for the printer's slice, after overlap_begin for each inner table. */
void sweep_run(struct sweep *sweep, const struct row *outer, decimal ts, decimal te);

#endif
