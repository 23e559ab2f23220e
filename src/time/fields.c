/* The small readers from which spellings, formats and lengths are built. */
#include "time/fields.h"

/* The seconds since midnight, or -1. A leap second counts as the second after it. */
static int64_t seconds_of_day(const struct fields *fields)
{
    int64_t hour = fields->hour;
    if (fields->minute > 59 || fields->second > 60)
        return -1;
    if (fields->meridiem != MERIDIEM_NONE) {
        bool pm = fields->meridiem == MERIDIEM_PM;
        if (hour > (pm ? 23 : 12))
            return -1;
        hour = hour % 12 + (pm ? 12 : 0);
    }
    int64_t seconds = hour * HOUR + fields->minute * MINUTE + fields->second;
    bool past_the_day = hour >= 24 && (seconds > DAY || fields->fraction > 0);
    return past_the_day && fields->kind != TIME_CLOCK ? -1 : seconds;
}

bool fields_to_moment(const struct fields *fields, struct moment *out)
{
    int64_t seconds = seconds_of_day(fields);
    if (seconds < 0)
        return false;
    if (fields->kind != TIME_CLOCK) {
        if (!date_exists(fields->date))
            return false;
        seconds += date_to_days(fields->date) * DAY;
    }
    bool carry = fields->fraction == DECIMAL_UNIT;
    *out = (struct moment){decimal_make(seconds + carry, carry ? 0 : fields->fraction),
                           fields->offset, fields->kind};
    return time_in_range(out->local, out->kind);
}

static bool take_prefix(struct text *text, struct text prefix)
{
    if (prefix.len > text->len ||
        !text_equal_any_case((struct text){text->ptr, prefix.len}, prefix))
        return false;
    drop_bytes(text, prefix.len);
    return true;
}

bool take_word(struct text *text, const char *word)
{
    return take_prefix(text, text_of(word));
}

bool take_spaces(struct text *text)
{
    size_t before = text->len;
    /* Java and browsers put a no-break space before AM and PM. */
    while (char_take(text, ' ') || char_take(text, '\t') || take_word(text, "\xC2\xA0") ||
           take_word(text, "\xE2\x80\xAF"))
        continue;
    return text->len < before;
}

struct text take_letters(struct text *text)
{
    struct text letters = {text->ptr, 0};
    while (letters.len < text->len && ascii_is_letter(text->ptr[letters.len]))
        letters.len++;
    drop_bytes(text, letters.len);
    return letters;
}

bool take_number(struct text *text, size_t least, size_t most, unsigned *out)
{
    size_t len = 0;
    unsigned n = 0;
    for (; len < most && len < text->len && ascii_is_digit(text->ptr[len]); len++)
        n = n * 10 + (unsigned)(text->ptr[len] - '0');
    if (len < least)
        return false;
    drop_bytes(text, len);
    *out = n;
    return true;
}

bool take_places(struct text *text, uint64_t *fraction)
{
    enum { PLACES = 18 };
    struct text digits = digits_take(text);
    if (digits.len == 0)
        return false;
    if (digits.len <= PLACES)
        *fraction = digits_value(digits) * power_of_ten(PLACES - digits.len);
    else
        *fraction = digits_value((struct text){digits.ptr, PLACES}) + (digits.ptr[PLACES] >= '5');
    return true;
}

bool take_fraction(struct text *text, uint64_t *fraction)
{
    struct text rest = *text;
    if (!(char_take(&rest, '.') || char_take(&rest, ',')) || !take_places(&rest, fraction))
        return false;
    *text = rest;
    return true;
}

static bool take_name(struct text *text, const char *const *names, unsigned count, unsigned *index)
{
    if (text->len == 0 || !ascii_is_letter(*text->ptr))
        return false;
    for (unsigned i = 0; i < count; i++) {
        if (take_prefix(text, (struct text){names[i], 3})) {
            take_word(text, names[i] + 3);
            *index = i;
            return true;
        }
    }
    return false;
}

bool take_month(struct text *text, unsigned *month)
{
    static const char *const names[] = {"january",   "february", "march",    "april",
                                        "may",       "june",     "july",     "august",
                                        "september", "october",  "november", "december"};
    if (!take_name(text, names, COUNT_OF(names), month))
        return false;
    if (++*month == 9)
        take_word(text, "t"); /* Sept */
    return true;
}

bool take_weekday(struct text *text, unsigned *weekday)
{
    static const char *const names[] = {"sunday",   "monday", "tuesday", "wednesday",
                                        "thursday", "friday", "saturday"};
    return take_name(text, names, COUNT_OF(names), weekday);
}

bool take_meridiem(struct text *text, enum meridiem *out)
{
    if (take_word(text, "am") || take_word(text, "a.m."))
        *out = MERIDIEM_AM;
    else if (take_word(text, "pm") || take_word(text, "p.m."))
        *out = MERIDIEM_PM;
    else
        return false;
    return true;
}

static bool take_signed_offset(struct text *text, int32_t *offset)
{
    struct text rest = *text;
    bool west = char_take(&rest, '-');
    unsigned hours = 0;
    unsigned minutes = 0;
    unsigned seconds = 0;
    if ((!west && !char_take(&rest, '+')) || !take_number(&rest, 1, 2, &hours))
        return false;
    if (!char_take(&rest, ':'))
        take_number(&rest, 2, 2, &minutes);
    else if (!take_number(&rest, 2, 2, &minutes) ||
             (char_take(&rest, ':') && !take_number(&rest, 2, 2, &seconds)))
        return false;
    if (hours > 23 || minutes > 59 || seconds > 59)
        return false;
    *offset = (west ? -1 : 1) * (int32_t)(hours * HOUR + minutes * MINUTE + seconds);
    *text = rest;
    return true;
}

bool take_offset(struct text *text, int32_t *offset)
{
    if (take_signed_offset(text, offset))
        return true;
    bool named = take_word(text, "utc") || take_word(text, "gmt");
    if (!named && !take_word(text, "z"))
        return false;
    if (!named || !take_signed_offset(text, offset))
        *offset = 0;
    return true;
}

bool take_clock(struct text *text, struct fields *fields)
{
    struct text rest = *text;
    if (!take_number(&rest, 1, HOUR_DIGITS_MAX, &fields->hour) || !char_take(&rest, ':') ||
        !take_number(&rest, 2, 2, &fields->minute))
        return false;
    if (char_take(&rest, ':')) {
        if (!take_number(&rest, 2, 2, &fields->second))
            return false;
        take_fraction(&rest, &fields->fraction);
    }
    *text = rest;
    return true;
}
