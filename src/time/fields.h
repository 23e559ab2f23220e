/* The parts of a written date or time, and the moment that they make.
 *
 * Each take_ function reads from the front of padded text. If it fails, it takes nothing. */
#ifndef TPJOIN_TIME_FIELDS_H
#define TPJOIN_TIME_FIELDS_H

#include "base/numeral.h"
#include "time/calendar.h"
#include "time/time.h"

/* Times of day run on past 24:00, to nine digits of hours. */
enum { HOUR_DIGITS_MAX = 9 };
#define CLOCK_END (INT64_C(1000000000) * HOUR)

/* A time as it is written, before any zone applies. */
struct moment {
    decimal local;
    int32_t offset;      /* seconds east of UTC, for TIME_ZONED */
    enum time_kind kind; /* 0 for the two infinities */
};

/* Takes off the moment's own offset, if it has one. */
static inline decimal moment_instant(const struct moment *moment)
{
    return moment->local - (decimal)moment->offset * ((decimal)1 << 64);
}

enum meridiem { MERIDIEM_NONE, MERIDIEM_AM, MERIDIEM_PM };

struct fields {
    enum time_kind kind;
    struct date date;
    unsigned hour, minute, second;
    uint64_t fraction; /* up to DECIMAL_UNIT itself, by rounding */
    enum meridiem meridiem;
    int32_t offset;
};

/* False if there is no such time. */
bool fields_to_moment(const struct fields *fields, struct moment *out);

/* Whether a finite time of that kind can be printed and read back. */
static inline bool time_in_range(decimal time, enum time_kind kind)
{
    int64_t seconds = decimal_floor(time);
    return kind == TIME_NUMBER ||
           (kind == TIME_CLOCK ? seconds < CLOCK_END : calendar_holds(seconds));
}

static inline bool has_digit(struct text cell)
{
    for (size_t i = 0; i < cell.len; i++)
        if (ascii_is_digit(cell.ptr[i]))
            return true;
    return false;
}

/* The infinity that a cell names, or 0, which is no decimal. */
static inline decimal infinity_in(struct text cell)
{
    bool negative = sign_take(&cell);
    if (!text_equal_any_case(cell, TEXT("inf")) && !text_equal_any_case(cell, TEXT("infinity")))
        return 0;
    return negative ? DECIMAL_MINUS_INFINITY : DECIMAL_INFINITY;
}

bool take_spaces(struct text *text);
/* Perhaps none. */
struct text take_letters(struct text *text);
/* In any letter case. */
bool take_word(struct text *text, const char *word);
/* As many digits as there are, up to `most`; false if there are fewer than `least`. */
bool take_number(struct text *text, size_t least, size_t most, unsigned *out);
/* The digits after a decimal mark. */
bool take_places(struct text *text, uint64_t *fraction);
/* A point or a comma, and the digits after it. */
bool take_fraction(struct text *text, uint64_t *fraction);
/* English names, whole or cut to three letters. January is 1 and Sunday 0. */
bool take_month(struct text *text, unsigned *month);
bool take_weekday(struct text *text, unsigned *weekday);
bool take_meridiem(struct text *text, enum meridiem *out);
/* Z, UTC, GMT, +01, -0530, +05:30, +00:53:28 or GMT+0100. */
bool take_offset(struct text *text, int32_t *offset);
/* 9:30, 25:10:00 or 14:30:00.25, into the fields from hour to fraction. */
bool take_clock(struct text *text, struct fields *fields);

#endif
