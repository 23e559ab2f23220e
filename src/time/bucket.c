#include "time/bucket.h"

enum { FIRST_MONDAY = 4, FIRST_MONTH = 1970 * 12 };

#define FINE_DAY ((fine_count)DECIMAL_UNIT * DAY)

static fine_count width_of(const struct length *length)
{
    return length->days * FINE_DAY + decimal_to_fine(length->amount);
}

/* Under a zone, numbers are Unix times if they or the length have a unit. The buckets are then
 * worked out as beside zoned times. */
static bool choose_clock(struct timescale *scale, const char *length, struct buckets *out,
                         struct error *err)
{
    struct length written = LENGTH_ZERO;
    bool unix_times =
        scale->kinds == TIME_NUMBER && scale->zone &&
        (scale->unit || (length_parse_argument(text_of(length), &written) && !written.bare));
    *out = (struct buckets){.zone = unix_times || scale->kinds & TIME_ZONED ? scale->zone : NULL,
                            .per_second = 1};
    if (!unix_times)
        return true;
    if (scale->unit && (scale->unit->basic != UNIT_SECOND || scale->unit->times > 1))
        return fail_usage(err, "times that count %ss are on no clock; leave out --tz",
                          scale->unit->word);
    out->per_second = scale->unit ? scale->unit->per : 1;
    *scale = (struct timescale){TIME_ZONED, NULL, scale->bare_unit, scale->zone};
    return true;
}

bool buckets_read(const struct timescale *scale, const char *length, struct buckets *out,
                  struct error *err)
{
    struct timescale own = *scale;
    struct length step;
    struct length origin = LENGTH_ZERO;
    if (strpbrk(length, "wW")) /* no other unit has that letter */
        origin.days = FIRST_MONDAY;
    if (!choose_clock(&own, length, out, err) ||
        !timescale_read_length(&own, text_of(length), false, &step, err) ||
        !timescale_fit_length(&own, &origin, err))
        return false;
    out->months = step.months;
    out->width = width_of(&step);
    out->origin = scale->kinds & TIME_CLOCK ? 0 : width_of(&origin);
    if (out->months > 0 && out->width > 0)
        return fail_usage(err,
                          "'%s' has months and a shorter unit, so its multiples are unclear; "
                          "give one or the other",
                          show(text_of(length)).text);
    return out->months > 0 || out->width > 0 ||
           fail_usage(err, "'%s' holds no time; give a length above 0", show(text_of(length)).text);
}

bool buckets_split_days(const struct buckets *buckets)
{
    return buckets->width % FINE_DAY != 0;
}

bool buckets_suit(const struct buckets *buckets, const struct zone *zone)
{
    bool suit = true;
    for (size_t i = zone->count > 1 ? zone->count - 2 : 0; i < zone->count; i++) {
        fine_count offset = zone->spans[i].offset * (fine_count)DECIMAL_UNIT;
        suit &= (buckets->months ? offset : offset % buckets->width) == 0;
    }
    return suit;
}

/* The latest time that the clock has shown so far. */
static fine_count clock_at(const struct zone *zone, decimal time)
{
    const struct zone_span *span = zone_span_at(zone, decimal_floor(time));
    fine_count shown = decimal_to_fine(time) + span->offset * (fine_count)DECIMAL_UNIT;
    if (span == zone->spans)
        return shown;
    fine_count before = span[-1].local_end * (fine_count)DECIMAL_UNIT - 1;
    return shown > before ? shown : before;
}

static bool months_around(int64_t months, fine_count clock, decimal bounds[2])
{
    struct date date = date_from_days((int64_t)fine_divide(clock, FINE_DAY));
    int64_t month = (int64_t)date.year * 12 + date.month - 1;
    month = FIRST_MONTH + (int64_t)fine_divide(month - FIRST_MONTH, months) * months;
    if (month < 0 || (month + months) / 12 > LAST_YEAR)
        return false;
    for (size_t i = 0; i < 2; i++, month += months)
        bounds[i] = decimal_make(month_to_days((unsigned)month) * DAY, 0);
    return true;
}

static bool width_around(const struct buckets *buckets, fine_count clock, decimal bounds[2])
{
    fine_count start =
        buckets->origin + fine_divide(clock - buckets->origin, buckets->width) * buckets->width;
    return decimal_from_fine(start, &bounds[0]) &&
           decimal_from_fine(start + buckets->width, &bounds[1]);
}

bool bucket_around(const struct buckets *buckets, decimal time, enum time_kind kind,
                   struct time_range *out)
{
    const struct zone *zone = buckets->zone;
    if (buckets->per_second > 1)
        (void)decimal_from_fine(fine_divide(decimal_to_fine(time), buckets->per_second),
                                &time); /* it shrinks */
    if (zone && !time_in_range(time, TIME_ZONED))
        return false;
    fine_count clock = zone ? clock_at(zone, time) : decimal_to_fine(time);
    decimal bounds[2];
    if (!(buckets->months ? months_around(buckets->months, clock, bounds)
                          : width_around(buckets, clock, bounds)))
        return false;
    for (size_t i = 0; i < 2; i++) {
        if (zone && !time_in_range(bounds[i], TIME_STAMP))
            return false;
        bounds[i] = zone ? zone_to_utc(zone, bounds[i]) : bounds[i];
        if (buckets->per_second > 1 &&
            !decimal_multiply(bounds[i], decimal_make(buckets->per_second, 0), &bounds[i]))
            return false;
    }
    *out = (struct time_range){bounds[0], bounds[1]};
    return time_in_range(bounds[0], kind) && time_in_range(bounds[1], kind);
}
