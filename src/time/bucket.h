/* Cuts time into buckets of one length, on a zone's clock.
 *
 * A bucket lasts from the first instant at which the clock shows its start, or later, until the
 * same holds for its end. So a day may have 23 hours, and a repeated hour is not cut in two. */
#ifndef TPJOIN_TIME_BUCKET_H
#define TPJOIN_TIME_BUCKET_H

#include "time/timescale.h"

struct buckets {
    int64_t months;           /* or else: */
    fine_count width, origin; /* on the clock */
    const struct zone *zone;  /* or NULL */
    int64_t per_second;       /* of the times' unit, where numbers are on a zone's clock; else 1 */
};

/* A faulty length is a usage error that lacks the option's name. */
bool buckets_read(const struct timescale *scale, const char *length, struct buckets *out,
                  struct error *err);
/* Whether dates are not enough to print the bounds. */
bool buckets_split_days(const struct buckets *buckets);
/* Whether the buckets of UTC would be the zone's too, at its last two offsets. */
bool buckets_suit(const struct buckets *buckets, const struct zone *zone);
/* The bucket that holds a finite time. False if a bound would be no time of that kind. */
bool bucket_around(const struct buckets *buckets, decimal time, enum time_kind kind,
                   struct time_range *out);

#endif
