/* All that comes before the first row: the options, the sample and the guesses. */
#include "time/interval_style.h"

#include "time/number.h"
#include "time/period.h"
#include "time/spelling.h"

#include <stdlib.h>

bool interval_is_length(const char *argument)
{
    struct length length;
    /* A negative length is refused later, with a better message than that of a missing column. */
    return length_parse_argument(text_of(argument + (*argument == '-')), &length);
}

static bool splits_days(const struct length *length)
{
    return decimal_fraction(length->amount) != 0 ||
           (!length->bare && decimal_floor(length->amount) % DAY != 0);
}

static void learn_length(struct interval_style *style, struct length length)
{
    const struct time_unit *unit = style->options.duration_unit;
    style->numeric_lengths |= length.bare && !length_is_zero(&length);
    style->unit_lengths |= !length.bare && !length_is_zero(&length);
    if (length.bare && unit && !length_give_unit(&length, unit))
        return;
    style->bare_lengths |= length.bare && !length_is_zero(&length);
    style->splits_days |= splits_days(&length);
}

static bool take_options(struct interval_style *style, struct error *err)
{
    const struct interval_options *options = &style->options;
    style->step = (struct length){.amount = decimal_make(1, 0), .bare = true};
    style->steps = options->closed && options->form != INTERVAL_PERIOD;
    if (options->step && (!length_parse_argument(text_of(options->step), &style->step) ||
                          length_is_zero(&style->step)))
        return fail_usage(err,
                          "--closed: '%s' is no step; give a length above 0, such as 1, 0.001, "
                          "1s or 1d",
                          show(text_of(options->step)).text);
    if (options->form == INTERVAL_START_ONLY) {
        if (!length_parse_argument(text_of(options->length), &style->length))
            return fail_usage(err, "--duration: '%s' is no length; give one such as 30, 15m or 1d",
                              show(text_of(options->length)).text);
        learn_length(style, style->length);
    }
    style->times.has_zone = options->zone != NULL;
    style->times.commas_allowed = options->comma_may_be_decimal;
    style->closes_days = options->closed;
    if (!time_style_init(&style->times, options->format, err))
        return false;
    if (options->two_columns && !style->times.format_text && !style->times.counting_text)
        style->times.counting = COUNTING_PACKED; /* the column is said to hold dates */
    return !options->zone || zone_load(&style->zone, "--tz", options->zone, err);
}

struct interval_style *interval_style_new(const struct interval_options *options, struct error *err)
{
    struct interval_style *style = allocate(sizeof *style, err);
    if (!style)
        return NULL;
    style->options = *options;
    if (take_options(style, err))
        return style;
    interval_style_free(style);
    return NULL;
}

void interval_style_free(struct interval_style *style)
{
    if (style)
        zone_free(&style->zone);
    free(style);
}

static bool learn_time(struct interval_style *style, struct written_time written, bool is_end,
                       uint64_t line)
{
    if (text_is_null(written.cell, style->options.nulls))
        return is_end;
    return (written.clock.ptr ? date_and_clock_learn(&style->times, written, line)
                              : time_style_learn(&style->times, written.cell, is_end, line)) ||
           infinity_in(written.cell) != 0;
}

bool style_pair_cells(const struct interval_style *style, struct written_time cells[2])
{
    for (size_t i = 0; i < 2; i++)
        if (text_is_null(cells[i].clock, style->options.nulls))
            drop_bytes(&cells[i].clock, cells[i].clock.len);
    if (style->options.form != INTERVAL_START_END || !cells[0].clock.ptr || cells[1].clock.ptr ||
        !is_clock_cell(&style->times, cells[1].cell))
        return style->options.one_date;
    cells[1] = (struct written_time){cells[0].cell, cells[1].cell};
    return true;
}

static bool is_finite_bound(const struct interval_style *style, struct text bound)
{
    return !text_is_null(bound, style->options.nulls) && infinity_in(bound) == 0;
}

static bool learn_period(struct interval_style *style, struct text cell, uint64_t line)
{
    struct period period;
    if (!period_split(cell, &period))
        return false;
    learn_time(style, (struct written_time){.cell = period.start}, false, line);
    learn_time(style, (struct written_time){.cell = period.end}, true, line);
    style->steps |= (period.start_excluded && is_finite_bound(style, period.start)) ||
                    (period.end_included && is_finite_bound(style, period.end));
    return true;
}

