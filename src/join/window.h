/* The paper's generalized lineage-aware temporal window.
 *
 * The paper computes the windows of r with respect to s. Here those are the outer and the inner
 * side, since a right or full join also runs with R and S the other way round. */
#ifndef TPJOIN_JOIN_WINDOW_H
#define TPJOIN_JOIN_WINDOW_H

#include "base/schema.h"
#include "plan/operation.h"
#include "sort/row.h"

/* A row in a disjunction. */
struct disjunct {
    const struct row *row;
    struct disjunct *next;
};

/* The first `count` disjuncts of a list, in the order of their rows' starts, then numbers. */
struct disjunction {
    const struct disjunct *first;
    size_t count;
    bool has_chance;      /* else the reader multiplies */
    struct chance chance; /* that any holds, were they independent */
};

/* Only a set operation has rows in the first branch: those of R. */
enum branch { BRANCH_A, BRANCH_B, BRANCHES };

/* It is made anew for every line, so it is kept small. */
struct window {
    decimal ts, te;
    const struct row *outer; /* F_r and λ_r; NULL in a set operation */
    union {
        /* Of an overlapping window: F_s and λ_s, and where that row is in its table. */
        struct {
            const struct row *inner;
            uint64_t position;
        };
        /* Of a negating window: λ_s for each branch, and whether all variables, the outer row's
         * too, are known to occur once. */
        struct {
            const struct disjunction *active;
            bool independent;
        };
    };
    enum window_kind kind;
    enum branch branch; /* of the inner row */
};

#endif
