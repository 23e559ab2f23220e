/* strptime's conversions in the C locale, and %f for a fraction of a second.
 *
 * strptime itself would misread in silence: it lets 30 February pass, skips whatever %Z names,
 * takes 20 for the year 0020, ignores %V, and %p beside %H, and sends %s through the process's own
 * time zone. It also has no fractions, and needs a NUL where a cell has none. */
#include "time/time_format.h"

#include "time/numeric_date.h"

#include <stdlib.h>

enum date_part {
    PART_YEAR = 1 << 0,
    PART_SHORT_YEAR = 1 << 1,
    PART_CENTURY = 1 << 2,
    PART_MONTH = 1 << 3,
    PART_DAY = 1 << 4,
    PART_YEAR_DAY = 1 << 5,
    PART_WEEK = 1 << 6,
    PART_ISO_WEEK = 1 << 7,
    PART_ISO_YEAR = 1 << 8,
    PART_WEEKDAY = 1 << 9,
    PART_CLOCK = 1 << 10,
    PART_HALF_DAY_HOUR = 1 << 11,
    PART_MERIDIEM = 1 << 12,
    PART_OFFSET = 1 << 13,
    PART_ZONE_NAME = 1 << 14,
    PART_UNIX = 1 << 15,
    PARTS_OF_YEAR = PART_YEAR | PART_SHORT_YEAR,
    PARTS_OF_DATE = PART_WEEKDAY - 1,
    PARTS_OF_ZONE = PART_OFFSET | PART_ZONE_NAME,
};

/* What a text has given so far. */
struct reading {
    struct fields fields;
    unsigned short_year, century, year_day, week, weekday;
    struct text unix_time;
    bool fraction_adds; /* even to a negative Unix time */
    bool has_named_offset;
    int32_t named_offset; /* of a zone whose name is a number */
};

#define NUMBER(width, member) width, offsetof(struct reading, member)

/* By letter: what a conversion names and, if it is a plain number, its digits and where it goes. */
static const struct conversion {
    unsigned parts;
    unsigned char width, offset;
} conversions['z' + 1] = {
    ['Y'] = {PART_YEAR, NUMBER(4, fields.date.year)},
    ['G'] = {PART_YEAR | PART_ISO_YEAR, NUMBER(4, fields.date.year)},
    ['y'] = {PART_SHORT_YEAR, NUMBER(2, short_year)},
    ['g'] = {PART_SHORT_YEAR | PART_ISO_YEAR, NUMBER(2, short_year)},
    ['C'] = {PART_CENTURY, NUMBER(2, century)},
    ['m'] = {PART_MONTH, NUMBER(2, fields.date.month)},
    ['d'] = {PART_DAY, NUMBER(2, fields.date.day)},
    ['j'] = {PART_YEAR_DAY, NUMBER(3, year_day)},
    ['U'] = {PART_WEEK, NUMBER(2, week)},
    ['W'] = {PART_WEEK, NUMBER(2, week)},
    ['V'] = {PART_ISO_WEEK, NUMBER(2, week)},
    ['u'] = {PART_WEEKDAY, NUMBER(1, weekday)},
    ['H'] = {PART_CLOCK, NUMBER(2, fields.hour)},
    ['I'] = {PART_CLOCK | PART_HALF_DAY_HOUR, NUMBER(2, fields.hour)},
    ['M'] = {PART_CLOCK, NUMBER(2, fields.minute)},
    ['S'] = {PART_CLOCK, NUMBER(2, fields.second)},
    ['b'] = {.parts = PART_MONTH},
    ['a'] = {.parts = PART_WEEKDAY},
    ['f'] = {.parts = PART_CLOCK},
    ['p'] = {.parts = PART_MERIDIEM},
    ['z'] = {.parts = PART_OFFSET},
    ['Z'] = {.parts = PART_ZONE_NAME},
    ['s'] = {.parts = PART_UNIX},
};

