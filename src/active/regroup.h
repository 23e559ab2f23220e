/* In a union, a row with the lineage `a1 | a2` may hand over to two rows, `a1` and `a2`. The rows'
 * lineages change there, but the result's does not, so its window must run on. */
#ifndef TPJOIN_ACTIVE_REGROUP_H
#define TPJOIN_ACTIVE_REGROUP_H

#include "sort/row.h"

/* A lineage that comes at a boundary, or else leaves. */
struct changed_lineage {
    const struct row *row;
    bool comes;
};

/* Whether those that leave and those that come are disjunctions of the same operands, and not seen
 * to differ in probability. It may fill `err`. */
bool only_regrouped(const struct changed_lineage *changed, size_t size, struct error *err);

#endif
