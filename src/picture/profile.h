/* A track as the columns of pixels of a plot, and the ways to draw them. */
#ifndef TPJOIN_PICTURE_PROFILE_H
#define TPJOIN_PICTURE_PROFILE_H

#include "picture/drawing.h"
#include "picture/gauge.h"
#include "picture/track.h"

/* The part of a plot that one lane takes, and the values that it spans. */
struct band {
    int top, height;
    struct gauge gauge;
};

static inline int band_y(const struct band *band, double value)
{
    return band->top + band->height - gauge_position(&band->gauge, value, band->height);
}

/* How far a value stands above 0. No value but 0 is lower than `least`. */
static inline int band_rise(const struct band *band, double value, int least)
{
    int rise = band_y(band, 0) - band_y(band, value);
    return value > 0 && rise < least ? least : value < 0 && rise > -least ? -least : rise;
}

struct profile {
    struct drawing *drawing;
    struct blend columns[PLOT_WIDTH];
};

void profile_make(struct profile *profile, struct drawing *drawing, const struct track *track);

/* The mean of the values, in front of their extremes. A gap counts as 0. */
void profile_draw_means(const struct profile *profile, const struct band *band);
/* The highest values, the darker the more rows there are. For instants, which have no mean. */
void profile_draw_crowds(const struct profile *profile, const struct band *band, const char *style);
/* The sum over the rows that hold. */
struct gauge profile_fit_sums(const struct profile *profile, int steps);
void profile_draw_sums(const struct profile *profile, const struct band *band);

#endif
