/* From a row's cells to its half-open interval.
 *
 * Every form comes down to two bounds, each a written time and what is to be added to it:
 *
 *   2, 7 with --closed      2            7 + step
 *   (2,8)                   2 + step     8
 *   2 with a duration       2            2 + length
 *
 * Months and days are added on the local clock, then the zone applies, then seconds are added. So
 * an inclusive date ends at the next midnight even on a day of 23 hours.
 *
 * Two numbers or ISO times skip all this. That short cut only ever succeeds or steps aside,
 * so every complaint is made in one place. */
#include "time/interval.h"

#include "time/interval_style.h"
#include "time/period.h"
#include "time/spelling.h"

struct bound {
    struct text cell;
    struct moment moment;
    const struct length *length; /* or NULL */
    bool stepped;
};

static bool read_bound(const struct interval_style *style, const char *role, struct bound *bound,
                       struct error *err)
{
    bound->moment = (struct moment){.local = infinity_in(bound->cell)};
    return bound->moment.local != 0 ||
           time_style_read(&style->times, bound->cell, role, &bound->moment, err);
}

static bool read_start(const struct interval_style *style, struct bound *start, struct error *err)
{
    if (text_is_null(start->cell, style->options.nulls))
        return fail(err, "the start is %s%s; write -infinity for an open start",
                    start->cell.len ? "the NULL " : "empty", show(start->cell).text);
    if (!read_bound(style, "start", start, err))
        return false;
    if (start->moment.local == DECIMAL_INFINITY)
        return fail(err, "the start '%s' never comes; write -infinity for an open start",
                    show(start->cell).text);
    return true;
}

static bool read_end(const struct interval_style *style, struct bound *end, struct error *err)
{
    if (!text_is_null(end->cell, style->options.nulls))
        return read_bound(style, "end", end, err);
    end->moment = (struct moment){.local = DECIMAL_INFINITY};
    return true;
}

static bool fail_reversed(const struct bound *start, const struct bound *end, struct error *err)
{
    return fail(err, "the end '%s' is before the start '%s'; correct the row", show(end->cell).text,
                show(start->cell).text);
}

static bool fail_range(const struct bound *bound, struct error *err)
{
    return fail(err,
                "the time '%s' is out of range once its zone, step or duration applies; write "
                "inf for an open end, or name its spelling with --null",
                show(bound->cell).text);
}

static bool is_whole(const struct moment *moment)
{
    return moment->kind != TIME_NUMBER || decimal_fraction(moment->local) == 0;
}

/* The default step holds only while all times are integers, or all are dates. */
static bool check_default_step(const struct interval_style *style, const struct bound *bound,
                               struct error *err)
{
    enum time_kind kind = bound->moment.kind;
    if (kind == 0)
        return true;
    if (!(kind & (TIME_NUMBER | TIME_DATE)) || !is_whole(&bound->moment))
        return style_fail_step(show(bound->cell).text, err);
    const struct witness *finer = style_finer_than_default_step(style);
    return !finer || style_fail_step(finer->cell.text, err);
}

/* The instant of a moment that is infinite or within its range, and the kind in which it prints. */
static decimal instant_of(const struct interval_style *style, const struct moment *moment,
                          enum time_kind *kind)
{
    *kind = moment->kind;
    if (style->zone.count > 0 && moment->kind & (TIME_DATE | TIME_STAMP)) {
        *kind = TIME_ZONED;
        return zone_to_utc(&style->zone, moment->local);
    }
    return moment_instant(moment);
}

static bool is_unitless(const struct length *length)
{
    return length && length->bare && length->amount != decimal_make(0, 0);
}

/* Adds to *sum all that is to be added to a bound. `kinds` are those of its row and of the sample.
 */
