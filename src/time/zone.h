/* Time zones: from a local time to UTC, and back. */
#ifndef TPJOIN_TIME_ZONE_H
#define TPJOIN_TIME_ZONE_H

#include "base/buffer.h"
#include "base/decimal.h"

/* A stretch of time with one offset. */
struct zone_span {
    int64_t start;     /* in UTC */
    int64_t local_end; /* on its own clock; never less than that of the span before */
    int32_t offset;    /* seconds east of UTC */
};

/* The spans cover all time, in order. A zeroed zone is empty, and may be freed. */
struct zone {
    struct zone_span *spans;
    size_t count, capacity;
};

/* Takes UTC, an offset such as +05:30, or a name in the system's zone database ($TZDIR, else
 * /usr/share/zoneinfo). An unknown name is a usage error about `option`. Free the zone even after a
 * failure. */
bool zone_load(struct zone *zone, const char *option, const char *name, struct error *err);
/* The same from the padded bytes of a zone file; ERROR_INPUT if they are none. */
bool zone_parse(struct zone *zone, struct text file, struct error *err);
void zone_free(struct zone *zone);

/* The first instant at which the zone's clocks show that time or a later one. So a repeated time is
 * its first occurrence, a skipped one is the instant of the jump, and no two times swap places.
 * The local time must lie within the calendar. */
decimal zone_to_utc(const struct zone *zone, decimal local);
/* The span that holds a second of UTC. */
const struct zone_span *zone_span_at(const struct zone *zone, int64_t seconds);
/* What the zone's clocks show at an instant within the calendar. */
static inline decimal zone_to_local(const struct zone *zone, decimal time)
{
    int64_t seconds = decimal_floor(time);
    return decimal_make(seconds + zone_span_at(zone, seconds)->offset, decimal_fraction(time));
}

/* As put_time for TIME_ZONED, but on the zone's clock and with its offset:
 * 2020-03-15T15:30:00+01:00. A time that would leave the years 1 to 9999 there stays in UTC. */
char *put_local_time(char *out, decimal time, const struct zone *zone);

#endif
