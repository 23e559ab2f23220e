/* The weight that some worlds give to each count: a distribution (distribution.h) that need not add
 * up to 1, and that knows which counts are possible even where their shares have underflowed. */
#ifndef TPJOIN_PROBABILITY_TALLY_H
#define TPJOIN_PROBABILITY_TALLY_H

#include "base/chance.h"

struct tally {
    /* The lowest count of any of the worlds, and 1 more than the highest; both 0 without worlds. */
    size_t fewest, end;
    double *shares; /* from the count 0 on */
};

/* One without worlds, with room up to `top`. Its shares are for free(), or NULL without memory. */
struct tally tally_new(size_t top);

/* Of worlds that all count 0. It borrows their weight. */
static inline struct tally tally_of_weight(double *weight)
{
    return (struct tally){0, 1, weight};
}

/* Adds worlds of one count. */
void tally_add(struct tally *tally, size_t count, double weight);

/* Adds every pair of a world of `a` and one of `b`. */
void tally_add_product(struct tally *tally, const struct tally *a, const struct tally *b,
                       size_t least);

/* Of `least` or more, if the tally holds all worlds. */
struct chance tally_chance(const struct tally *tally, size_t least);

#endif
