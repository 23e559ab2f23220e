/* The Gregorian calendar, run backwards past its introduction. Days count from 1970-01-01.
 *
 * The arithmetic lets a year begin in March, which puts the leap day last and makes the months'
 * lengths a linear pattern. It starts 400 years before year 0, so that nothing is negative. */
#ifndef TPJOIN_TIME_CALENDAR_H
#define TPJOIN_TIME_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
    DAY = 24 * HOUR,
    DAYS_IN_4_YEARS = 1461,
    DAYS_IN_400_YEARS = 146097,
    DAYS_BEFORE_1970 = 719468 + DAYS_IN_400_YEARS, /* since March of the year -400 */
    LAST_YEAR = 10000,
};

/* The years 1 to 9999, with the margin that an offset or an inclusive end needs: from
 * 0000-12-31 until just before 10000-01-03. */
#define CALENDAR_START (INT64_C(-719163) * DAY)
#define CALENDAR_END (INT64_C(2932899) * DAY)

struct date {
    unsigned year, month, day;
};

static inline bool calendar_holds(int64_t seconds)
{
    return seconds >= CALENDAR_START && seconds < CALENDAR_END;
}

static inline bool is_leap_year(unsigned year)
{
    return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
}

static inline unsigned days_in_month(unsigned year, unsigned month)
{
    return month == 2 ? 28U + is_leap_year(year) : 30 + ((month + month / 8) & 1);
}

static inline bool date_exists(struct date date)
{
    return date.month - 1 < 12 &&
           (date.day - 1 < 28 || date.day - 1 < days_in_month(date.year, date.month));
}

static inline int64_t date_to_days(struct date date)
{
    unsigned early = date.month <= 2;
    unsigned year = date.year + 400 - early;
    unsigned month = date.month + 12 * early - 3;
    unsigned centuries = year / 100;
    unsigned days = year * 365 + year / 4 - centuries + centuries / 4 + (979 * month + 18) / 32;
    return (int64_t)(days + date.day) - 1 - DAYS_BEFORE_1970;
}

/* The first day of a month, which counts from January of the year 0. */
static inline int64_t month_to_days(unsigned month)
{
    return date_to_days((struct date){month / 12, month % 12 + 1, 1});
}

static inline struct date date_from_days(int64_t days)
{
    /* Counting quarter days makes all centuries, and then all years, equally long. */
    unsigned quarters = 4 * (unsigned)(days + DAYS_BEFORE_1970) + 3;
    unsigned in_century = quarters % DAYS_IN_400_YEARS | 3;
    unsigned year = quarters / DAYS_IN_400_YEARS * 100 + in_century / DAYS_IN_4_YEARS;
    unsigned fifths = in_century % DAYS_IN_4_YEARS / 4 * 5 + 2;
    unsigned month = fifths / 153;
    unsigned early = month >= 10;
    return (struct date){year + early - 400, month + 3 - 12 * early, fifths % 153 / 5 + 1};
}

/* The day on which a second of the calendar falls. */
static inline int64_t day_of(int64_t seconds)
{
    return (int64_t)((uint64_t)(seconds - CALENDAR_START) / DAY) + CALENDAR_START / DAY;
}

/* The first day from `days` on that is the given weekday, where 0 and 7 are Sunday. */
static inline int64_t weekday_from(int64_t days, unsigned weekday)
{
    enum { THURSDAY = 4 }; /* day 0 */
    return days + (((int64_t)weekday - THURSDAY - days) % 7 + 7) % 7;
}

#endif
