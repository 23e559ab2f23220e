/* Windows whose rows may share variables, as in a self-join or a chain of joins. */
#ifndef TPJOIN_RESULT_CORRELATED_H
#define TPJOIN_RESULT_CORRELATED_H

#include "result/concat.h"

/* One thread's scratch memory. Zero it, and set `epsilon`. */
struct untangler {
    double epsilon;
    struct solver *solver;
    struct lineage_set set;
    struct disjunct *disjuncts;
    size_t disjunct_capacity;
    struct subformula *operands;
    size_t operand_capacity;
};

void untangler_free(struct untangler *untangler);

/* Drops repeated operands from the formula, which then lasts until the next call. Gives its exact
 * probability, unless `chance` is NULL. */
bool untangle(struct untangler *untangler, struct concatenation *formula, struct chance *chance,
              struct error *err);

#endif