bool interval_learn(struct interval_style *style, const struct written_time cells[2], uint64_t line)
{
    enum interval_form form = style->options.form;
    struct written_time pair[2] = {cells[0], cells[1]};
    struct length length;
    if (form == INTERVAL_NONE)
        return true;
    if (style->options.two_columns && !style_pair_cells(style, pair))
        style->whole_days |= pair[1].clock.ptr && pair[1].clock.len == 0 &&
                             is_finite_bound(style, pair[1].cell) && has_digit(pair[1].cell);
    if (form == INTERVAL_PERIOD)
        return learn_period(style, pair[0].cell, line);
    bool timed = learn_time(style, pair[0], false, line);
    if (form == INTERVAL_START_END)
        return learn_time(style, pair[1], true, line) && timed;
    if (form == INTERVAL_START_DURATION && !text_is_null(pair[1].cell, style->options.nulls) &&
        ((style->options.minutes_first && length_parse_minutes(pair[1].cell, &length)) ||
         time_style_learn_length(&style->times, pair[1].cell, line, &length)))
        learn_length(style, length);
    return timed;
}

void interval_take_packed(struct interval_style *style, bool zoned)
{
    if (!zoned) {
        zone_free(&style->zone);
        style->zone = (struct zone){0};
        style->options.zone = NULL;
        style->times.has_zone = false;
    }
    time_style_take_packed(&style->times);
}

void interval_take_units(struct interval_style *style, const struct time_unit *start,
                         const struct time_unit *end)
{
    style->written_units[0] = start;
    style->written_units[1] = end;
    style->unit = unit_finer(start, end);
}

bool interval_adds_lengths(const struct interval_style *style)
{
    enum interval_form form = style->options.form;
    return style->options.closed || style->steps || form == INTERVAL_START_DURATION ||
           form == INTERVAL_START_ONLY;
}

bool interval_adds_units(const struct interval_style *style)
{
    return style->unit_lengths || (style->steps && !style->step.bare);
}

bool interval_splits_days(const struct interval_style *style)
{
    return style->splits_days || (style->steps && splits_days(&style->step));
}

bool style_fail_step(const char *cell, struct error *err)
{
    return fail(err,
                "an inclusive end or an exclusive start needs a step, and with times such as '%s' "
                "there is no default; give --closed=STEP, such as --closed=0.001 or --closed=1s",
                cell);
}

bool style_fail_unit(const char *cell, struct error *err)
{
    return fail(err,
                "dates and timestamps are mixed at '%s', so a length without a unit could be days "
                "or seconds; write the unit, as in 1d or 1s, in --closed=STEP or the duration",
                cell);
}

const struct witness *style_finer_than_default_step(const struct interval_style *style)
{
    unsigned finer = style->times.kinds & ~(unsigned)TIME_DATE;
    if (finer == 0)
        return NULL;
    const struct witness *witness =
        &style->times.seen[finer == TIME_NUMBER ? CLUE_FRACTION : __builtin_ctz(finer)];
    return witness->count > 0 ? witness : NULL;
}

static bool check_lengths(const struct interval_style *style, uint64_t *line, struct error *err)
{
    const struct witness *finer = style_finer_than_default_step(style);
    enum length_unit unit = UNIT_SECOND;
    bool bare = style->bare_lengths || (style->steps && style->step.bare);
    if (finer && style->steps && !style->options.step) {
        *line = finer->line;
        return style_fail_step(finer->cell.text, err);
    }
    if (finer && bare && !style_bare_unit(style, style->times.kinds, &unit)) {
        *line = finer->line;
        return style_fail_unit(finer->cell.text, err);
    }
    bool months = style->length.months > 0 || (style->steps && style->step.months > 0);
    if (months && !style->unit && style->times.kinds & (TIME_NUMBER | TIME_CLOCK))
        return fail(err,
                    "months and years cannot be added to %s; give a plain number, or say with "
                    "--time-format how to read them as dates",
                    time_kinds_name(style->times.kinds));
    return true;
}

/* The short cut does not look for NULL, so none may pass for a time, as -1 or 9999-12-31 would. */
static bool null_may_be_time(struct text_list nulls)
{
    for (size_t i = 0; i < nulls.count; i++)
        if (has_digit(nulls.items[i]))
            return true;
    return false;
}