static bool sum_lengths(const struct interval_style *style, const struct bound *bound,
                        unsigned kinds, struct length *sum, struct error *err)
{
    const struct length *step = bound->stepped ? &style->step : NULL;
    enum length_unit unit = UNIT_SECOND;
    if (!style_bare_unit(style, kinds, &unit) && (is_unitless(step) || is_unitless(bound->length)))
        return style_fail_unit(show(bound->cell).text, err);
    if ((step && !length_add(sum, step, unit)) ||
        (bound->length && !length_add(sum, bound->length, unit)))
        return fail(err,
                    "the length to add to '%s' is too long, or a fraction of a month; write it "
                    "with a unit, such as 15d",
                    show(bound->cell).text);
    if (sum->months > 0 && kinds & (TIME_NUMBER | TIME_CLOCK))
        return fail(err,
                    "months and years cannot be added to '%s'; give a plain number, or say with "
                    "--time-format how to read it as a date",
                    show(bound->cell).text);
    return true;
}

/* Puts the time of a finite bound, with all that is added to it, in *time. */
static bool move_bound(const struct interval_style *style, const struct bound *bound,
                       unsigned kinds, decimal *time, enum time_kind *kind, struct error *err)
{
    struct length sum = LENGTH_ZERO;
    struct moment moment = bound->moment;
    if (!sum_lengths(style, bound, kinds, &sum, err))
        return false;
    if (!length_move_date(&sum, &moment) || !time_in_range(moment.local, moment.kind) ||
        !decimal_add(instant_of(style, &moment, kind), sum.amount, time))
        return fail_range(bound, err);
    if (*kind == TIME_DATE && (decimal_floor(*time) % DAY != 0 || decimal_fraction(*time) != 0))
        *kind = TIME_STAMP;
    return true;
}

static bool check_kinds(const struct interval_style *style, const struct bound bounds[2],
                        struct error *err)
{
    unsigned kinds = bounds[0].moment.kind | bounds[1].moment.kind;
    if (kinds & ~time_style_family(&style->times, kinds))
        return fail(err, "the start '%s' and the end '%s' cannot be compared; %s",
                    show(bounds[0].cell).text, show(bounds[1].cell).text, time_clash_advice(kinds));
    if (style->options.step || !(style->steps || bounds[0].stepped || bounds[1].stepped))
        return true;
    return check_default_step(style, &bounds[0], err) && check_default_step(style, &bounds[1], err);
}

static bool join_bounds(const struct interval_style *style, struct bound bounds[2],
                        struct interval *out, struct error *err)
{
    decimal times[2];
    enum time_kind printed[2];
    for (size_t i = 0; i < 2; i++) {
        times[i] = instant_of(style, &bounds[i].moment, &printed[i]);
        bounds[i].stepped &= printed[i] != 0;
    }
    if (!check_kinds(style, bounds, err))
        return false;
    if (times[1] < times[0] || times[1] == DECIMAL_MINUS_INFINITY)
        return fail_reversed(&bounds[0], &bounds[1], err);
    unsigned kinds = style->times.kinds | bounds[0].moment.kind | bounds[1].moment.kind;
    for (size_t i = 0; i < 2; i++) {
        if ((bounds[i].stepped || bounds[i].length) &&
            !move_bound(style, &bounds[i], kinds, &times[i], &printed[i], err))
            return false;
        if (printed[i] != 0 && !time_in_range(times[i], printed[i]))
            return fail_range(&bounds[i], err);
    }
    /* The step can carry the start of (3,3) past its end. */
    *out = (struct interval){decimal_min(times[0], times[1]), times[1], printed[0] | printed[1]};
    return true;
}

static bool read_period(const struct interval_style *style, struct text cell, struct interval *out,
                        struct error *err)
{
    struct period period;
    if (text_equal_any_case(cell, TEXT("empty"))) { /* PostgreSQL's range without points */
        *out = (struct interval){decimal_make(0, 0), decimal_make(0, 0), 0};
        return true;
    }
    if (!period_split(cell, &period))
        return fail(err,
                    "'%s' is no period such as [2,8) or [2,7]; correct it, or name other "
                    "columns with --period, or --start and --end",
                    show(cell).text);
    struct bound bounds[2] = {
        {.cell = period.start,
         .moment.local = DECIMAL_MINUS_INFINITY,
         .stepped = period.start_excluded},
        {.cell = period.end, .stepped = period.end_included},
    };
    return (period.start.len == 0 || read_start(style, &bounds[0], err)) &&
           read_end(style, &bounds[1], err) && join_bounds(style, bounds, out, err);
}

