/* The weight that some worlds give to each count: a distribution (distribution.h) that need not add
 * up to 1, and that knows which counts are possible even where their shares have underflowed. */
#ifndef TPJOIN_PROBABILITY_HISTOGRAM_H
#define TPJOIN_PROBABILITY_HISTOGRAM_H

#include "base/chance.h"

struct histogram {
    /* The lowest count of any of the worlds, and 1 more than the highest; both 0 without worlds. */
    size_t fewest, end;
    double *shares; /* from the count 0 on */
};

/* One without worlds, with room up to `top`. Its shares are for free(), or NULL without memory. */
struct histogram histogram_new(size_t top);

/* Of worlds that all count 0. It borrows their weight. */
static inline struct histogram histogram_of_weight(double *weight)
{
    return (struct histogram){0, 1, weight};
}

/* Adds worlds of one count. */
void histogram_add(struct histogram *histogram, size_t count, double weight);

/* Adds every pair of a world of `a` and one of `b`. */
void histogram_add_product(struct histogram *histogram, const struct histogram *a,
                           const struct histogram *b, size_t least);

/* Of `least` or more, if the histogram holds all worlds. */
struct chance histogram_chance(const struct histogram *histogram, size_t least);

#endif
