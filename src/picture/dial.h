/* How a picture reads and writes the times of a result. */
#ifndef TPJOIN_PICTURE_DIAL_H
#define TPJOIN_PICTURE_DIAL_H

#include "time/time.h"
#include "time/unit.h"
#include "time/zone.h"

/* Any of the pointers may be NULL. */
struct dial {
    enum time_kind kind;
    const struct zone *zone; /* only of zoned times */
    const char *zone_name;
    const struct time_unit *unit; /* of numbers */
};

/* The finite times of a picture, and whether something runs off either end of them. */
struct time_extent {
    struct time_range range;
    bool open_start, open_end;
};

#define YEAR_2 decimal_make(-62104060800, 0)
#define YEAR_9999 decimal_make(253370764800, 0)

/* Whether a time lies beyond the axis. Databases write 0001-01-01 and 9999-12-31 for "no start"
 * and "no end". Drawn to scale, they would leave no room for the rest. */
static inline bool dial_is_off_scale(const struct dial *dial, decimal time)
{
    if (dial->kind == TIME_NUMBER || dial->kind == TIME_CLOCK)
        return decimal_is_infinite(time);
    return time < YEAR_2 || time >= YEAR_9999;
}

static inline void extent_include(struct time_extent *extent, const struct dial *dial, decimal time)
{
    if (!dial_is_off_scale(dial, time))
        range_include(&extent->range, time, time);
    else if (time < 0)
        extent->open_start = true;
    else
        extent->open_end = true;
}

void dial_append_time(const struct dial *dial, decimal time, struct buffer *out);
/* Appends "[2, 8)", or "at 2" for an instant, which in a picture has ts = te. */
void dial_append_interval(const struct dial *dial, decimal ts, decimal te, struct buffer *out);
/* Appends a sentence on the clock or the unit of the axis, if there is anything to say. */
void dial_append_note(const struct dial *dial, struct buffer *out);

#endif