static const char *const synonyms['z' + 1] = {
    ['A'] = "%a",       ['B'] = "%b",
    ['D'] = "%m/%d/%y", ['F'] = "%Y-%m-%d",
    ['N'] = "%f",       ['P'] = "%p",
    ['R'] = "%H:%M",    ['T'] = "%H:%M:%S",
    ['X'] = "%H:%M:%S", ['c'] = "%a %b %d %H:%M:%S %Y",
    ['e'] = "%d",       ['h'] = "%b",
    ['k'] = "%H",       ['l'] = "%I",
    ['n'] = " ",        ['r'] = "%I:%M:%S %p",
    ['t'] = " ",        ['w'] = "%u",
    ['x'] = "%m/%d/%y",
};

/* As date(1) writes a fraction: %N has nine digits and %3N three, and the flags - and _ drop its
 * last zeros. %f has six in some languages and nine in others. */
static size_t places_of(const char *flags, char letter)
{
    enum { NANOSECOND_PLACES = 9 };
    size_t count = strspn(flags, "-_^#0");
    if (memchr(flags, '-', count) || memchr(flags, '_', count))
        return 0;
    if (ascii_is_digit(flags[count]))
        return strtoul(flags + count, NULL, 10);
    return letter == 'N' ? NANOSECOND_PLACES : 0;
}

static bool spell_out(const char *format, struct time_format *out, struct error *err)
{
    size_t len = 0;
    for (const char *at = format; *at; at++) {
        char own[3] = {*at};
        const char *piece = own;
        if (*at == '%') {
            const char *flags = at + 1;
            at = flags + strspn(flags, "-_^#:EO0123456789");
            if (*at == 'N' || *at == 'f')
                out->places = places_of(flags, *at);
            unsigned char letter = (unsigned char)*at;
            own[1] = *at;
            if (letter <= 'z' && synonyms[letter])
                piece = synonyms[letter];
            else if (letter != '%' && (letter > 'z' || !conversions[letter].parts))
                return fail_usage(err, "has the unknown conversion '%s'", show(text_of(own)).text);
        }
        if (len + strlen(piece) >= sizeof out->pattern)
            return fail_usage(err, "is too long");
        len = (size_t)(stpcpy(out->pattern + len, piece) - out->pattern);
    }
    return true;
}

/* Why these parts make no time, or NULL. */
static const char *flaw_of(unsigned parts)
{
    if (parts & PART_UNIX)
        return parts & PARTS_OF_DATE ? "has a date beside %s" : NULL;
    if (!(parts & (PARTS_OF_DATE | PART_CLOCK)))
        return "names no date and no time of day";
    if (parts & (PARTS_OF_DATE | PARTS_OF_ZONE) && !(parts & PARTS_OF_YEAR))
        return "names no year (%Y or %y)";
    if (parts & PART_DAY && !(parts & PART_MONTH))
        return "names a day but no month (%m; %M is the minute)";
    if (!(parts & PART_ISO_WEEK) != !(parts & PART_ISO_YEAR) && !(parts & PART_DAY))
        return "needs both of %G and %V, or neither";
    if (parts & (PART_WEEK | PART_ISO_WEEK) && !(parts & (PART_WEEKDAY | PART_DAY)))
        return "names a week but no weekday (%u or %a)";
    if (parts & PART_HALF_DAY_HOUR && !(parts & PART_MERIDIEM))
        return "has %I without %p (%H is the hour from 0 to 23)";
    return NULL;
}

static enum time_kind kind_of(unsigned parts)
{
    if (parts & (PART_UNIX | PARTS_OF_ZONE))
        return TIME_ZONED;
    if (!(parts & PARTS_OF_DATE))
        return TIME_CLOCK;
    return parts & PART_CLOCK ? TIME_STAMP : TIME_DATE;
}

static bool is_conversion(const char *pattern, char letter)
{
    return pattern[0] == '%' && pattern[1] == letter;
}

