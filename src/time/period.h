/* An interval in one cell, cut into its bounds. */
#ifndef TPJOIN_TIME_PERIOD_H
#define TPJOIN_TIME_PERIOD_H

#include "base/text.h"

/* The bounds lie within the cell. One that is left out has no text. */
struct period {
    struct text start, end;
    bool start_excluded, end_included;
};

/* Reads [2,8), (2, 7], [2,8[, [1,5;2,5), (,8) or ["2020-03-15 14:30:00+01",). */
bool period_split(struct text cell, struct period *out);

#endif
