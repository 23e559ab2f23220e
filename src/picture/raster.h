/* A track as the columns of pixels of a plot, and the ways to draw them. */
#ifndef TPJOIN_PICTURE_RASTER_H
#define TPJOIN_PICTURE_RASTER_H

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

struct raster {
    struct drawing *drawing;
    struct blend columns[PLOT_WIDTH];
};

void raster_make(struct raster *raster, struct drawing *drawing, const struct track *track);

/* The mean of the values, in front of their extremes. A gap counts as 0. */
void raster_draw_means(const struct raster *raster, const struct band *band);
/* The highest values, the darker the more rows there are. For instants, which have no mean. */
void raster_draw_crowds(const struct raster *raster, const struct band *band, const char *style);
/* The sum over the rows that hold. */
struct gauge raster_fit_sums(const struct raster *raster, int steps);
void raster_draw_sums(const struct raster *raster, const struct band *band);

#endif
