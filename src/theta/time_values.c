#include "theta/time_values.h"

#include "base/numeral.h"

static decimal infinity(bool negative)
{
    return negative ? DECIMAL_MINUS_INFINITY : DECIMAL_INFINITY;
}

decimal calculate_unbounded(decimal a, char sign, decimal b)
{
    const decimal zero = decimal_make(0, 0);
    if (a == NUMBER_NULL || b == NUMBER_NULL)
        return NUMBER_NULL;
    if (sign == '/' && decimal_is_infinite(b))
        return decimal_is_infinite(a) ? NUMBER_NULL : zero;
    if (sign == '*' || sign == '/')
        return a == zero || b == zero ? NUMBER_NULL : infinity((a < 0) != (b < 0));
    if (!decimal_is_infinite(b))
        return a;
    decimal added = infinity((b < 0) != (sign == '-'));
    return decimal_is_infinite(a) && a != added ? NUMBER_NULL : added;
}

/* Many tables end an open row on 9999-12-31, and a month after that is a time like any other here.
 * The calendar repeats after 400 years, so the step is taken that much nearer to the present. */
static bool move_near_edge(const struct timescale *scale, const struct length *length,
                           decimal *time)
{
    const int64_t cycle = (int64_t)DAYS_IN_400_YEARS * DAY;
    decimal shift = decimal_make(*time < 0 ? cycle : -cycle, 0);
    return decimal_add(*time, shift, time) && timescale_move(scale, *time, length, time) &&
           decimal_subtract(*time, shift, time);
}

bool move_on_calendar(const struct timescale *scale, decimal months, decimal days, decimal *time)
{
    enum { MONTHS_MAX = 12 * 10000 };
    if (!number_is_finite(*time) || !number_is_finite(months) || !number_is_finite(days)) {
        *time = calculate_unbounded(calculate_unbounded(*time, '+', months), '+', days);
        return true;
    }
    int64_t seconds = decimal_floor(days) + (days < 0 && decimal_fraction(days) != 0);
    struct length length = {.months = decimal_floor(months), .days = seconds / DAY};
    if (length.months > MONTHS_MAX || length.months < -MONTHS_MAX ||
        length.days > 31 * MONTHS_MAX || length.days < -31 * MONTHS_MAX ||
        !decimal_subtract(days, decimal_make(length.days * DAY, 0), &length.amount))
        return false;
    decimal moved = 0;
    if (!timescale_move(scale, *time, &length, &moved) || !time_in_range(moved, TIME_STAMP))
        return move_near_edge(scale, &length, time);
    *time = moved;
    return true;
}

bool read_time_of_fact(const struct timescale *scale, struct text text, decimal *time)
{
    enum { YEAR_DIGITS = 4 };
    struct error unheard;
    enum time_kind kind = 0;
    return timescale_read_time(scale, text, time, &kind, &unheard) &&
           (kind == 0 || kind == TIME_CLOCK || digits_count(trim_blanks(text)) >= YEAR_DIGITS);
}
