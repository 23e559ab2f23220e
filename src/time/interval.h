/* A row's cells to its half-open interval. */
#ifndef TPJOIN_TIME_INTERVAL_H
#define TPJOIN_TIME_INTERVAL_H

#include "time/half_open.h"

/* The cells are padded, and an instant's is both. Fails for a bad row, with the offending value and
 * without a place. */
bool interval_read(const struct interval_style *style, struct text first, struct text second,
                   struct interval *out, struct error *err);
/* The same where a bound may have its date and its time of day in two columns. */
bool interval_read_columns(const struct interval_style *style, const struct written_time cells[2],
                           struct interval *out, struct error *err);

#endif
