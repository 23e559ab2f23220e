/* ISO times of the usual widths are checked against a pattern a word at a time. Everything else
 * goes through a small grammar:
 *
 *   time  = clock | [weekday] date [clock [offset]]
 *   date  = year month day | day month year | month day year
 *
 * A year has four digits there, since two could as well be a day. */
#include "time/spelling.h"

/* Matches eight bytes against a pattern in which 0 stands for any digit; `fixed` masks the other
 * bytes. Each byte of *pairs is the number of two digits that starts there. */
static inline bool match_word(const char *text, const char *pattern, uint64_t fixed,
                              uint64_t *pairs)
{
    uint64_t values = load_word(text) ^ load_word(pattern);
    *pairs = values * 10 + (values >> 8);
    return (digits_flaws(values) | (values & fixed)) == 0;
}

static inline unsigned pair_at(uint64_t pairs, unsigned at)
{
    return pairs >> 8 * at & 0xFF;
}

/* +01 or -05:30, as the whole text. */
static inline bool read_iso_offset(struct text text, int32_t *offset)
{
    if ((text.len != 3 && text.len != 6) || (*text.ptr != '+' && *text.ptr != '-'))
        return false;
    uint64_t own = ((uint64_t)1 << 8 * (text.len - 1)) - 1;
    uint64_t values = (load_word(text.ptr + 1) ^ load_word("00:00   ")) & own;
    uint64_t pairs = values * 10 + (values >> 8);
    if (digits_flaws(values) || values & 0xFF0000 || pair_at(pairs, 0) > 23 ||
        pair_at(pairs, 3) > 59)
        return false;
    int32_t seconds = (int32_t)(pair_at(pairs, 0) * HOUR + pair_at(pairs, 3) * MINUTE);
    *offset = *text.ptr == '-' ? -seconds : seconds;
    return true;
}

/* What follows the seconds. */
static inline bool read_iso_tail(struct text tail, int64_t seconds, struct moment *out)
{
    uint64_t fraction = 0;
    if (char_take(&tail, '.') && (!take_places(&tail, &fraction) || fraction == DECIMAL_UNIT))
        return false;
    *out = (struct moment){decimal_make(seconds, fraction), 0, tail.len ? TIME_ZONED : TIME_STAMP};
    return tail.len == 0 || (tail.len == 1 && *tail.ptr == 'Z') ||
           read_iso_offset(tail, &out->offset) || text_equal(tail, TEXT(" UTC"));
}

bool spelling_read_iso(struct text text, struct moment *out)
{
    enum { DATE_LEN = 10, STAMP_LEN = 19 };
    uint64_t head = 0;
    if (text.len < DATE_LEN || !match_word(text.ptr, "0000-00-", 0xFF0000FF00000000U, &head) ||
        !ascii_is_digit(text.ptr[8]) || !ascii_is_digit(text.ptr[9]))
        return false;
    struct date date = {pair_at(head, 0) * 100 + pair_at(head, 2), pair_at(head, 5),
                        (unsigned)((text.ptr[8] - '0') * 10 + text.ptr[9] - '0')};
    if (date.year == 0 || !date_exists(date))
        return false;
    int64_t seconds = date_to_days(date) * DAY;
    if (text.len == DATE_LEN) {
        *out = (struct moment){decimal_make(seconds, 0), 0, TIME_DATE};
        return true;
    }
    uint64_t clock = 0;
    const uint64_t past_59_and_23 = (uint64_t)(128 - 60) << 48 | (128 - 60) << 24 | (128 - 24);
    if (text.len < STAMP_LEN || (text.ptr[DATE_LEN] != 'T' && text.ptr[DATE_LEN] != ' ') ||
        !match_word(text.ptr + DATE_LEN + 1, "00:00:00", 0x0000FF0000FF0000U, &clock) ||
        (clock + past_59_and_23) & 0x0080000080000080U)
        return false;
    seconds += pair_at(clock, 0) * HOUR + pair_at(clock, 3) * MINUTE + pair_at(clock, 6);
    return read_iso_tail((struct text){text.ptr + STAMP_LEN, text.len - STAMP_LEN}, seconds, out);
}

/* Four digits, or the five of the year in which an inclusive 9999-12-31 ends. */
static bool take_year(struct text *text, unsigned *year)
{
    if (take_word(text, "10000")) {
        *year = LAST_YEAR;
        return true;
    }
    return take_number(text, 4, 4, year);
}

/* The same mark must part all three numbers of a date. */
char take_date_mark(struct text *text)
{
    return (char)(char_take(text, '-')   ? '-'
                  : char_take(text, '/') ? '/'
                  : char_take(text, '.') ? '.'
                                         : 0);
}

/* What stands around the name of a month or a weekday. */
static bool take_gap(struct text *text)
{
    size_t before = text->len;
    take_date_mark(text);
    char_take(text, ',');
    take_spaces(text);
    return text->len < before;
}

static bool take_day(struct text *text, unsigned *day)
{
    static const char *const endings[] = {"st", "nd", "rd", "th"};
    if (!take_number(text, 1, 2, day))
        return false;
    for (size_t i = 0; i < COUNT_OF(endings) && !take_word(text, endings[i]); i++)
        continue;
    return true;
}

