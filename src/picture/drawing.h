/* A timeline in the making: its columns, its axis, and how far down it has got. */
#ifndef TPJOIN_PICTURE_DRAWING_H
#define TPJOIN_PICTURE_DRAWING_H

#include "picture/axis.h"
#include "picture/canvas.h"
#include "picture/picture.h"

enum {
    MARGIN = 16,
    SPACE = 6,
    INDENT = 14,       /* of a window's facts */
    FACTS_LIMIT = 280, /* the widest that the column of facts gets */
    PLOT_WIDTH = 660,
    LINE_HEIGHT = 20,
};

struct drawing {
    const struct picture *picture;
    enum time_kind times;
    struct buffer *canvas;
    struct axis axis;
    bool open_start, open_end; /* some bar runs off that end of the axis */
    int plot_x, axis_x, chance_x, width;
    int y, axis_y; /* of the next line, and of the latest axis */
    struct buffer tip;
};

/* Fills in the rest, given the picture, the times and the canvas. */
void drawing_lay_out(struct drawing *drawing);
/* Whether a time lies at an edge of the plot, beyond the axis. */
bool drawing_is_off_scale(const struct drawing *drawing, decimal time);
int drawing_x_of(const struct drawing *drawing, decimal time);
/* Draws the axis at y, over the grid, and moves on. */
void drawing_add_axis(struct drawing *drawing);

#endif
