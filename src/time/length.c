/* A length is a bare number, or a sum of numbers with units that may end in a clock time, which
 * covers what people, PostgreSQL and pandas write; or it is an ISO 8601 duration. */
#include "time/length.h"

/* More than the calendar holds, and far from overflow. */
#define COUNT_MAX INT64_C(1000000000000)

/* Each unit is times / per of a basic one. */
static const struct unit {
    const char *names[3]; /* those of three letters or more may take an s */
    enum length_unit basic;
    int64_t times, per;
} units[] = {
    {{"s", "sec", "second"}, UNIT_SECOND, 1, 1},
    {{"m", "min", "minute"}, UNIT_SECOND, MINUTE, 1},
    {{"h", "hr", "hour"}, UNIT_SECOND, HOUR, 1},
    {{"d", "day"}, UNIT_DAY, 1, 1},
    {{"w", "wk", "week"}, UNIT_DAY, 7, 1},
    {{"mo", "mon", "month"}, UNIT_MONTH, 1, 1},
    {{"y", "yr", "year"}, UNIT_YEAR, 1, 1},
    {{"ms", "msec", "millisecond"}, UNIT_SECOND, 1, 1000},
    {{"us", "usec", "microsecond"}, UNIT_SECOND, 1, 1000000},
    {{"ns", "nsec", "nanosecond"}, UNIT_SECOND, 1, 1000000000},
};

static const struct unit *find_unit(struct text name)
{
    if (text_equal(name, TEXT("M"))) /* months to some, minutes to others */
        return NULL;
    if (name.len > 2 && ascii_lower(name.ptr[name.len - 1]) == 's')
        name.len--;
    for (size_t i = 0; i < COUNT_OF(units); i++)
        for (size_t j = 0; j < COUNT_OF(units[i].names) && units[i].names[j]; j++)
            if (text_equal_any_case(name, text_of(units[i].names[j])))
                return &units[i];
    return NULL;
}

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

static bool add_units(struct length *length, decimal count, const struct unit *unit)
{
    return unit && decimal_multiply(count, decimal_make(unit->times, 0), &count) &&
           (unit->per == 1 || decimal_divide(count, decimal_make(unit->per, 0), &count)) &&
           add_amount(length, count, unit->basic);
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
        take_spaces(&text);
        if (!add_units(out, count, find_unit(take_letters(&text))))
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
        const struct unit *unit = find_unit(name);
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

bool length_parse_argument(const char *argument, struct length *out)
{
    enum { ARGUMENT_MAX = 200 };
    char copy[ARGUMENT_MAX + PADDING] = "";
    size_t len = strlen(argument);
    return len <= ARGUMENT_MAX &&
           length_parse((struct text){memcpy(copy, argument, len), len}, '.', out);
}

bool length_move_date(const struct length *length, struct moment *moment)
{
    int64_t days = length->days;
    if (length->months > 0) {
        if (moment->kind & (TIME_NUMBER | TIME_CLOCK))
            return false;
        int64_t today = day_of(decimal_floor(moment->local));
        struct date date = date_from_days(today);
        int64_t months = date.year * 12 + (date.month - 1) + length->months;
        if (months / 12 > LAST_YEAR)
            return false;
        date = (struct date){(unsigned)(months / 12), (unsigned)(months % 12) + 1, date.day};
        if (!date_exists(date))
            date.day = days_in_month(date.year, date.month);
        days += date_to_days(date) - today;
    }
    return decimal_add(moment->local, decimal_make(days * DAY, 0), &moment->local);
}
