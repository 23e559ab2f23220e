/* The kinds of bars, their colours, and the shade of a probability. */
#ifndef TPJOIN_PICTURE_HUES_H
#define TPJOIN_PICTURE_HUES_H

#include "picture/canvas.h"

/* A kind is one of these, or a window's letter: U, O or N. */
enum { BAR_ROW = 'R', BAR_MATCHED = 'S' /* in a semi join */, BAR_MERGED = 'M' };

enum { SWATCH = 10 };

struct hue {
    char kind;
    const char *name, *style;
};

const struct hue *hue_of(char kind);
/* A set of kinds is these ORed. */
unsigned hue_bit(char kind);
/* Per cent. Text is legible on every shade. */
int shade_of(double p);

/* A legend's sample of a colour, on the line whose middle is y. */
static inline struct box swatch_at(int x, int y)
{
    return (struct box){x, y - SWATCH / 2 - 1, SWATCH, SWATCH};
}

/* Names a set of kinds from x on, and returns the x that is free. */
int hues_draw_legend(struct buffer *canvas, unsigned kinds, int x, int y);

#endif
