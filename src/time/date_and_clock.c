/* A pattern of --time-format that has a time of day describes both cells, with a space between
 * them. Else the date is read as any time is, and the time of day is added to it, so that it may
 * run past midnight as in 25:10. */
#include "time/date_and_clock.h"

#include "time/spelling.h"

struct joined {
    char bytes[sizeof(struct shown) + PADDING];
    size_t len;
};

/* What is too long for any time is cut, and then fits no pattern or is shown cut. */
static struct text join(struct written_time written, struct joined *joined)
{
    const size_t half = sizeof(struct shown) / 2 - 1;
    *joined = (struct joined){0};
    joined->len = move_bytes(&written.cell, joined->bytes, half);
    if (written.clock.len > 0) {
        joined->bytes[joined->len++] = ' ';
        joined->len += move_bytes(&written.clock, joined->bytes + joined->len, half);
    }
    if (written.cell.len + written.clock.len > 0)
        joined->bytes[joined->len++] = '~';
    return (struct text){joined->bytes, joined->len};
}

struct shown show_written(struct written_time written)
{
    struct joined joined;
    return show(written.clock.len > 0 ? join(written, &joined) : written.cell);
}

static bool pattern_has_both(const struct time_style *style)
{
    return style->format_text && style->format.kind != TIME_DATE;
}

static bool read_clock(const struct time_style *style, struct text cell, struct moment *out)
{
    decimal fraction = 0;
    if (style->counting != COUNTING_EXCEL ||
        decimal_parse(cell, comma_or_point(cell), &fraction) != DECIMAL_OK)
        return spelling_read_clock(cell, out);
    if (fraction < decimal_make(0, 0) || fraction > decimal_make(1, 0))
        return false;
    *out = (struct moment){counting_day_fraction(fraction), 0, TIME_CLOCK};
    return true;
}

bool is_clock_cell(const struct time_style *style, struct text cell)
{
    struct moment clock;
    return read_clock(style, cell, &clock);
}

/* Databases and pandas write a date as its midnight. */
static bool is_date(const struct moment *moment)
{
    return moment->kind & (TIME_DATE | TIME_STAMP) && decimal_fraction(moment->local) == 0 &&
           decimal_floor(moment->local) % DAY == 0;
}

static bool add_clock(const struct time_style *style, struct text cell, struct moment *date)
{
    struct moment clock = {decimal_make(0, 0), 0, TIME_CLOCK};
    if (cell.len > 0 && !read_clock(style, cell, &clock))
        return false;
    date->offset = clock.offset;
    date->kind = clock.kind == TIME_ZONED ? TIME_ZONED : TIME_STAMP;
    return decimal_add(date->local, clock.local, &date->local) &&
           time_in_range(date->local, date->kind);
}

bool date_and_clock_learn(struct time_style *style, struct written_time written, uint64_t line)
{
    struct joined joined;
    struct moment moment;
    struct text both = join(written, &joined);
    if (pattern_has_both(style))
        return time_style_learn(style, both, false, line);
    if (!time_style_learn_spelling(style, written.cell, line, &moment) || !is_date(&moment) ||
        !add_clock(style, written.clock, &moment))
        return false;
    time_style_learn_kind(style, moment.kind, both, line);
    return true;
}

bool date_and_clock_read(const struct time_style *style, struct written_time written,
                         const char *role, struct moment *out, struct error *err)
{
    struct joined joined;
    const char *option = strcmp(role, "instant") == 0 ? "at" : role;
    if (pattern_has_both(style))
        return time_cell_read(style, join(written, &joined), role, out, err) &&
               (out->kind != TIME_CLOCK ||
                fail(err, "--time-format names no date for the %s '%s'; describe both columns",
                     role, show_written(written).text));
    if (!time_cell_parse(style, written.cell, role, out, err))
        return false;
    if (!is_date(out))
        return fail(err,
                    "the %s's date '%s' is no date alone; correct it, or name other columns with "
                    "--%s=COL or --%s=DATE+TIME",
                    role, show(written.cell).text, option, option);
    if (!add_clock(style, written.clock, out))
        return fail(err,
                    "the %s's time '%s' is no time of day; correct it, describe both columns with "
                    "--time-format, such as '%s', or name one column with --%s=COL",
                    role, show(written.clock).text, "%Y-%m-%d %H%M", option);
    return out->kind & style->allowed_kinds ||
           time_cell_admit(style, out->kind, join(written, &joined), role, err);
}
