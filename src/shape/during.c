#include "shape/during.h"

/* An empty word leaves the bound open. Beside an input without times, the first bound sets the kind
 * for the second. */
static bool read_limit(struct timescale *scale, struct text word, decimal *time, unsigned *kinds,
                       struct error *err)
{
    enum time_kind kind = TIME_NUMBER;
    if (trim_blanks(word).len == 0)
        return true;
    if (!timescale_read_time(scale, word, time, &kind, err))
        return false;
    if (kind != 0 && !time_in_range(*time, kind))
        return fail_usage(err, "'%s' is out of range once its zone applies; leave the bound empty",
                          show(word).text);
    if (kind == TIME_NUMBER && scale->unit &&
        !unit_convert(*time, scale->bare_unit, scale->unit, time))
        return fail_usage(err, "'%s' is out of range in %ss; leave the bound empty",
                          show(word).text, scale->unit->word);
    if (kind == TIME_STAMP && scale->kinds == TIME_DATE &&
        !length_splits_days(&(struct length){.amount = *time}))
        kind = TIME_DATE;
    *kinds |= kind;
    if (scale->kinds == 0)
        scale->kinds = kind;
    return true;
}

static bool read_limits(struct interval *during, const char *argument, const char *comma,
                        struct timescale scale, struct error *err)
{
    *during = (struct interval){DECIMAL_MINUS_INFINITY, DECIMAL_INFINITY, 0};
    return read_limit(&scale, text_between(argument, comma), &during->ts, &during->kinds, err) &&
           read_limit(&scale, text_of(comma + 1), &during->te, &during->kinds, err);
}

bool during_read(struct interval *during, const char *argument, const struct timescale *scale,
                 struct error *err)
{
    const char *comma = strchr(argument, ',');
    if (!comma)
        return fail_usage(err, "'%s' lacks a comma; write FROM,UNTIL, where either may be empty",
                          show(text_of(argument)).text);
    /* A time may have a comma of its own, as Mar 1, 2024 has. */
    struct error ignored;
    const char *fitting = comma;
    while (fitting && !read_limits(during, argument, fitting, *scale, &ignored))
        fitting = strchr(fitting + 1, ',');
    if (!fitting)
        return read_limits(during, argument, comma, *scale, err);
    return during->ts < during->te ||
           fail_usage(err, "'%s' holds no time; UNTIL is not included, and must be after FROM",
                      show(text_of(argument)).text);
}

void during_explain(const struct interval *during, struct buffer *out)
{
    enum time_kind kind = during->kinds & TIME_STAMP ? TIME_STAMP : (enum time_kind)during->kinds;
    buffer_printf(out, "rows are cut to [%s, %s)", show_time(during->ts, kind).text,
                  show_time(during->te, kind).text);
}
