/* A row's p as one of θ's exact numbers. */
#ifndef TPJOIN_THETA_CHANCE_NUMBER_H
#define TPJOIN_THETA_CHANCE_NUMBER_H

#include "base/chance.h"
#include "theta/functions.h"

/* The decimal that it was read from, if that had up to 15 places; else its value to 18 places. Only
 * certainty is 1, and only impossibility is 0. */
decimal number_of_chance(struct chance chance);

/* What a number would be after it was read as a p. So one with more digits than a double holds
 * still equals the p that was written alike. */
extern const struct function chance_rounding;

#endif
