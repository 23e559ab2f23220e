#include "time/measure.h"

static bool choose_unit(const struct timescale *scale, const char *name, struct measure *out,
                        struct error *err)
{
    out->unit = *name ? unit_find(text_of(name)) : scale->bare_unit;
    if (*name && (!out->unit || out->unit->basic >= UNIT_MONTH))
        return fail_usage(err, "'%s' is no unit of a fixed length; use ns, us, ms, s, m, h, d or w",
                          show(text_of(name)).text);
    return out->unit || !(scale->kinds & ~(unsigned)TIME_NUMBER) ||
           fail_usage(err, "dates and timestamps are mixed, so the lengths could be in days or "
                           "seconds; name the unit, as in --total=d or --total=s");
}

bool measure_read(const struct timescale *scale, const char *unit, struct measure *out,
                  struct error *err)
{
    *out = (struct measure){.times = 1, .per = 1, .zone = scale->zone};
    if (!choose_unit(scale, unit, out, err))
        return false;
    if (!out->unit)
        return true;
    out->in_months = !scale->unit && out->unit->basic >= UNIT_MONTH;
    const struct time_unit *own =
        scale->unit ? scale->unit : unit_of(out->in_months ? UNIT_MONTH : UNIT_SECOND);
    if (!units_convertible(own, out->unit))
        return fail_usage(
            err, "the times count %ss, which have no fixed length; leave the unit out", own->word);
    const struct time_unit *finer = unit_finer(own, out->unit);
    decimal ratio = 0;
    (void)unit_convert(decimal_make(1, 0), finer == own ? out->unit : own, finer,
                       &ratio); /* fits */
    *(finer == own ? &out->per : &out->times) = (uint64_t)decimal_floor(ratio);
    return true;
}

/* The whole months before a time, and the share of its own that has passed. */
static fine_count months_until(const struct measure *measure, decimal time)
{
    decimal local = measure->zone ? zone_to_local(measure->zone, time) : time;
    struct date date = date_from_days((int64_t)fine_divide(decimal_floor(local), DAY));
    unsigned month = date.year * 12 + date.month - 1;
    fine_count passed =
        decimal_to_fine(local) - month_to_days(month) * DAY * (fine_count)DECIMAL_UNIT;
    return month * (fine_count)DECIMAL_UNIT +
           passed / ((fine_count)days_in_month(date.year, date.month) * DAY);
}

fine_count measure_between(const struct measure *measure, decimal ts, decimal te)
{
    if (measure->in_months)
        return months_until(measure, te) - months_until(measure, ts);
    return decimal_to_fine(te) - decimal_to_fine(ts);
}
