/* Finds the products that a join has multiplied out.
 *
 * A projection of a join on a key is r1 & s1 | r1 & s2 | r2 & s1 | r2 & s2, on which expansions
 * take cubic time. As (r1 | r2) & (s1 | s2) it has each variable once, and takes one pass. The
 * lineage of every hierarchical query without a repeated relation has such a form (Olteanu and
 * Huang). */
#ifndef TPJOIN_PROBABILITY_FACTOR_H
#define TPJOIN_PROBABILITY_FACTOR_H
#include "probability/circuit.h"

/* An equivalent wire, in time about linear in its size; the root itself if nothing factors. */
wire factor_products(struct circuit *circuit, wire root);

#endif
