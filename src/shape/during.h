/* --during: cuts each row to one half-open interval. */
#ifndef TPJOIN_SHAPE_DURING_H
#define TPJOIN_SHAPE_DURING_H

#include "time/half_open.h"

/* Reads FROM,UNTIL, where a number counts what a bare length does. Failures are usage errors that
 * lack the option's name. */
bool during_read(struct interval *during, const char *argument, const struct timescale *scale,
                 struct error *err);
void during_explain(const struct interval *during, struct buffer *out);

/* False if nothing is left. A row with ts = te stays if that instant is within. */
static inline bool during_cut(const struct interval *during, struct interval *row)
{
    bool meets = row->ts < during->te && (row->te > during->ts || row->ts == during->ts);
    *row = (struct interval){decimal_max(row->ts, during->ts), decimal_min(row->te, during->te),
                             row->kinds | during->kinds};
    return meets;
}

#endif
