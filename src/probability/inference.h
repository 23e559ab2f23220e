/* A formula's probability, by the cheapest way.
 *
 * Code that tries a variable's two values, or multiplies the chances of two variables, must first
 * ask whether it has rivals (group_cases.h). */
#ifndef TPJOIN_PROBABILITY_INFERENCE_H
#define TPJOIN_PROBABILITY_INFERENCE_H

#include "probability/poll.h"

/* Whether the formula is fully weighted and quickest solved without a circuit. */
bool probability_is_easy(const struct formula *formula);

/* Of such a formula. */
struct chance probability_of_easy(struct formula *formula);

/* Exact or, past the work budget, within the circuit's epsilon. If a weight is missing, *out is
 * set only if the formula proves to be a contradiction or a tautology. Restarts the circuit. */
bool probability_of_formula(struct formula *formula, struct circuit *circuit, struct chance *out,
                            struct error *err);

/* The same for a weighted wire of a circuit that was started with this formula. */
bool probability_of_wire(const struct formula *formula, struct circuit *circuit, wire root,
                         struct chance *out, struct error *err);

/* And that a tidy poll of such wires, one or more, reaches its `least`. */
bool probability_of_poll(const struct formula *formula, struct circuit *circuit,
                         const struct poll *poll, struct chance *out, struct error *err);

#endif
