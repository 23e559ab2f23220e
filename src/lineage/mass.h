/* Sums of the probabilities of alternatives, which exclude each other.
 *
 * The chance that none is true is 1 less their sum, and in doubles 1 - 0.6 - 0.399999999 keeps
 * seven digits. So a mass is a fixed-point decimal, in which a p of up to 15 places is exact. */
#ifndef TPJOIN_LINEAGE_MASS_H
#define TPJOIN_LINEAGE_MASS_H
#include "base/chance.h"
#include "base/decimal.h"

typedef fine_count mass;

#define MASS_PLACE ((mass)1000000000000) /* the 15th */
#define MASS_ONE (MASS_PLACE * 1000000000000000)
#define MASS_SLACK (MASS_PLACE * 1000) /* 1e-12: a sum so close to 1 is 1 */
#define MASS_MAX (MASS_ONE + MASS_ONE / 1000)

static inline mass mass_of(struct chance chance)
{
    double less = chance.p < chance.q ? chance.p : chance.q;
    int64_t steps;
    mass part = chance_is_short(less, &steps) ? steps * MASS_PLACE : (mass)(less * 1e27);
    return chance.p < chance.q ? part : MASS_ONE - part;
}

static inline double mass_value(mass sum)
{
    return (double)sum / 1e27;
}

/* Whether one of the alternatives must be true. */
static inline bool mass_is_complete(mass sum)
{
    return sum >= MASS_ONE - MASS_SLACK;
}

/* Whether they are to be scaled to 1. Past MASS_MAX they are an error. */
static inline bool mass_overflows(mass sum)
{
    return sum > MASS_ONE + MASS_SLACK;
}

/* The chance that none of them is true. */
static inline double mass_left(mass sum)
{
    return mass_is_complete(sum) ? 0 : mass_value(MASS_ONE - sum);
}

#endif
