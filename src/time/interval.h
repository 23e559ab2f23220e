/* A row's cells to its half-open interval. */
#ifndef TPJOIN_TIME_INTERVAL_H
#define TPJOIN_TIME_INTERVAL_H

#include "time/time.h"

struct interval {
    decimal ts, te; /* ts <= te */
    unsigned kinds; /* the set of enum time_kind that printing it needs */
};

struct interval_style;

/* The cells are padded. Fails for a bad row, with the offending value and without a place. */
bool interval_read(const struct interval_style *style, struct text first, struct text second,
                   struct interval *out, struct error *err);

#endif
