/* The shapes and the lettering of an SVG picture, appended to a buffer. Lengths are whole pixels; a
 * style is a list of classes from the sheet in canvas.c. */
#ifndef TPJOIN_PICTURE_CANVAS_H
#define TPJOIN_PICTURE_CANVAS_H

#include "base/utf8.h"
#include "base/visible.h"

enum { SMALL_LETTER_WIDTH = 7 }; /* at least that of a digit in the style "note" */

struct box {
    int x, y, width, height;
};

/* Which part of a text gives way to an ellipsis if there is no room for it all. */
enum elision { ELIDE_END, ELIDE_MIDDLE };

/* A chart has more styles. */
enum canvas_use { CANVAS_TIMELINE, CANVAS_CHART };

void canvas_begin(struct buffer *canvas, int width, int height, enum canvas_use use);
void canvas_end(struct buffer *canvas);

void canvas_rectangle(struct buffer *canvas, struct box box, const char *style);
/* A bar that is `shade` per cent opaque and comes to a point at each open end. */
void canvas_bar(struct buffer *canvas, struct box box, const char *style, int shade,
                bool open_start, bool open_end);
void canvas_diamond(struct buffer *canvas, int x, int y, int reach, const char *style, int shade);
/* Columns of one pixel, from x on, that rise from the base by their heights, or hang from it. */
void canvas_skyline(struct buffer *canvas, int x, int base, const int *heights, int count,
                    const char *style, int shade);

/* Text must be visible (see visible.h). `y` is the middle of its line. */
void canvas_text(struct buffer *canvas, int x, int y, const char *style, struct text text);
/* A guess that is seldom too small, for the style "note". */
int canvas_note_width(struct text text);
/* These two are for the monospaced styles: all but "note". */
int canvas_text_width(struct text text);
void canvas_fit_text(struct buffer *canvas, int x, int y, const char *style, struct text text,
                     int room, enum elision elision);

/* What is drawn between these two calls shows the text under a pointer. */
void canvas_begin_tip(struct buffer *canvas, struct text text);
void canvas_end_tip(struct buffer *canvas);

#endif
