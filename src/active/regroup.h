/* In a union, a row with the lineage `a1 | a2` may hand over to two rows, `a1` and `a2`. The rows'
 * lineages change there, but the result's does not, so its window must run on. */
#ifndef TPJOIN_ACTIVE_REGROUP_H
#define TPJOIN_ACTIVE_REGROUP_H

#include "active/lineage_set.h"

/* Whether the lineages with just the mark `leaving` and those with just the mark `coming` are
 * disjunctions of the same operands, and not seen to differ in probability. It may fill `err`. */
bool only_regrouped(const struct lineage_set *set, unsigned leaving, unsigned coming,
                    struct error *err);

#endif
