/* An estimate of a probability: the share of random worlds in which the formula holds. */
#ifndef TPJOIN_PROBABILITY_SAMPLE_H
#define TPJOIN_PROBABILITY_SAMPLE_H

#include "probability/circuit.h"

/* Of a weighted wire. The estimate is a function of the circuit and the seed. */
bool sample_chance(struct circuit *circuit, wire root, uint64_t seed, struct chance *out,
                   struct error *err);

#endif
