/* Draws a track that is not dense, row by row, each with its tip. */
#ifndef TPJOIN_PICTURE_GLYPHS_H
#define TPJOIN_PICTURE_GLYPHS_H

#include "picture/overview.h"
#include "picture/raster.h"

struct marking {
    struct drawing *drawing;
    const struct subject *subject;
    const struct band *band;
    const struct lane *lane;
    size_t series;
};

/* Bars as high as their p, through which those behind them show; instants are pins. */
void glyphs_draw_rows(const struct marking *marking, bool by_kind);
/* A line that steps from row to row, and falls to 0 between rows that do not touch. */
void glyphs_draw_steps(const struct marking *marking);
void glyphs_draw_buckets(const struct marking *marking, const char *style);

#endif
