/* A result row as a bar of a timeline. Labels have a fixed size, which bounds the memory whatever
 * the cells hold. */
#ifndef TPJOIN_OUTPUT_SVG_BAR_H
#define TPJOIN_OUTPUT_SVG_BAR_H

#include "output/encoder.h"
#include "picture/hues.h"
#include "picture/picture.h"

struct placed_bar {
    uint64_t panel; /* the identity of the outer row, or of a set operation's facts */
    struct bar row, window;
    bool has_chance;
};

static inline char svg_kind_of(const struct result_row *row)
{
    bool matched = row->window->kind == WINDOW_NEGATING && row->lineage.connective == CONNECT_AND;
    return (char)(!row->window->outer ? BAR_MERGED
                  : matched           ? BAR_MATCHED
                                      : window_letter(row->window->kind));
}

/* An instant ends a hair after its start in a sweep, and at its start in a picture. */
static inline decimal svg_end_of(const struct document *document, decimal ts, decimal te)
{
    return document->roles & ROLE(AT) && te == ts + 1 ? ts : te;
}

/* Appends a struct placed_bar. */
void svg_bar_encode(struct encoder *encoder, const struct result_row *row, struct buffer *out);
/* Adds it to a picture that has room. */
void svg_bar_place(struct picture *picture, const struct placed_bar *bar);

#endif
