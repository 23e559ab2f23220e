/* From a row's cells to its half-open interval.
 *
 * Every form comes down to two bounds, each a written time and what is to be added to it:
 *
 *   2, 7 with --closed      2            7 + step
 *   (2,8)                   2 + step     8
 *   2 with a duration       2            2 + length
 *
 * Two numbers or times in a usual spelling skip all this. That short cut only ever succeeds or
 * steps aside, so every complaint is made in one place. */
#include "time/interval.h"

#include "base/integer_pair.h"
#include "time/numeric_date.h"
#include "time/period.h"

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
        {.written.cell = period.start,
         .moment.local = DECIMAL_MINUS_INFINITY,
         .stepped = period.start_excluded},
        {.written.cell = period.end, .stepped = period.end_included},
    };
    return (period.start.len == 0 || bound_read_start(style, &bounds[0], period.end, err)) &&
           bound_read_end(style, &bounds[1], err) && interval_of_bounds(style, bounds, out, err);
}

/* Beside numbers of no known unit, a column's unit means nothing. */
static bool read_length(const struct interval_style *style, struct text cell,
                        const struct bound *start, struct length *out, struct error *err)
{
    const struct time_unit *unit = style->options.duration_unit;
    if (style->options.minutes_first && length_parse_minutes(cell, out))
        return true;
    if (!time_cell_read_length(&style->times, cell, out, err))
        return false;
    if (!out->bare || !unit || (start->moment.kind == TIME_NUMBER && !style->unit))
        return true;
    if (start->moment.kind == TIME_NUMBER && unit == style->written_units[1])
        return true;
    return length_give_unit(out, unit) ||
           fail(err, "the duration of '%s' %ss is too long, or a fraction of a month; correct it",
                show(cell).text, unit->word);
}

static bool read_duration(const struct interval_style *style, struct written_time first,
                          struct text second, struct interval *out, struct error *err)
{
    struct bound bounds[2] = {{.written = first},
                              {.written.cell = second, .moment.local = DECIMAL_INFINITY}};
    struct length length = style->length;
    if (!bound_read_start(style, &bounds[0], TEXT(""), err))
        return false;
    if (style->options.form == INTERVAL_START_DURATION) {
        if (text_is_null(second, style->options.nulls) || infinity_in(second) == DECIMAL_INFINITY)
            return interval_of_bounds(style, bounds, out, err);
        if (!read_length(style, second, &bounds[0], &length, err))
            return false;
    }
    if (bounds[0].moment.kind == 0)
        return fail(err,
                    "a duration cannot follow the open start '%s'; give the row's end with "
                    "--end",
                    show(first.cell).text);
    bounds[1] = (struct bound){first, bounds[0].moment, &length, style->options.closed};
    return interval_of_bounds(style, bounds, out, err);
}

static bool read_instant(const struct interval_style *style, struct written_time written,
                         struct interval *out, struct error *err)
{
    struct bound bounds[2] = {{.written = written}};
    if (!(style->options.ends_later ? bound_read_start(style, &bounds[0], TEXT(""), err)
                                    : bound_read_instant(style, &bounds[0], err)))
        return false;
    bounds[1] = bounds[0];
    *out = (struct interval){DECIMAL_MINUS_INFINITY, DECIMAL_MINUS_INFINITY, 0};
    return bounds[0].moment.kind == 0 || interval_of_bounds(style, bounds, out, err);
}

__attribute__((noinline)) static bool read_any(const struct interval_style *style,
                                               struct text first, struct text second,
                                               struct interval *out, struct error *err)
{
    if (style->options.form == INTERVAL_PERIOD)
        return read_period(style, first, out, err);
    if (style->options.form == INTERVAL_INSTANT)
        return read_instant(style, (struct written_time){.cell = first}, out, err);
    if (style->options.form != INTERVAL_START_END)
        return read_duration(style, (struct written_time){.cell = first}, second, out, err);
    struct bound bounds[2] = {{.written.cell = first},
                              {.written.cell = second, .stepped = style->options.closed}};
    return bound_read_start(style, &bounds[0], second, err) &&
           bound_read_end(style, &bounds[1], err) && interval_of_bounds(style, bounds, out, err);
}

bool interval_read_columns(const struct interval_style *style, const struct written_time cells[2],
                           struct interval *out, struct error *err)
{
    if (!style->options.two_columns)
        return interval_read(style, cells[0].cell, cells[1].cell, out, err);
    struct written_time pair[2] = {cells[0], cells[1]};
    bool one_date = style_pair_cells(style, pair);
    if (style->options.form == INTERVAL_INSTANT)
        return read_instant(style, pair[0], out, err);
    if (style->options.form != INTERVAL_START_END)
        return read_duration(style, pair[0], pair[1].cell, out, err);
    struct bound bounds[2] = {{.written = pair[0]},
                              {.written = pair[1], .stepped = style->options.closed}};
    return (one_date ? bounds_read_on_one_date(style, bounds, err)
                     : bounds_read_on_own_dates(style, bounds, err)) &&
           interval_of_bounds(style, bounds, out, err);
}

static inline bool quick_integers(const struct interval_style *style, struct text first,
                                  struct text second, struct interval *out)
{
    uint64_t bounds[2];
    if (!integer_pair_read(first, second, bounds) || bounds[1] < bounds[0])
        return false;
    out->ts = decimal_make((int64_t)bounds[0], 0);
    out->te = decimal_make((int64_t)bounds[1] + style->quick_step, 0);
    out->kinds = TIME_NUMBER;
    return true;
}

/* A zone or a step can carry only the calendar's first and last days out of range. */
static inline bool is_far_from_the_edges(const struct moment *moment)
{
    int64_t seconds = decimal_floor(moment->local);
    return seconds >= CALENDAR_START + DAY && seconds < CALENDAR_END - 2 * (int64_t)DAY;
}

static inline bool quick_formatted(const struct time_format *format, struct text cell,
                                   struct moment *out)
{
    return (format->shape && numeric_date_read(cell, format->order, out) == format->shape) ||
           (time_format_read(format, cell, out) && is_far_from_the_edges(out));
}

static inline bool quick_spelled(const struct time_style *style, struct text cell,
                                 struct moment *out)
{
    if (spelling_read_iso(cell, out))
        return true;
    unsigned shape = numeric_date_read(cell, style->orders, out);
    return shape != 0 && !(shape & DATE_SHORT_YEAR);
}

/* The packed ends that may be open are for the long way. */
static inline bool quick_moment(const struct time_style *style, struct text cell,
                                struct moment *out)
{
    uint64_t count = 0;
    if (style->format_text)
        return quick_formatted(&style->format, cell, out);
    if (style->counting == COUNTING_NONE)
        return quick_spelled(style, cell, out);
    return integer_read(cell, &count) && count != PACKED_LAST_DAY &&
           counting_read(style->counting, decimal_make((int64_t)count, 0), out);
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
    if (!quick_moment(&style->times, cell, &moment) || !(moment.kind & style->quick_kinds))
        return false;
    *time = style_instant(style, &moment, &kind);
    *kinds |= kind;
    return true;
}

/* Any two numbers, whole counts or times in a usual spelling, or one and an empty end. */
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
