/* Variable elimination: the exact probability of a thin circuit, in time linear in its size. */
#ifndef TPJOIN_PROBABILITY_ELIMINATE_H
#define TPJOIN_PROBABILITY_ELIMINATE_H

#include "probability/circuit.h"

enum { WIDTH_MAX = 14 };

/* Of a weighted gate, if its nodes can be summed out one by one with none tied to more than `width`
 * bits of others, up to WIDTH_MAX. */
bool eliminate_chance(struct circuit *circuit, wire gate, unsigned width, struct chance *out);

#endif
