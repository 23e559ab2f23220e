#include "unit.h"

#include "base/buffer.h"
#include "base/hash.h"
#include "picture/axis.h"
#include "time/calendar.h"

enum { LENGTH = 660, LETTER = 7 };

static decimal number(const char *text)
{
    decimal value = 0;
    ck_assert_int_eq(decimal_parse(padded(text), '.', &value), DECIMAL_OK);
    return value;
}

static decimal moment(unsigned year, unsigned month, unsigned day, int hour)
{
    return decimal_make(date_to_days((struct date){year, month, day}) * DAY + hour * HOUR, 0);
}

static void assert_dial(decimal first, decimal last, struct dial dial, const char *expected)
{
    struct axis axis;
    struct buffer labels = {0};
    axis_init(&axis, first, last, &dial, LENGTH, LETTER);
    for (size_t i = 0; i < axis.tick_count; i++)
        buffer_printf(&labels, "%s%s%s%s", i ? " " : "", axis.ticks[i].date,
                      axis.ticks[i].date[0] ? "T" : "", axis.ticks[i].label);
    assert_text(buffer_text(&labels), expected);
    buffer_free(&labels);
}

static void assert_ticks(decimal first, decimal last, enum time_kind kind, const char *expected)
{
    assert_dial(first, last, (struct dial){.kind = kind}, expected);
}

START_TEST(numbers_get_round_ticks)
{
    assert_ticks(number("2"), number("5"), TIME_NUMBER, "2 3 4 5");
    assert_ticks(number("7"), number("7"), TIME_NUMBER, "7");
    assert_ticks(number("-73"), number("65"), TIME_NUMBER, "-60 -40 -20 0 20 40 60");
    assert_ticks(number("-0.75"), number("0.7"), TIME_NUMBER, "-0.6 -0.4 -0.2 0 0.2 0.4 0.6");
    assert_ticks(number("9007199254740993"), number("9007199254740995"), TIME_NUMBER,
                 "9007199254740993 9007199254740994 9007199254740995");
    assert_ticks(decimal_make(INT64_MIN, 0), decimal_make(INT64_MAX, 0), TIME_NUMBER,
                 "-5000000000000000000 0 5000000000000000000");
}

START_TEST(calendars_get_days_mondays_months_and_years)
{
    assert_ticks(moment(2020, 2, 28, 0), moment(2020, 3, 1, 0), TIME_DATE,
                 "2020-02-28 2020-02-29 2020-03-01");
    assert_ticks(moment(1969, 12, 10, 0), moment(1970, 1, 10, 0), TIME_DATE,
                 "1969-12-15 1969-12-22 1969-12-29 1970-01-05");
    assert_ticks(moment(2019, 11, 20, 0), moment(2020, 4, 1, 0), TIME_STAMP,
                 "2019-12 2020-01 2020-02 2020-03 2020-04");
    assert_ticks(moment(1987, 5, 5, 0), moment(2021, 1, 1, 0), TIME_ZONED,
                 "1990 1995 2000 2005 2010 2015 2020");
    assert_ticks(moment(1, 1, 1, 0), moment(9998, 1, 1, 0), TIME_DATE,
                 "1000 2000 3000 4000 5000 6000 7000 8000 9000");
}

START_TEST(hours_name_each_day_once)
{
    assert_ticks(moment(2020, 3, 15, 22), moment(2020, 3, 16, 3), TIME_ZONED,
                 "2020-03-15T22:00 23:00 2020-03-16T00:00 01:00 02:00 03:00");
    assert_ticks(decimal_make(23 * HOUR, 0), decimal_make(26 * HOUR, 0), TIME_CLOCK,
                 "23:00 23:30 24:00 24:30 25:00 25:30 26:00");
    assert_ticks(number("59"), number("61"), TIME_CLOCK, "00:00:59 00:01:00 00:01:01");
}

START_TEST(a_zone_has_no_tick_that_its_clock_skips)
{
    int64_t spring = decimal_floor(moment(2024, 3, 31, 1));
    int64_t autumn = decimal_floor(moment(2024, 10, 27, 1));
    struct zone_span spans[] = {{INT64_MIN, spring + HOUR, HOUR},
                                {spring, autumn + 2 * HOUR, 2 * HOUR},
                                {autumn, INT64_MAX, HOUR}};
    struct dial dial = {.kind = TIME_ZONED, .zone = &(struct zone){spans, 3, 3}};
    assert_dial(moment(2024, 3, 30, 22), moment(2024, 3, 31, 4), dial,
                "2024-03-30T23:00 2024-03-31T00:00 01:00 03:00 04:00 05:00 06:00");
    assert_dial(moment(2024, 10, 26, 22), moment(2024, 10, 27, 4), dial,
                "2024-10-27T00:00 01:00 02:00 03:00 04:00 05:00");
    assert_dial(moment(2024, 10, 27, 1), moment(2024, 10, 27, 2), dial,
                "2024-10-27T02:00 02:10 02:20 02:30 02:40 02:50 03:00");
}

START_TEST(any_range_gets_ticks_in_order_on_the_axis)
{
    static const enum time_kind kinds[] = {TIME_NUMBER, TIME_CLOCK, TIME_DATE, TIME_STAMP};
    for (uint64_t seed = 1; seed <= 2000; seed++) {
        enum time_kind kind = kinds[seed % COUNT_OF(kinds)];
        int64_t unit = kind == TIME_DATE ? DAY : 1;
        int64_t first = (int64_t)(hash_mix(seed) >> 28) / unit * unit;
        int64_t span = ((int64_t)(hash_mix(~seed) >> (28 + seed / 4 % 36)) / unit + 1) * unit;
        struct axis axis;
        axis_init(&axis, decimal_make(first, 0), decimal_make(first + span, 0),
                  &(struct dial){.kind = kind}, LENGTH, LETTER);
        ck_assert_msg(axis.tick_count >= 2, "seed %d", (int)seed);
        ck_assert_int_ge(axis.ticks[0].position, 0);
        ck_assert_int_le(axis.ticks[axis.tick_count - 1].position, LENGTH);
        for (size_t i = 1; i < axis.tick_count; i++)
            ck_assert_int_gt(axis.ticks[i].position - axis.ticks[i - 1].position,
                             (int)strlen(axis.ticks[i].label) * LETTER);
    }
}

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, numbers_get_round_ticks);
    tcase_add_test(tests, calendars_get_days_mondays_months_and_years);
    tcase_add_test(tests, hours_name_each_day_once);
    tcase_add_test(tests, a_zone_has_no_tick_that_its_clock_skips);
    tcase_add_test(tests, any_range_gets_ticks_in_order_on_the_axis);
}