/* The three kinds of date below leave the text anywhere if they fail. */

/* 2020/03/15, 2020-Mar-15, or 20200315 before a T. */
static bool read_year_first(struct text *text, struct date *date)
{
    if (!take_year(text, &date->year))
        return false;
    char mark = take_date_mark(text);
    if (!mark)
        return take_number(text, 2, 2, &date->month) && take_number(text, 2, 2, &date->day) &&
               text->len > 0 && *text->ptr == 'T';
    return (take_number(text, 1, 2, &date->month) || take_month(text, &date->month)) &&
           char_take(text, mark) && take_number(text, 1, 2, &date->day);
}

/* 15.03.2020, 15. 3. 2020 or 3/15/2020, as if the day came first. */
static bool read_year_last(struct text *text, struct date *date)
{
    if (!take_number(text, 1, 2, &date->day))
        return false;
    char mark = take_date_mark(text);
    char_take(text, ' ');
    if (!mark || !take_number(text, 1, 2, &date->month) || !char_take(text, mark))
        return false;
    char_take(text, ' ');
    return take_number(text, 4, 4, &date->year);
}

/* 15 Mar 2020, 15MAR2020 or March 15th, 2020. */
static bool read_named_month(struct text *text, struct date *date)
{
    bool day_first = take_day(text, &date->day);
    if (day_first)
        take_gap(text);
    if (!take_month(text, &date->month))
        return false;
    take_gap(text);
    if (!day_first && !(take_day(text, &date->day) && take_gap(text)))
        return false;
    return take_number(text, 4, 4, &date->year);
}

static bool take_date(struct text *text, struct date *date, bool *needs_order)
{
    unsigned weekday = 0;
    if (take_weekday(text, &weekday))
        take_gap(text);
    struct text start = *text;
    if (read_year_first(text, date))
        return true;
    *text = start;
    if (read_year_last(text, date)) {
        *needs_order = date->day != date->month;
        return true;
    }
    *text = start;
    return read_named_month(text, date);
}

/* 14:30, 2:30 PM or 2 PM, with any spaces after it. */
static bool take_time_of_day(struct text *text, struct fields *fields)
{
    struct text rest = *text;
    bool minutes = take_clock(&rest, fields);
    if (!minutes && !take_number(&rest, 1, 2, &fields->hour))
        return false;
    take_spaces(&rest);
    if (!take_meridiem(&rest, &fields->meridiem) && !minutes)
        return false;
    take_spaces(&rest);
    *text = rest;
    return true;
}

/* 14, 1430 or 143000.25, which only a T announces. */
static bool take_packed_clock(struct text *text, struct fields *fields)
{
    if (!take_number(text, 2, 2, &fields->hour))
        return false;
    if (take_number(text, 2, 2, &fields->minute) && take_number(text, 2, 2, &fields->second))
        take_fraction(text, &fields->fraction);
    return true;
}

static bool read_after_date(struct text text, struct fields *fields)
{
    fields->kind = TIME_DATE;
    if (text.len == 0)
        return true;
    if (take_word(&text, "t")) {
        if (!take_time_of_day(&text, fields) && !take_packed_clock(&text, fields))
            return false;
    } else {
        bool parted = char_take(&text, ',') || char_take(&text, ':');
        if (!(take_spaces(&text) || parted) || !take_time_of_day(&text, fields))
            return false;
    }
    fields->kind = take_offset(&text, &fields->offset) ? TIME_ZONED : TIME_STAMP;
    return text.len == 0;
}

static unsigned read_in_orders(struct fields *fields, unsigned orders, struct moment *out)
{
    struct moment swapped;
    unsigned fits = 0;
    if (orders & ORDER_DAY_FIRST && fields_to_moment(fields, out))
        fits = ORDER_DAY_FIRST;
    fields->date = (struct date){fields->date.year, fields->date.day, fields->date.month};
    if (!(orders & ORDER_MONTH_FIRST) || !fields_to_moment(fields, &swapped))
        return fits;
    *out = swapped;
    return fits | ORDER_MONTH_FIRST;
}

unsigned spelling_read(struct text text, unsigned orders, struct moment *out)
{
    if (spelling_read_iso(text, out))
        return ORDER_PLAIN;
    struct fields fields = {.kind = TIME_CLOCK};
    struct text rest = text;
    bool needs_order = false;
    if (!take_time_of_day(&rest, &fields) || rest.len > 0) {
        fields = (struct fields){0};
        if (!take_date(&text, &fields.date, &needs_order) || !read_after_date(text, &fields))
            return 0;
    }
    if (needs_order)
        return read_in_orders(&fields, orders, out);
    return fields_to_moment(&fields, out) ? ORDER_PLAIN : 0;
}

bool spelling_read_clock(struct text text, struct moment *out)
{
    struct fields fields = {.kind = TIME_CLOCK};
    if (!take_time_of_day(&text, &fields))
        return false;
    bool zoned = take_offset(&text, &fields.offset);
    if (text.len > 0 || !fields_to_moment(&fields, out))
        return false;
    out->kind = zoned ? TIME_ZONED : TIME_CLOCK;
    return true;
}