static bool compile(const char *format, struct time_format *out, struct error *err)
{
    *out = (struct time_format){0};
    if (!spell_out(format, out, err))
        return false;
    bool seen[COUNT_OF(conversions)] = {0};
    for (const char *at = out->pattern; (at = strchr(at, '%')); at += 2) {
        unsigned char letter = (unsigned char)at[1];
        if (seen[letter] && letter != '%')
            return fail_usage(err, "has %%%c twice (%%m is the month, %%M the minute)", letter);
        if (letter == 's' && is_conversion(at + 2, 'f') && out->places == 0)
            return fail_usage(err, "does not say where the seconds end (%%s%%3N is milliseconds)");
        seen[letter] = true;
        out->parts |= conversions[letter].parts;
        if (conversions[letter].parts & (PART_WEEK | PART_ISO_WEEK))
            out->week_start = letter != 'U';
    }
    if (flaw_of(out->parts))
        return fail_usage(err, "%s", flaw_of(out->parts));
    out->kind = kind_of(out->parts);
    out->shape = numeric_date_shape(out->pattern, &out->order);
    if (out->kind == TIME_CLOCK && !seen['H'] && !seen['I'])
        out->leading = seen['M'] ? 'M' : 'S';
    if (out->parts & (PART_DAY | PART_YEAR_DAY | PART_WEEK | PART_ISO_WEEK))
        out->unit = UNIT_DAY;
    else
        out->unit = out->parts & PART_MONTH ? UNIT_MONTH : UNIT_YEAR;
    if (out->unit != UNIT_DAY && out->parts & PARTS_OF_DATE && out->parts & PART_CLOCK)
        return fail_usage(err, "names a time of day but no day (%%d)");
    return true;
}

bool time_format_compile(const char *format, struct time_format *out, struct error *err)
{
    if (compile(format, out, err))
        return true;
    return fail_usage(err, "--time-format '%s' %s; write it as for strptime, such as '%s'",
                      show(text_of(format)).text, err->message, "%d/%m/%Y %H:%M");
}

/* The name of a zone settles nothing, as many zones share one, unless it is UTC or, as for zones
 * that have no customary letters, a number such as -03 or +0545. */
static bool take_zone_name(struct text *text, unsigned parts, struct reading *reading)
{
    if (!(parts & PART_OFFSET))
        return take_offset(text, &reading->fields.offset);
    if (take_letters(text).len > 0)
        return true;
    reading->has_named_offset = take_offset(text, &reading->named_offset);
    return reading->has_named_offset;
}

/* Exactly so many digits of a fraction. */
static bool take_fixed_places(struct text *text, size_t places, uint64_t *fraction)
{
    struct text digits = {text->ptr, places};
    if (text->len < places || !take_places(&digits, fraction) || digits.len > 0)
        return false;
    drop_bytes(text, places);
    return true;
}

/* It leaves the last `places` digits to a fraction that follows without a mark. date(1) rounds the
 * seconds down and counts the fraction up from there, so -1.25 is -2750, and -0250 is no time. */
static bool take_unix_time(struct text *text, size_t places, struct reading *reading)
{
    struct text rest = *text;
    bool negative = sign_take(&rest);
    struct text digits = digits_take(&rest);
    if (digits.len <= places)
        return false;
    reading->unix_time = (struct text){text->ptr, text->len - rest.len - places};
    reading->fraction_adds = places > 0;
    *text = (struct text){rest.ptr - places, rest.len + places};
    digits.len -= places;
    while (char_take(&digits, '0'))
        continue;
    return !(negative && reading->fraction_adds && digits.len == 0);
}

static size_t width_at(const char *pattern)
{
    return *pattern == '%' ? conversions[(unsigned char)pattern[1]].width : 0;
}

/* The conversions that are no plain numbers. `at` is the letter of one in the pattern. */
static bool take_other(struct text *text, const struct time_format *format, const char *at,
                       struct reading *reading)
{
    struct fields *fields = &reading->fields;
    switch (*at) {
    case 'b':
        return take_month(text, &fields->date.month);
    case 'a':
        return take_weekday(text, &reading->weekday);
    case 'f':
        if (format->places > 0 && width_at(at + 1) > 0)
            return take_fixed_places(text, format->places, &fields->fraction);
        return take_places(text, &fields->fraction);
    case 'p':
        return take_meridiem(text, &fields->meridiem);
    case 'z':
        return take_offset(text, &fields->offset);
    case 'Z':
        return take_zone_name(text, format->parts, reading);
    case 's':
        return take_unix_time(text, is_conversion(at + 1, 'f') ? format->places : 0, reading);
    default:
        return char_take(text, '%');
    }
}

