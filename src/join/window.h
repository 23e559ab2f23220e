/* The paper's generalized lineage-aware temporal window.
 *
 * The paper computes the windows of r with respect to s. Here those are the outer and the inner
 * side, since a right or full join also runs with R and S the other way round. A negating window
 * ends where its set of lineages changes, which a row that repeats a lineage does not do. */
#ifndef TPJOIN_JOIN_WINDOW_H
#define TPJOIN_JOIN_WINDOW_H

#include "active/disjunction.h"

/* A set of kinds is these bits ORed. */
enum window_kind {
    WINDOW_UNMATCHED = 1,
    WINDOW_OVERLAPPING = 2,
    WINDOW_NEGATING = 4,
    ALL_WINDOWS = 7,
};

/* One is made for every row of the result, so it is kept small. */
struct window {
    decimal ts, te;
    const struct row *outer; /* F_r and λ_r; NULL in a set operation */
    union {
        /* Of an overlapping window: F_s and λ_s, and where that row is in its table. */
        struct {
            const struct row *inner;
            uint64_t position;
            /* Or NULL: that row as the active set has it, if it shares no variable with the outer.
             */
            const struct disjunct *apart;
        };
        /* Of a negating window: λ_s for each branch, and whether the chance is a product, as it is
         * if no variable occurs twice. */
        struct {
            const struct disjunction *active;
            /* Or NULL. It must list the rows before they are read. */
            struct distinct_rows *distinct;
            bool independent;
        };
    };
    enum window_kind kind;
    enum branch branch; /* of the inner row */
};

#endif
