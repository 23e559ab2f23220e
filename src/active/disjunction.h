/* Some rows, as the OR of their lineages. */
#ifndef TPJOIN_ACTIVE_DISJUNCTION_H
#define TPJOIN_ACTIVE_DISJUNCTION_H

#include "sort/row.h"

struct disjunct {
    const struct row *row;
    struct disjunct *next;
};

/* The first `count` disjuncts of a list, in the order of their rows' starts, then numbers. */
struct disjunction {
    const struct disjunct *first;
    size_t count;
    bool has_chance;      /* else the reader multiplies */
    struct chance chance; /* that any holds where the other branch does, if that is a product */
};

/* The two disjunctions of a lineage `A op B`. A set operation has R's rows in A and S's in B. A
 * join has its inner rows in B, and leaves A to the outer row. */
enum branch { BRANCH_A, BRANCH_B, BRANCHES };

#endif
