/* The exact chance that a poll reaches its `least`, within a budget. */
#ifndef TPJOIN_PROBABILITY_AT_LEAST_H
#define TPJOIN_PROBABILITY_AT_LEAST_H

#include "probability/poll.h"

/* Of a tidy poll with votes, all of whose variables have a chance. False past the work budget or
 * if the circuit failed. */
bool at_least_chance(struct circuit *circuit, const struct poll *poll, struct chance *out);

#endif
