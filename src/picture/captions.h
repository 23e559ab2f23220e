/* The words of a chart: its heading, the labels of its lanes, its legend and its notes.
 *
 * What all facts share stands once, in the heading. The columns that tell them apart make a table
 * to the left of the lanes. */
#ifndef TPJOIN_PICTURE_CAPTIONS_H
#define TPJOIN_PICTURE_CAPTIONS_H

#include "picture/drawing.h"
#include "picture/overview.h"

enum { LABEL_COLUMNS = 6 };

struct captions {
    const struct overview *overview;
    struct drawing *drawing;
    struct label_column {
        size_t index;
        int width;
    } columns[LABEL_COLUMNS];
    size_t column_count;
    int width;    /* of the labels */
    int legend_x; /* of its next entry, or 0 before the first */
};

/* Comes before the drawing is laid out. The calls after it draw at the drawing's y and move on,
 * unless they take a y. */
void captions_init(struct captions *captions, const struct overview *overview,
                   struct drawing *drawing);

void captions_add_heading(struct captions *captions);
void captions_put_column_names(struct captions *captions, int y);
void captions_put_label(struct captions *captions, const struct lane *lane, int y);
/* Adds an entry to the legend, whose line captions_add_notes ends. It has no swatch if the style
 * is NULL. */
void captions_put_key(struct captions *captions, const char *style, const char *meaning);
/* Says how many rows there are, which are folded together, and what the times are. */
void captions_add_notes(struct captions *captions);

/* Appends a line for each of the lane's facts, in full. */
void captions_append_facts(const struct captions *captions, const struct lane *lane,
                           struct buffer *out);
/* Appends the name of a series, with its unit if that is known. */
void captions_append_series(const struct captions *captions, size_t series, struct buffer *out);

#endif
