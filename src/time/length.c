/* A length is a bare number, or a sum of numbers with units that may end in a clock time, which
 * covers what people, PostgreSQL, pandas and Slurm write; or it is an ISO 8601 duration. */
#include "time/length.h"

/* More than the calendar holds, and far from overflow. */
#define COUNT_MAX INT64_C(1000000000000)

static bool add_count(int64_t *count, int64_t more)
{
    return !__builtin_add_overflow(*count, more, count) && *count <= COUNT_MAX;
}

static bool add_amount(struct length *length, decimal amount, enum length_unit unit)
{
    if (unit == UNIT_SECOND)
        return decimal_add(length->amount, amount, &length->amount);
    if (unit == UNIT_DAY) {
        decimal rest = 0;
        return add_count(&length->days, decimal_floor(amount)) &&
               decimal_multiply(decimal_make(0, decimal_fraction(amount)), decimal_make(DAY, 0),
                                &rest) &&
               decimal_add(length->amount, rest, &length->amount);
    }
    if (unit == UNIT_YEAR && !decimal_multiply(amount, decimal_make(12, 0), &amount))
        return false;
    return decimal_fraction(amount) == 0 && add_count(&length->months, decimal_floor(amount));
}

bool length_add(struct length *length, const struct length *part, enum length_unit unit)
{
    return add_count(&length->months, part->months) && add_count(&length->days, part->days) &&
           add_amount(length, part->amount, part->bare ? unit : UNIT_SECOND);
}

static bool add_units(struct length *length, decimal count, const struct time_unit *unit)
{
    return unit && decimal_multiply(count, decimal_make(unit->times, 0), &count) &&
           (unit->per == 1 || decimal_divide(count, decimal_make(unit->per, 0), &count)) &&
           add_amount(length, count, unit->basic);
}

bool length_give_unit(struct length *length, const struct time_unit *unit)
{
    decimal count = length->amount;
    *length = LENGTH_ZERO;
    return add_units(length, count, unit);
}

bool length_count(const struct length *length, const struct time_unit *bare_unit,
                  const struct time_unit *unit, decimal *out)
{
    const struct time_unit *second = unit_of(UNIT_SECOND);
    decimal seconds = 0;
    decimal months = 0;
    if (length->bare)
        return unit_convert(length->amount, bare_unit, unit, out);
    return decimal_add(length->amount, decimal_make(length->days * DAY, 0), &seconds) &&
           unit_convert(seconds, second, unit, out) &&
           unit_convert(decimal_make(length->months, 0), unit_of(UNIT_MONTH), unit, &months) &&
           decimal_add(*out, months, out);
}

static bool take_count(struct text *text, char mark, decimal *count)
{
    const char *start = text->ptr;
    digits_take(text);
    if (char_take(text, mark))
        digits_take(text);
    return decimal_parse(text_between(start, text->ptr), mark, count) == DECIMAL_OK;
}

static bool parse_sum(struct text text, char mark, struct length *out)
{
    do {
        struct fields clock = {.kind = TIME_CLOCK};
        struct moment moment;
        if (take_clock(&text, &clock))
            return text.len == 0 && fields_to_moment(&clock, &moment) &&
                   add_amount(out, moment.local, UNIT_SECOND);
        decimal count = 0;
        if (!take_count(&text, mark, &count))
            return false;
        struct text rest = text; /* Slurm writes 2-03:15:00 */
        bool days = char_take(&rest, '-') && text_holds(rest, ':');
        text = days ? rest : text;
        take_spaces(&text);
        if (!add_units(out, count, days ? unit_of(UNIT_DAY) : unit_find(take_letters(&text))))
            return false;
        take_word(&text, ", ");
        take_spaces(&text);
    } while (text.len > 0);
    return true;
}

/* What follows the P of P1DT12H. An M means months before the T and minutes after it. */
static bool parse_iso(struct text text, struct length *out)
{
    bool in_clock = false;
    do {
        in_clock |= char_take(&text, 'T');
        decimal count = 0;
        if (!take_count(&text, '.', &count) || text.len == 0)
            return false;
        struct text name = {text.ptr, 1};
        if (*name.ptr == 'M')
            name = in_clock ? TEXT("min") : TEXT("mon");
        drop_bytes(&text, 1);
        const struct time_unit *unit = unit_find(name);
        if (!add_units(out, count, unit) || (unit->basic == UNIT_SECOND) != in_clock)
            return false;
    } while (text.len > 0);
    return true;
}

bool length_parse(struct text text, char mark, struct length *out)
{
    *out = LENGTH_ZERO;
    if (decimal_parse(text, mark, &out->amount) == DECIMAL_OK) {
        out->bare = true;
        return decimal_floor(out->amount) >= 0;
    }
    return char_take(&text, 'P') ? parse_iso(text, out) : parse_sum(text, mark, out);
}

bool length_parse_minutes(struct text text, struct length *out)
{
    unsigned minutes = 0;
    struct fields clock = {.kind = TIME_CLOCK};
    struct moment moment;
    *out = LENGTH_ZERO;
    if (!take_number(&text, 1, HOUR_DIGITS_MAX, &minutes) || !char_take(&text, ':') ||
        !take_number(&text, 2, 2, &clock.second))
        return false;
    take_fraction(&text, &clock.fraction);
    clock.hour = minutes / 60;
    clock.minute = minutes % 60;
    return text.len == 0 && fields_to_moment(&clock, &moment) &&
           add_amount(out, moment.local, UNIT_SECOND);
}

bool length_parse_argument(struct text argument, struct length *out)
{
    enum { ARGUMENT_MAX = 200 };
    char copy[ARGUMENT_MAX + PADDING] = "";
    return argument.len <= ARGUMENT_MAX &&
           length_parse((struct text){memcpy(copy, argument.ptr, argument.len), argument.len}, '.',
                        out);
}

struct length length_reverse(struct length length)
{
    struct length reverse = {-length.months, -length.days, 0, length.bare};
    (void)decimal_subtract(decimal_make(0, 0), length.amount, &reverse.amount); /* always fits */
    return reverse;
}

bool length_move_date(const struct length *length, struct moment *moment)
{
    int64_t days = length->days;
    if (length->months != 0) {
        if (moment->kind & (TIME_NUMBER | TIME_CLOCK))
            return false;
        int64_t today = day_of(decimal_floor(moment->local));
        struct date date = date_from_days(today);
        int64_t months = date.year * 12 + (date.month - 1) + length->months;
        if (months < 0 || months / 12 > LAST_YEAR)
            return false;
        date = (struct date){(unsigned)(months / 12), (unsigned)(months % 12) + 1, date.day};
        if (!date_exists(date))
            date.day = days_in_month(date.year, date.month);
        days += date_to_days(date) - today;
    }
    return decimal_add(moment->local, decimal_make(days * DAY, 0), &moment->local);
}
