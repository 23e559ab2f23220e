/* The length of an interval, in a unit. */
#ifndef TPJOIN_TIME_MEASURE_H
#define TPJOIN_TIME_MEASURE_H

#include "time/timescale.h"

/* Lengths are taken in the times' own unit, or in months, so that their sum is exact. The sum is
 * then multiplied by times / per. */
struct measure {
    uint64_t times, per;
    const struct time_unit *unit; /* NULL for that of numbers, if it is unknown */
    bool in_months;
    const struct zone *zone; /* on whose clock months begin, or NULL */
};

/* `unit` is a name from ns to w, or empty for the unit of a bare length. A faulty one is a usage
 * error that lacks the option's name. */
bool measure_read(const struct timescale *scale, const char *unit, struct measure *out,
                  struct error *err);
/* Of finite times. */
fine_count measure_between(const struct measure *measure, decimal ts, decimal te);

#endif