static bool read_duration(const struct interval_style *style, struct text first, struct text second,
                          struct interval *out, struct error *err)
{
    struct bound bounds[2] = {{.cell = first}, {.cell = second, .moment.local = DECIMAL_INFINITY}};
    struct length length = style->length;
    if (!read_start(style, &bounds[0], err))
        return false;
    if (style->options.form == INTERVAL_START_DURATION) {
        if (text_is_null(second, style->options.nulls) || infinity_in(second) == DECIMAL_INFINITY)
            return join_bounds(style, bounds, out, err);
        if (!time_style_read_length(&style->times, second, &length, err))
            return false;
    }
    if (bounds[0].moment.kind == 0)
        return fail(err,
                    "a duration cannot follow the open start '%s'; give the row's end with "
                    "--end",
                    show(first).text);
    bounds[1] = (struct bound){first, bounds[0].moment, &length, style->options.closed};
    return join_bounds(style, bounds, out, err);
}

__attribute__((noinline)) static bool read_any(const struct interval_style *style,
                                               struct text first, struct text second,
                                               struct interval *out, struct error *err)
{
    if (style->options.form == INTERVAL_PERIOD)
        return read_period(style, first, out, err);
    if (style->options.form != INTERVAL_START_END)
        return read_duration(style, first, second, out, err);
    struct bound bounds[2] = {{.cell = first}, {.cell = second, .stepped = style->options.closed}};
    return read_start(style, &bounds[0], err) && read_end(style, &bounds[1], err) &&
           join_bounds(style, bounds, out, err);
}

static inline bool quick_integer(struct text cell, uint64_t *out)
{
    return cell.len > 0 && cell.len < WORD_DIGITS_MAX && digits_read(cell, out);
}

static inline bool quick_integers(const struct interval_style *style, struct text first,
                                  struct text second, struct interval *out)
{
    uint64_t ts = 0;
    uint64_t te = 0;
    if (!quick_integer(first, &ts) || !quick_integer(second, &te) || te < ts)
        return false;
    out->ts = decimal_make((int64_t)ts, 0);
    out->te = decimal_make((int64_t)te + style->quick_step, 0);
    out->kinds = TIME_NUMBER;
    return true;
}

static inline bool quick_time(const struct interval_style *style, struct text cell, decimal *time,
                              unsigned *kinds)
{
    if (style->quick_kinds == TIME_NUMBER) {
        char mark = style->times.mark;
        *kinds = TIME_NUMBER;
        return (mark || !style->times.points_doubted) &&
               decimal_parse(cell, mark == ',' ? ',' : '.', time) == DECIMAL_OK;
    }
    struct moment moment;
    enum time_kind kind = TIME_NUMBER;
    if (!spelling_read_iso(cell, &moment) || !(moment.kind & style->quick_kinds))
        return false;
    *time = instant_of(style, &moment, &kind);
    *kinds |= kind;
    return true;
}

/* Any two numbers or ISO times, or one and an empty end. */
__attribute__((noinline, flatten)) static bool quick_times(const struct interval_style *style,
                                                           struct text first, struct text second,
                                                           struct interval *out)
{
    /* Whether a number suits the default step is for the long way to say. */
    if (style->quick_kinds == 0 || (style->quick_kinds == TIME_NUMBER && style->quick_step))
        return false;
    out->kinds = 0;
    out->te = DECIMAL_INFINITY;
    if (!quick_time(style, first, &out->ts, &out->kinds))
        return false;
    if (second.len == 0)
        return true;
    decimal te = 0;
    if (!quick_time(style, second, &te, &out->kinds))
        return false;
    out->te = decimal_make(decimal_floor(te) + style->quick_step, decimal_fraction(te));
    return out->ts <= te;
}

bool interval_read(const struct interval_style *style, struct text first, struct text second,
                   struct interval *out, struct error *err)
{
    return (style->quick_kinds == TIME_NUMBER && quick_integers(style, first, second, out)) ||
           quick_times(style, first, second, out) || read_any(style, first, second, out, err);
}
