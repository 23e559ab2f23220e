#include "time/bound.h"

struct shown show_bound(const struct bound *bound)
{
    return show_written(bound->written);
}

static bool read_bound(const struct interval_style *style, const char *role, struct bound *bound,
                       struct error *err)
{
    bound->moment = (struct moment){.local = infinity_in(bound->written.cell)};
    if (bound->moment.local != 0)
        return true;
    return bound->written.clock.ptr
               ? date_and_clock_read(&style->times, bound->written, role, &bound->moment, err)
               : time_cell_read(&style->times, bound->written.cell, role, &bound->moment, err);
}

/* An open start is the way out only for a row that has an end: any other would hold for ever. */
static bool fail_no_start(const struct interval_style *style, struct text start, struct text end,
                          struct error *err)
{
    struct text_list nulls = style->options.nulls;
    bool ends = has_digit(end) && !text_is_null(end, nulls);
    const char *advice =
        ends ? "write -infinity for an open start" : "fill it in, or remove the row";
    if (style->options.form == INTERVAL_START_END && text_is_null(start, nulls) &&
        text_is_null(end, nulls))
        return fail(err, "the row has neither a start nor an end; fill them in, or remove the row");
    if (text_is_null(start, nulls))
        return fail(err, "the start is %s%s; %s", start.len ? "the NULL " : "empty",
                    show(start).text, advice);
    if (infinity_in(start))
        return fail(err, "the start '%s' never comes; %s", show(start).text, advice);
    return fail(err, "the start '%s' is no time; %s%s", show(start).text, advice,
                ends ? " (--null opens only ends)" : "");
}

bool bound_read_start(const struct interval_style *style, struct bound *start, struct text end,
                      struct error *err)
{
    struct text cell = start->written.cell;
    if (text_is_null(cell, style->options.nulls) ||
        (!has_digit(cell) && infinity_in(cell) != DECIMAL_MINUS_INFINITY))
        return fail_no_start(style, cell, end, err);
    return read_bound(style, "start", start, err);
}

bool bound_read_instant(const struct interval_style *style, struct bound *instant,
                        struct error *err)
{
    struct text cell = instant->written.cell;
    if (cell.len == 0)
        return fail(err, "the instant is empty; fill it in, or remove the row");
    if (text_is_null(cell, style->options.nulls) || !has_digit(cell))
        return fail(err, "the instant '%s' is no point in time; correct it, or remove the row",
                    show(cell).text);
    return read_bound(style, "instant", instant, err);
}

static bool is_open_end(const struct interval_style *style, const struct bound *end)
{
    decimal number = 0;
    if (text_is_null(end->written.cell, style->options.nulls))
        return true;
    return style->times.counting == COUNTING_PACKED &&
           decimal_parse(end->written.cell, '.', &number) == DECIMAL_OK &&
           (number == decimal_make(PACKED_NEVER, 0) ||
            (number == decimal_make(PACKED_LAST_DAY, 0) && end->stepped));
}

bool bound_read_end(const struct interval_style *style, struct bound *end, struct error *err)
{
    if (!is_open_end(style, end))
        return read_bound(style, "end", end, err);
    end->moment = (struct moment){.local = DECIMAL_INFINITY};
    return true;
}

bool bound_fail_range(const struct bound *bound, struct error *err)
{
    return fail(err,
                "the time '%s' is out of range once its zone, unit, step or duration applies; "
                "write inf for an open end, or name its spelling with --null",
                show_bound(bound).text);
}

static bool move_to_next_day(struct bound *bound, struct error *err)
{
    decimal *local = &bound->moment.local;
    *local = decimal_make(decimal_floor(*local) + DAY, decimal_fraction(*local));
    return time_in_range(*local, bound->moment.kind) || bound_fail_range(bound, err);
}

/* An end before the start is on the next day, and one without a time of day is open. */
bool bounds_read_on_one_date(const struct interval_style *style, struct bound bounds[2],
                             struct error *err)
{
    struct moment *end = &bounds[1].moment;
    struct text clock = bounds[1].written.clock;
    if (text_is_null(bounds[0].written.cell, style->options.nulls))
        return fail(err, "the row has no date; fill it in, or remove the row");
    if (bounds[0].written.clock.len == 0 && has_digit(bounds[0].written.cell))
        return fail(err, "the start '%s' has no time of day; fill it in, or remove the row",
                    show_bound(&bounds[0]).text);
    if (clock.len == 0 || infinity_in(clock) == DECIMAL_INFINITY)
        bounds[1].written = (struct written_time){.cell = TEXT("")};
    if (!bound_read_start(style, &bounds[0], TEXT(""), err) ||
        !bound_read_end(style, &bounds[1], err))
        return false;
    return end->kind == 0 || moment_instant(end) >= moment_instant(&bounds[0].moment) ||
           move_to_next_day(&bounds[1], err);
}

/* A date without its time of day is its midnight, or under --closed the next one. */
bool bounds_read_on_own_dates(const struct interval_style *style, struct bound bounds[2],
                              struct error *err)
{
    struct bound *end = &bounds[1];
    if (end->written.clock.len > 0 && text_is_null(end->written.cell, style->options.nulls))
        return fail(err, "the end '%s' has no date; fill it in", show(end->written.clock).text);
    bool whole_day = end->written.clock.ptr && end->written.clock.len == 0;
    end->stepped |= whole_day && style->closes_days;
    if (!bound_read_start(style, &bounds[0], end->written.cell, err) ||
        !bound_read_end(style, end, err))
        return false;
    if (!whole_day || end->moment.kind == 0)
        return true;
    if (style->closes_days) {
        end->stepped = false;
        return move_to_next_day(end, err);
    }
    return style->whole_days || style->options.half_open ||
           fail(err,
                "the end '%s' has no time of day, unlike those of the first rows; fill it in, or "
                "give --half-open to take its midnight",
                show_bound(end).text);
}
