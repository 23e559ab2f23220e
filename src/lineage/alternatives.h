/* Sorts a formula's alternatives into their groups, and adds up their weights. */
#ifndef TPJOIN_LINEAGE_ALTERNATIVES_H
#define TPJOIN_LINEAGE_ALTERNATIVES_H
#include "lineage/formula.h"

/* Once all is parsed and weighed. Fails if a group's weights add up to more than MASS_MAX. */
bool formula_find_groups(struct formula *formula, struct error *err);

#endif
