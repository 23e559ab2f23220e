/* Some rows, as the OR of their lineages. */
#ifndef TPJOIN_ACTIVE_DISJUNCTION_H
#define TPJOIN_ACTIVE_DISJUNCTION_H

#include "sort/row.h"

/* It has at hand what each window needs of its row. */
struct disjunct {
    const struct row *row;
    struct disjunct *next;
    struct chance chance;
    const char *lineage;
    uint32_t lineage_len;
    uint8_t shape;
    bool odd_lineage;
};

static ALWAYS_INLINE struct disjunct disjunct_of(const struct row *row, struct disjunct *next)
{
    struct text lineage = row_lineage(row);
    return (struct disjunct){row,
                             next,
                             row_chance(row),
                             lineage.ptr,
                             (uint32_t)lineage.len,
                             (uint8_t)row_shape(row),
                             row_has(row, ROW_ODD_LINEAGE)};
}

static inline struct text disjunct_lineage(const struct disjunct *disjunct)
{
    return (struct text){disjunct->lineage, disjunct->lineage_len};
}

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
