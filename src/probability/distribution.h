/* How many of some events are true, as far as "at least `least`" needs to know.
 *
 * A distribution is an array shares[0..top], where shares[k] is the chance of the count k, and
 * shares[least] that of `least` or more. `top` is the largest possible count or `least`, whichever
 * is less, and `least` is 1 or more. That of no events is {1}. Every share keeps its relative
 * precision down to 1e-300. What would underflow is 0, so 0 does not prove a count impossible. */
#ifndef TPJOIN_PROBABILITY_DISTRIBUTION_H
#define TPJOIN_PROBABILITY_DISTRIBUTION_H

#include "base/chance.h"

/* The top of a distribution whose largest count grows by `more`. */
static inline size_t distribution_top(size_t top, uint64_t more, size_t least)
{
    return more < least - top ? top + (size_t)more : least;
}

/* Of the sum of two independent counts. `out` overlaps neither, and has room up to its top, which
 * is returned. */
size_t distribution_convolve(const double *a, size_t a_top, const double *b, size_t b_top,
                             size_t least, double *restrict out);

/* Adds that convolution to what `out` holds. None of the three need add up to 1. */
void distribution_accumulate(const double *a, size_t a_top, const double *b, size_t b_top,
                             size_t least, double *restrict out);

/* Adds an independent event that counts `times` if true. There must be room up to the new top,
 * which is returned. */
size_t distribution_add(double *shares, size_t top, struct chance event, uint64_t times,
                        size_t least);

/* The chance of a count of k or more, for k up to `least`. Neither p nor q is below CHANCE_FLOOR:
 * only the caller knows what is impossible. */
struct chance distribution_at_least(const double *shares, size_t top, size_t k);

#endif
