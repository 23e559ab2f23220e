/* The probability of a window whose rows may share variables. */
#ifndef TPJOIN_PROBABILITY_SOLVER_H
#define TPJOIN_PROBABILITY_SOLVER_H

#include "lineage/lineage.h"

/* A row's lineage in A or B (see enum connective): `full` where it has that, else `shown`. */
struct subformula {
    struct text formula; /* padded */
    struct chance chance;
};

/* One thread's scratch memory. `epsilon` is --approx, or 0. */
struct solver;
struct solver *solver_new(double epsilon, struct error *err);
void solver_free(struct solver *solver);

/* disjuncts[0] to disjuncts[first_count - 1] make A, and the rest up to `count` make B; they may
 * repeat. The result depends on the arguments alone, never on earlier calls. Fails if a variable
 * or a disjunct has two probabilities, if alternatives add up to more than 1, if a weight is needed
 * and missing, or past the work budget.
 */
bool solver_chance(struct solver *solver, enum connective connective,
                   const struct subformula *disjuncts, size_t first_count, size_t count,
                   struct chance *out, struct error *err);

/* The chance that the true rows count `least` or more, where row i counts times[i], which is not 0.
 * Formulas may repeat. The result and the failures are as for solver_chance. */
bool solver_at_least(struct solver *solver, const struct subformula *rows, const uint64_t *times,
                     size_t count, uint64_t least, struct chance *out, struct error *err);

/* Whether the last call's result has a q to multiply by. One near 0 may not, for want of weights.
 */
bool solver_knows_complement(const struct solver *solver, struct chance result);

/* Fails if two rows with the same formula give it, or one of its variables, two probabilities. */
bool subformulas_agree(struct subformula a, struct subformula b, struct error *err);

#endif
