/* An estimate of a probability: the share of random worlds in which it holds. */
#ifndef TPJOIN_PROBABILITY_SAMPLE_H
#define TPJOIN_PROBABILITY_SAMPLE_H

#include "probability/poll.h"

/* That a poll of weighted votes reaches its `least`. The estimate is a function of the circuit and
 * the seed. */
bool sample_chance(struct circuit *circuit, const struct poll *poll, uint64_t seed,
                   struct chance *out, struct error *err);

#endif
