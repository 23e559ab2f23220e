/* The grammar is that of the TZ variable in POSIX, where offsets count westwards:
 *
 *   rule   = name offset [name [offset] "," change "," change]
 *   change = ("M" month "." week "." weekday | "J" day | day) ["/" time] */
#include "time/zone_rule.h"

#include "time/fields.h"

static bool take_name(struct text *text)
{
    if (!char_take(text, '<'))
        return take_letters(text).len > 0;
    while (text->len > 0 && *text->ptr != '>')
        drop_bytes(text, 1);
    return char_take(text, '>');
}

/* [-]h[:mm[:ss]] */
static bool take_seconds(struct text *text, int32_t *out)
{
    bool negative = sign_take(text);
    unsigned parts[3] = {0};
    if (!take_number(text, 1, 3, &parts[0]))
        return false;
    for (size_t i = 1; i < COUNT_OF(parts) && char_take(text, ':'); i++)
        if (!take_number(text, 1, 2, &parts[i]))
            return false;
    *out = (negative ? -1 : 1) * (int32_t)(parts[0] * HOUR + parts[1] * MINUTE + parts[2]);
    return true;
}

static bool take_day(struct text *text, struct yearly_change *change)
{
    if (!char_take(text, 'M')) {
        change->form = char_take(text, 'J') ? CHANGE_ON_COMMON_DAY : CHANGE_ON_DAY;
        return take_number(text, 1, 3, &change->day) && change->day <= 365;
    }
    change->form = CHANGE_ON_WEEKDAY;
    return take_number(text, 1, 2, &change->month) && char_take(text, '.') &&
           take_number(text, 1, 1, &change->week) && char_take(text, '.') &&
           take_number(text, 1, 1, &change->day) && change->month - 1 < 12 &&
           change->week - 1 < 5 && change->day < 7;
}

static bool take_change(struct text *text, int32_t west_before, int32_t west_after,
                        struct yearly_change *change)
{
    int32_t time = 2 * HOUR;
    if (!char_take(text, ',') || !take_day(text, change) ||
        (char_take(text, '/') && !take_seconds(text, &time)))
        return false;
    change->time = time + west_before;
    change->offset = -west_after;
    return true;
}

bool zone_rule_parse(struct text text, struct zone_rule *out)
{
    *out = (struct zone_rule){0};
    int32_t winter = 0;
    if (text.len > 0 && (!take_name(&text) || !take_seconds(&text, &winter)))
        return false;
    if (text.len == 0)
        return true;
    out->changes = true;
    int32_t summer = winter - HOUR;
    if (!take_name(&text) || (text.len > 0 && *text.ptr != ',' && !take_seconds(&text, &summer)))
        return false;
    return take_change(&text, winter, summer, &out->summer) &&
           take_change(&text, summer, winter, &out->winter) && text.len == 0;
}

int64_t yearly_change_at(const struct yearly_change *change, unsigned year)
{
    enum { MARCH_FIRST = 60 }; /* counted from 1, in a common year */
    int64_t day = 0;
    if (change->form == CHANGE_ON_WEEKDAY) {
        int64_t first = date_to_days((struct date){year, change->month, 1});
        day = weekday_from(first, change->day) + 7 * (change->week - 1);
        if (day >= first + days_in_month(year, change->month)) /* week 5 is the last */
            day -= 7;
    } else {
        day = date_to_days((struct date){year, 1, 1}) + change->day;
        if (change->form == CHANGE_ON_COMMON_DAY)
            day -= !(is_leap_year(year) && change->day >= MARCH_FIRST);
    }
    return day * DAY + change->time;
}