static bool match(const struct time_format *format, struct text text, struct reading *reading)
{
    bool after_number = false;
    for (const char *at = format->pattern; *at; at++) {
        size_t width = width_at(at);
        if (*at == ' ' || *at == '%')
            take_spaces(&text);
        if (width > 0) {
            /* Numbers that touch need all their digits, or 2020111 would have two readings. */
            bool full = after_number || width_at(at + 2) > 0;
            size_t least = full ? width : width == 4 ? 3 : 1;
            size_t most = !full && at[1] == format->leading ? HOUR_DIGITS_MAX : width;
            void *number = (char *)reading + conversions[(unsigned char)*++at].offset;
            if (!take_number(&text, least, most, number))
                return false;
        } else if (*at == '%') {
            if (!take_other(&text, format, ++at, reading))
                return false;
        } else {
            if (*at != ' ' && !char_take(&text, *at))
                return false;
            after_number = false;
            continue;
        }
        if ((*at == 'S' || *at == 's') && at[1] != '.' && at[1] != ',')
            take_fraction(&text, &reading->fields.fraction);
        after_number = width > 0;
    }
    take_spaces(&text);
    return text.len == 0 &&
           (!reading->has_named_offset || reading->named_offset == reading->fields.offset);
}

static bool unix_moment(const struct reading *reading, struct moment *out)
{
    uint64_t fraction = reading->fields.fraction;
    decimal part = fraction == DECIMAL_UNIT ? decimal_make(1, 0) : decimal_make(0, fraction);
    *out = (struct moment){.kind = TIME_ZONED};
    if (decimal_parse(reading->unix_time, '.', &out->local) != DECIMAL_OK)
        return false;
    struct text digits = reading->unix_time; /* -0.5 has its sign nowhere else */
    bool fits = sign_take(&digits) && !reading->fraction_adds
                    ? decimal_subtract(out->local, part, &out->local)
                    : decimal_add(out->local, part, &out->local);
    return fits && time_in_range(out->local, TIME_ZONED);
}

/* Finds month and day from the day of the year, or from a week and a weekday. */
static bool count_into_year(const struct time_format *format, struct reading *reading)
{
    unsigned year = reading->fields.date.year;
    int64_t new_year = date_to_days((struct date){year, 1, 1});
    int64_t day = new_year + reading->year_day - 1;
    int64_t owner = day; /* must lie in the year */
    if (!(format->parts & PART_YEAR_DAY)) {
        /* An ISO week belongs to the year of its Thursday. */
        int64_t lead = format->parts & PART_ISO_WEEK ? 3 : 0;
        int64_t week =
            weekday_from(new_year - lead, format->week_start) + 7 * ((int64_t)reading->week - 1);
        day = weekday_from(week, reading->weekday);
        owner = lead ? week + lead : day;
    }
    reading->fields.date = date_from_days(day);
    return reading->weekday <= 7 && year > 0 && date_from_days(owner).year == year;
}

/* 75:30 under %M:%S is 1:15:30. */
static void carry_over(struct fields *fields, char leading)
{
    if (leading == 'S') {
        fields->minute = fields->second / 60;
        fields->second %= 60;
    }
    fields->hour = fields->minute / 60;
    fields->minute %= 60;
}

/* Its many small steps would each be a call. */
__attribute__((noinline, flatten)) bool time_format_read(const struct time_format *format,
                                                         struct text text, struct moment *out)
{
    struct reading reading = {.fields = {.kind = format->kind, .date = {.month = 1, .day = 1}}};
    if (!match(format, text, &reading))
        return false;
    unsigned parts = format->parts;
    if (parts & PART_UNIX)
        return unix_moment(&reading, out);
    if (format->leading)
        carry_over(&reading.fields, format->leading);
    if (!(parts & PART_CENTURY))
        reading.century = reading.short_year >= FIRST_SHORT_YEAR ? 19 : 20;
    if (!(parts & PART_YEAR))
        reading.fields.date.year = reading.century * 100 + reading.short_year;
    bool counted = parts & (PART_YEAR_DAY | PART_WEEK | PART_ISO_WEEK) && !(parts & PART_DAY);
    return (!counted || count_into_year(format, &reading)) &&
           fields_to_moment(&reading.fields, out);
}
