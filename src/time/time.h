/* Points in time. Each is a decimal: the number itself, seconds since 1970-01-01T00:00:00 for dates
 * and timestamps (in UTC if zoned), or seconds since midnight for times of day. */
#ifndef TPJOIN_TIME_TIME_H
#define TPJOIN_TIME_TIME_H

#include "base/decimal.h"
#include "base/error.h"

/* What a time looks like, in the input and in the output. A set of kinds is their bits ORed. */
enum time_kind {
    TIME_NUMBER = 1,
    TIME_CLOCK = 2,  /* 09:30:00 */
    TIME_DATE = 4,   /* 2020-03-15 */
    TIME_STAMP = 8,  /* 2020-03-15T14:30:00 */
    TIME_ZONED = 16, /* 2020-03-15T14:30:00Z */
    TIME_PACKED = 32 /* 20200315, in the output only: it is read as a TIME_DATE */
};

/* From the first start to the last end of some rows. */
struct time_range {
    decimal first, last;
};

#define NO_TIMES ((struct time_range){DECIMAL_INFINITY, DECIMAL_MINUS_INFINITY})

static inline void range_include(struct time_range *range, decimal first, decimal last)
{
    if (__builtin_expect(first < range->first, 0))
        range->first = first;
    if (__builtin_expect(last > range->last, 0))
        range->last = last;
}

/* What the two cells `first` and `second` hold of an interval. */
enum interval_form {
    INTERVAL_START_END,
    INTERVAL_PERIOD,         /* [2,8) in `first` */
    INTERVAL_START_DURATION, /* a length in `second` */
    INTERVAL_START_ONLY,     /* the length is in the options */
    INTERVAL_INSTANT,        /* one time in `first`, which is both bounds */
    INTERVAL_NONE,           /* no cells: the row always holds */
};

/* The kinds that can be compared with the first kind of a set, or 0 for the empty set. */
static inline unsigned time_family(unsigned kinds)
{
    unsigned first = kinds & -kinds;
    return first & (TIME_DATE | TIME_STAMP) ? TIME_DATE | TIME_STAMP : first;
}

/* For messages: a set of kinds in the plural, and the way out for a set that cannot be compared. */
const char *time_kinds_name(unsigned kinds);
const char *time_clash_advice(unsigned kinds);

/* The kind in which to print the times of two inputs, given the set that each held (0 for none).
 * Fails, naming both inputs and the way out, if they cannot be compared. */
bool time_common_kind(const unsigned kinds[2], const char *const labels[2], enum time_kind *out,
                      struct error *err);

/* Writes a time to padded memory: nothing for an open end, -infinity for an open start. */
enum { TIME_TEXT_MAX = 56 };
char *put_time(char *out, decimal time, enum time_kind kind);
/* For a message, where an open end is "infinity". Use it like show(). */
struct shown show_time(decimal time, enum time_kind kind);

#endif
