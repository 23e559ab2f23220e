/* Any number of intervals with a value each, in any order, summed up in a fixed number of bins.
 *
 * The range of time need not be known: the bins get wider as it grows, but at least half of them
 * stay in use, so each is narrower than a pixel. A time is finite or plus or minus FINE_OPEN. */
#ifndef TPJOIN_PICTURE_STRIP_H
#define TPJOIN_PICTURE_STRIP_H

#include "picture/fine.h"

enum {
    STRIP_BINS = 2048,
    STRIP_FAN = 8, /* the bins in a block, and the blocks in a larger one */
    STRIP_PLACES = STRIP_BINS + STRIP_BINS / (STRIP_FAN - 1),
};

/* What some rows come to over a stretch of time. A zeroed one has no rows. */
struct blend {
    double rows;     /* how many hold, on average; not 0 however short they are */
    double sum;      /* of the values of those that hold, on average */
    float low, high; /* the extremes of the values and 0 */
};

/* Adds rows that take up this share of the stretch. */
static inline void blend_add(struct blend *to, struct blend blend, double share)
{
    to->rows += blend.rows * share;
    to->sum += blend.sum * share;
    to->low = blend.low < to->low ? blend.low : to->low;
    to->high = blend.high > to->high ? blend.high : to->high;
}

/* A zeroed strip is empty. */
struct strip {
    bool placed;            /* it has seen a finite time */
    unsigned shift;         /* the bin of a time is time >> shift */
    fine_count first, last; /* the bins in use */
    double per_width;
    struct blend before, after; /* what holds all the way outside of them */
    struct blend beyond[2];     /* what lies wholly at the open start, and at the open end */
    struct blend places[STRIP_PLACES];
};

/* Takes the rows over an interval. from = to only if both are open. */
struct blend_consumer {
    void (*consume)(void *context, fine_count from, fine_count to, struct blend blend);
    void *context;
};

void strip_add(struct strip *strip, fine_count from, fine_count to, struct blend blend);
/* Hands on all that the strip holds, bin by bin. */
void strip_replay(const struct strip *strip, struct blend_consumer consumer);

#endif
