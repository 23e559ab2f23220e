/* Exact probabilities and proofs of impossibility, within a budget. */
#ifndef TPJOIN_PROBABILITY_DECOMPOSE_H
#define TPJOIN_PROBABILITY_DECOMPOSE_H

#include "probability/circuit.h"

/* Shannon's expansion: a formula's chance from those that it has if an event holds, and if not. */
static inline struct chance chance_by_cases(struct chance event, struct chance if_true,
                                            struct chance if_false)
{
    return (struct chance){chance_times(event.p, if_true.p) + chance_times(event.q, if_false.p),
                           chance_times(event.p, if_true.q) + chance_times(event.q, if_false.q)};
}

/* The exact probability of a weighted wire. False past the work budget or if the circuit failed. */
bool decompose_chance(struct circuit *circuit, wire root, struct chance *out);

/* The same within the budget that is set, with this width for eliminate_chance. */
bool decompose_within_budget(struct circuit *circuit, wire root, unsigned width,
                             struct chance *out);

/* Sets the budget that the following calls of decompose_refutes share. */
void decompose_allow_proofs(struct circuit *circuit);

/* Whether a wire is proven false in every world. */
bool decompose_refutes(struct circuit *circuit, wire claim);

#endif
