/* A bound that leaves the times that can be written becomes open, which changes nothing at any time
 * that can. So a row that ends on 9999-12-31 may be padded. A time of day stops at 00:00. */
#include "shape/pad.h"

static bool is_backward(const struct length *length)
{
    return length->months < 0 || length->days < 0 || length->amount < decimal_make(0, 0);
}

/* The kinds of time beside which a length keeps its meaning, though the sample lacked them. */
static unsigned kinds_for(struct text word, const struct timescale *scale)
{
    decimal number = 0;
    char padded[DECIMAL_TEXT_MAX + PADDING] = "";
    word = trim_blanks(word);
    size_t len = move_bytes(&word, padded, DECIMAL_TEXT_MAX);
    if (decimal_parse((struct text){padded, len}, '.', &number) != DECIMAL_OK ||
        number == decimal_make(0, 0))
        return ~0U;
    return scale->kinds ? scale->kinds : ~(unsigned)TIME_DATE;
}

bool pad_read(struct pad *pad, const char *argument, const struct timescale *scale,
              struct error *err)
{
    const char *comma = strchrnul(argument, ',');
    struct text words[2] = {text_between(argument, comma), text_of(*comma ? comma + 1 : argument)};
    if (text_holds(words[1], ',') || words[0].len == 0 || words[1].len == 0)
        return fail_usage(err, "'%s' is not one length or two; write it as 15m, or as 0,30d",
                          show(text_of(argument)).text);
    *pad = (struct pad){.scale = *scale, .known_kinds = ~0U};
    for (size_t i = 0; i < 2; i++) {
        if (!timescale_read_length(scale, words[i], true, &pad->moves[i], err))
            return false;
        pad->known_kinds &= kinds_for(words[i], scale);
        if (length_splits_days(&pad->moves[i]))
            pad->kinds = TIME_STAMP;
    }
    pad->moves[0] = length_reverse(pad->moves[0]);
    return true;
}

static decimal move_time(const struct pad *pad, decimal time, const struct length *length,
                         unsigned kinds)
{
    if (decimal_is_infinite(time))
        return time;
    enum time_kind kind = (enum time_kind)(kinds & -kinds);
    if (!timescale_move(&pad->scale, time, length, &time) || !time_in_range(time, kind))
        return is_backward(length) ? DECIMAL_MINUS_INFINITY : DECIMAL_INFINITY;
    return kind == TIME_CLOCK ? decimal_max(time, decimal_make(0, 0)) : time;
}

bool pad_apply(const struct pad *pad, struct interval *interval, struct error *err)
{
    unsigned strange = interval->kinds & ~pad->known_kinds;
    if (strange)
        return fail(err,
                    "the row has %s, unlike the first rows, so a length without a unit could be "
                    "days or seconds; write the unit in --pad, as in 1d or 1s",
                    time_kinds_name(strange));
    interval->ts = move_time(pad, interval->ts, &pad->moves[0], interval->kinds);
    interval->te = move_time(pad, interval->te, &pad->moves[1], interval->kinds);
    if (interval->kinds & TIME_DATE)
        interval->kinds |= pad->kinds;
    return true;
}

static void explain_part(decimal count, const char *unit, struct buffer *out)
{
    if (count != decimal_make(0, 0))
        buffer_printf(out, " %s%s%s%s", show_time(count, TIME_NUMBER).text, *unit ? " " : "", unit,
                      *unit && count != decimal_make(1, 0) ? "s" : "");
}

static void explain_move(const struct pad *pad, struct length length, struct buffer *out)
{
    if (length_is_zero(&length)) {
        buffer_printf(out, "stays");
        return;
    }
    buffer_printf(out, "moves %s by", is_backward(&length) ? "back" : "on");
    if (is_backward(&length))
        length = length_reverse(length);
    const char *unit = pad->scale.kinds & ~(unsigned)TIME_NUMBER ? "second" : "";
    explain_part(decimal_make(length.months, 0), "month", out);
    explain_part(decimal_make(length.days, 0), "day", out);
    explain_part(length.amount, pad->scale.unit ? pad->scale.unit->word : unit, out);
}

void pad_explain(const struct pad *pad, struct buffer *out)
{
    buffer_printf(out, "the start ");
    explain_move(pad, pad->moves[0], out);
    buffer_printf(out, ", and the end ");
    explain_move(pad, pad->moves[1], out);
}