static void choose_short_cut(struct interval_style *style)
{
    const struct interval_options *options = &style->options;
    unsigned kinds = style->times.kinds;
    bool has_times = options->form == INTERVAL_START_END || options->form == INTERVAL_INSTANT;
    if (!has_times || kinds == 0 || null_may_be_time(options->nulls) || options->two_columns ||
        style->unit != style->written_units[0] || style->unit != style->written_units[1])
        return;
    if (!options->closed) {
        style->quick_kinds = style->times.allowed_kinds;
    } else if (!options->step && !(options->zone && kinds == TIME_DATE) &&
               (!style->times.format_text || (style->times.format.shape && kinds == TIME_DATE))) {
        style->quick_kinds = kinds;
        style->quick_step = kinds == TIME_DATE ? DAY : 1;
    }
}

bool interval_settle(struct interval_style *style, uint64_t *line, struct error *err)
{
    *line = 0;
    if (style->whole_days && !style->options.step) /* then --closed is about those alone */
        style->steps = style->options.closed = false;
    if (!time_style_settle(&style->times, line, err) || !check_lengths(style, line, err))
        return false;
    choose_short_cut(style);
    return true;
}

static unsigned printed_kinds(const struct interval_style *style, unsigned kinds)
{
    if (style->options.zone && kinds & (TIME_DATE | TIME_STAMP))
        return TIME_ZONED;
    if (kinds == TIME_DATE && interval_splits_days(style))
        return TIME_DATE | TIME_STAMP;
    return kinds;
}

unsigned interval_sample_kinds(const struct interval_style *style)
{
    return printed_kinds(style, style->times.kinds);
}

/* What --time-format says of times that the sample lacks. */
static unsigned promised_kinds(const struct time_style *times)
{
    if (times->format_text)
        return times->format.kind;
    if (!times->counting_text)
        return 0;
    if (times->counting == COUNTING_EXCEL)
        return TIME_DATE | TIME_STAMP;
    return times->counting == COUNTING_NONE ? TIME_NUMBER : TIME_ZONED;
}

struct timescale interval_timescale(const struct interval_style *style)
{
    unsigned written = style->times.kinds ? style->times.kinds : promised_kinds(&style->times);
    struct timescale scale = {.kinds = printed_kinds(style, written),
                              .unit = style->unit,
                              .zone = style->zone.count > 0 ? &style->zone : NULL};
    enum length_unit unit = UNIT_SECOND;
    if (written == TIME_NUMBER || style->unit)
        scale.bare_unit = style->written_units[1];
    else if (style_bare_unit(style, written, &unit))
        scale.bare_unit = unit_of(unit);
    return scale;
}

static const char *bare_unit_name(const struct interval_style *style)
{
    unsigned kinds = style->times.kinds;
    enum length_unit unit = UNIT_SECOND;
    return kinds > TIME_NUMBER && style_bare_unit(style, kinds, &unit) ? unit_of(unit)->word : NULL;
}

void interval_explain(const struct interval_style *style, struct buffer *out)
{
    const struct interval_options *options = &style->options;
    const char *unit = bare_unit_name(style);
    time_style_explain(&style->times, out);
    if (options->zone && style->times.kinds & (TIME_DATE | TIME_STAMP))
        buffer_printf(out, ", in the zone %s", show(text_of(options->zone)).text);
    if (options->form == INTERVAL_START_ONLY)
        buffer_printf(out, "; each row lasts %s", show(text_of(options->length)).text);
    if (style->bare_lengths && unit)
        buffer_printf(out, "; a duration without a unit counts %ss", unit);
    if (options->form == INTERVAL_PERIOD)
        buffer_append(out, TEXT("; bounds as the brackets say"));
    else if (options->form != INTERVAL_INSTANT)
        buffer_printf(out, "; %s", options->closed ? "inclusive ends" : "half-open");
    if (style->whole_days && style->closes_days)
        buffer_append(out, TEXT("; an end without a time of day is inclusive"));
    if (!style->steps)
        return;
    buffer_printf(out, ", with a step of %s",
                  options->step ? show(text_of(options->step)).text : "1");
    if (style->step.bare && unit)
        buffer_printf(out, " %s%s", unit, style->step.amount == decimal_make(1, 0) ? "" : "s");
}

static bool looks_like_point(struct text cell)
{
    struct moment moment;
    return number_read(cell, '.', true, &moment.local) != DECIMAL_NO_NUMBER ||
           number_read(cell, ',', true, &moment.local) != DECIMAL_NO_NUMBER ||
           spelling_read(cell, ORDER_EITHER, &moment) != 0 || infinity_in(cell) != 0;
}

bool interval_looks_like_time(struct text cell)
{
    struct period period;
    if (!period_split(cell, &period))
        return looks_like_point(cell);
    return (period.start.len == 0 || looks_like_point(period.start)) &&
           (period.end.len == 0 || looks_like_point(period.end));
}
