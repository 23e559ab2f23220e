/* What times and lengths on the command line mean beside an input's times, once those are read.
 *
 * A length is read as for --duration. A written time is read under --tz, but not under
 * --time-format, since it is the user's and not the file's. */
#ifndef TPJOIN_TIME_TIMESCALE_H
#define TPJOIN_TIME_TIMESCALE_H

#include "time/length.h"
#include "time/zone.h"

/* A zeroed one is that of an input without times. */
struct timescale {
    unsigned kinds;               /* the set of enum time_kind in the sample, as it prints */
    const struct time_unit *unit; /* of numeric times, or NULL */
    /* What a length without a unit counts. NULL beside numbers of no known unit, and where dates
     * and timestamps are mixed. */
    const struct time_unit *bare_unit;
    const struct zone *zone; /* --tz, or NULL */
};

/* Failures are usage errors that lack the option's name. */

/* Makes a parsed length, which is not negative, one that timescale_move takes. Beside numbers and
 * times of day it then has only an amount, in the times' unit. */
bool timescale_fit_length(const struct timescale *scale, struct length *length, struct error *err);
/* Parses and fits text that need not be padded. A leading minus reverses it, if `negative` allows.
 */
bool timescale_read_length(const struct timescale *scale, struct text text, bool negative,
                           struct length *out, struct error *err);

/* Reads text that need not be padded, such as 12.5, 2024-03-01 or -infinity. *kind is the one that
 * it prints in, and 0 for an infinity. Beside dates, 20240301 is one. */
bool timescale_read_time(const struct timescale *scale, struct text text, decimal *out,
                         enum time_kind *kind, struct error *err);

/* Adds a fitted length: months and days on the zone's clock, then the rest. An open bound stays.
 * False if the sum is no number; whether it can be printed is for time_in_range to say. */
bool timescale_move(const struct timescale *scale, decimal time, const struct length *length,
                    decimal *out);

/* Whether a fitted length would give a date a time of day. */
static inline bool length_splits_days(const struct length *length)
{
    return decimal_fraction(length->amount) != 0 || decimal_floor(length->amount) % DAY != 0;
}

#endif
