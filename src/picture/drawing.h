/* A picture in the making: its columns, its axis, and how far down it has got. */
#ifndef TPJOIN_PICTURE_DRAWING_H
#define TPJOIN_PICTURE_DRAWING_H

#include "picture/axis.h"
#include "picture/canvas.h"

enum {
    MARGIN = 16,
    SPACE = 6,
    PLOT_WIDTH = 660,
    LINE_HEIGHT = 20,
};

/* Set the dial and the extent, and zero the rest. */
struct drawing {
    struct dial dial;
    struct time_extent extent;
    struct axis axis;
    int plot_x, axis_x, figures_x, width;
    int y;                          /* of the next line */
    struct buffer backdrop, canvas; /* held back, since the height comes first */
    struct buffer words;            /* for any text in the making */
};

void drawing_lay_out(struct drawing *drawing, int labels_width, int figures_width);
/* A time that is off the scale lies at an edge of the plot. */
int drawing_x_of(const struct drawing *drawing, decimal time);
/* The x and the width, which is never 0, of an interval. */
struct box drawing_span(const struct drawing *drawing, decimal ts, decimal te);

/* These two draw at y, and move on. The titles stand over the labels and the figures. */
void drawing_add_axis(struct drawing *drawing, const char *title, const char *figures_title);
void drawing_add_rule(struct drawing *drawing, const char *style);
/* Draws a line for each tick, behind all else. */
void drawing_add_grid(struct drawing *drawing, int top, int bottom);

/* Appends the document and frees the drawing. Memory that was short shows in out->failed. */
void drawing_finish(struct drawing *drawing, enum canvas_use use, struct buffer *out);

/* The words, emptied. */
static inline struct buffer *drawing_new_words(struct drawing *drawing)
{
    buffer_clear(&drawing->words);
    return &drawing->words;
}

#endif
