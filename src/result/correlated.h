/* Windows whose rows may share variables, as in a self-join or a chain of joins. */
#ifndef TPJOIN_RESULT_CORRELATED_H
#define TPJOIN_RESULT_CORRELATED_H

#include "active/lineage_set.h"
#include "probability/solver.h"
#include "result/concat.h"

/* One thread's scratch memory. Zero it, and set `epsilon`. */
struct correlated {
    double epsilon;
    struct solver *solver;
    struct lineage_set set;
    struct disjunction distinct[BRANCHES];
    struct disjunct *disjuncts;
    size_t disjunct_capacity;
    struct subformula *subformulas;
    size_t subformula_capacity;
    uint64_t *times;
    size_t times_capacity;
};

void correlated_free(struct correlated *scratch);

/* Drops repeated operands from the lineage, which then lasts until the next call. Gives its exact
 * probability, unless `chance` is NULL. */
bool correlated_chance(struct correlated *scratch, struct concatenation *lineage,
                       struct chance *chance, struct error *err);

/* A row that stands for so many with its lineage. */
struct counted_row {
    struct disjunct disjunct; /* first, so that a disjunct's address is its counted row's */
    uint64_t times;
};

/* The exact chance that `least` or more of a list of counted rows are true. */
bool correlated_at_least(struct correlated *scratch, const struct disjunction *rows, uint64_t least,
                         struct chance *chance, struct error *err);

#endif
