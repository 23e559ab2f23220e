/* Single times and lengths: the calendar, printing, spellings and formats. */
#include "base/hash.h"
#include "time/numeric_date.h"
#include "time/time_format.h"
#include "unit.h"

#include <time.h>

static const char *printed(const struct moment *moment)
{
    static char text[TIME_TEXT_MAX + PADDING];
    *put_time(text, moment_instant(moment), moment->kind) = '\0';
    return text;
}

START_TEST(every_day_agrees_with_libc_and_reads_back)
{
    for (int64_t at = CALENDAR_START; at < CALENDAR_END; at += DAY - 1) {
        struct moment moment = {decimal_make(at, 0), 0, TIME_STAMP};
        struct moment back;
        struct tm tm;
        gmtime_r(&(time_t){at}, &tm);
        struct date date = date_from_days(day_of(at));
        bool same = (int)date.year == tm.tm_year + 1900 && (int)date.month == tm.tm_mon + 1 &&
                    (int)date.day == tm.tm_mday;
        if (!same || !spelling_read(text_of(printed(&moment)), 0, &back) ||
            back.local != moment.local)
            ck_abort_msg("second %lld is %s", (long long)at, printed(&moment));
    }
    ck_assert_str_eq(printed(&(struct moment){decimal_make(CALENDAR_END, 0), 0, TIME_DATE}),
                     "10000-01-03");
}
END_TEST

/* NULL stands for a refusal. Days come first. */
static const char *const spellings[][2] = {
    {"2020-03-15 14:30", "2020-03-15T14:30:00"},
    {"2020-03-15t14:30:00z", "2020-03-15T14:30:00Z"},
    {"2020-03-15 14:30:00 UTC", "2020-03-15T14:30:00Z"},
    {"2020-03-15 14:30:00,250 -0130", "2020-03-15T16:00:00.25Z"},
    {"1850-01-01 00:00:00+00:34:08", "1849-12-31T23:25:52Z"},
    {"1969-12-31T23:59:59.5", "1969-12-31T23:59:59.5"},
    {"2020-03-15T23:59:59.9999999999999999999", "2020-03-16T00:00:00"},
    {"2020-02-29T24:00:00", "2020-03-01T00:00:00"},
    {"2016-12-31T23:59:60Z", "2017-01-01T00:00:00Z"},
    {"20200315T143000Z", "2020-03-15T14:30:00Z"},
    {"2020-03-15T14", "2020-03-15T14:00:00"},
    {"2020/3/5", "2020-03-05"},
    {"15. 3. 2020, 9:05", "2020-03-15T09:05:00"},
    {"15 Mar 2020", "2020-03-15"},
    {"15SEP2020:14:30:00", "2020-09-15T14:30:00"},
    {"Sept. 15, 2020", "2020-09-15"},
    {"Sunday, March 15th, 2020 12:30 am", "2020-03-15T00:30:00"},
    {"Sun, 15 Mar 2020 14:30:00 GMT+0100", "2020-03-15T13:30:00Z"},
    {"2020-03-15 02:30:00 PM", "2020-03-15T14:30:00"},
    {"12:00 PM", "12:00:00"},
    {"2\xE2\x80\xAFPM", "14:00:00"},
    {"1234:05:06.7", "1234:05:06.7"},
    {"1900-02-29", NULL},
    {"2020-04-31", NULL},
    {"2020-13-01", NULL},
    {"0000-00-00", NULL},
    {"0000-01-01", NULL},
    {"10001-01-01", NULL},
    {"2020-03/15", NULL},
    {"2020-03", NULL},
    {"2020-03-15Z", NULL},
    {"2020-03-15T", NULL},
    {"2020-03-15 24:00:01", NULL},
    {"2020-03-15 14:60:00", NULL},
    {"2020-03-15 14:30:00 CET", NULL},
    {"2020-03-15 14:30:00+24", NULL},
    {"2020-03-15 14:30:00+130", NULL},
    {"2020-03-15 14:30:00.", NULL},
    {"0044-03-15 BC", NULL},
    {"15-Mar-20", NULL},
    {"Mar 2020", NULL},
    {"13:00 AM", NULL},
    {"9:3", NULL},
    {"12:30.5", NULL},
    {"09:30:00+01", NULL},
    {"", NULL},
};

START_TEST(reads_a_spelling)
{
    struct moment moment;
    bool read = spelling_read(padded(spellings[_i][0]), ORDER_DAY_FIRST, &moment);
    ck_assert_pstr_eq(read ? printed(&moment) : NULL, spellings[_i][1]);
}
END_TEST

static const char *const formats[][3] = {
    {"%d/%m/%Y %H:%M", "3/4/2020  9:05", "2020-04-03T09:05:00"},
    {"%D %r", "03/04/69 12:00:01 am", "1969-03-04T00:00:01"},
    {"%-d-%b-%y", "4-MAR-68", "2068-03-04"},
    {"%C%y-%j", "1904-366", "1904-12-31"},
    {"%Y%m%d%H%M%S", "20200315143000", "2020-03-15T14:30:00"},
    {"%FT%T.%f%:z", "2020-03-15T14:30:00.25+01:00", "2020-03-15T13:30:00.25Z"},
    {"%F %T %Z", "2020-03-15 14:30:00.5 UTC", "2020-03-15T14:30:00.5Z"},
    {"%F %R %z (%Z)", "2020-03-15 14:30 -0400 (EDT)", "2020-03-15T18:30:00Z"},
    {"%c", "Sun Mar  1 14:30:00 2020", "2020-03-01T14:30:00"},
    {"%s", "-1.25", "1969-12-31T23:59:58.75Z"},
    {"%s.%f", "-0.5", "1969-12-31T23:59:59.5Z"},
    {"%F %T %z %Z", "2020-03-15 14:30:00 -0300 -03", "2020-03-15T17:30:00Z"},
    {"%F %T %z %Z", "2020-03-15 14:30:00 +0545 +0545", "2020-03-15T08:45:00Z"},
    {"%F %T %z %Z", "2020-03-15 14:30:00 -0000 -00", "2020-03-15T14:30:00Z"},
    {"%F %T %Z%:z", "2020-03-15 14:30:00 +0530+05:30", "2020-03-15T09:00:00Z"},
    {"%F %T %Z%z", "2020-03-15 14:30:00 GMT+0100", "2020-03-15T13:30:00Z"},
    {"%F %T %z %Z", "2020-03-15 14:30:00 -0300 -04", NULL},
    {"%F %T %z %Z", "2020-03-15 14:30:00 -0300 -", NULL},
    {"%s%3N", "1584282600123", "2020-03-15T14:30:00.123Z"},
    {"%s%1N", "15842826001", "2020-03-15T14:30:00.1Z"},
    {"%s%06N", "1584282600000123", "2020-03-15T14:30:00.000123Z"},
    {"%s%6f", "1584282600000123", "2020-03-15T14:30:00.000123Z"},
    {"%s%N", "1584282600123456789", "2020-03-15T14:30:00.123456789Z"},
    {"%s%12N", "1584282600123456789000", "2020-03-15T14:30:00.123456789Z"},
    {"@%s%3N%z", "@1584282600123+0100", "2020-03-15T14:30:00.123Z"},
    {"%s%3N", "0050", "1970-01-01T00:00:00.05Z"},
    {"%s%3N", "-2750", "1969-12-31T23:59:58.75Z"},
    {"%s%3N", "-1000", "1969-12-31T23:59:59Z"},
    {"%s%3N", "-0250", NULL},
    {"%s%3N", "250", NULL},
    {"%s%3N", "1584282600.123", NULL},
    {"%s%3N", "1584282600123456", NULL},
    {"%s%99999999999999999999999N", "1584282600123", NULL},
    {"%s.%3N", "1584282600.12345", "2020-03-15T14:30:00.12345Z"},
    {"%Y%m%d%H%M%S%3N", "20200315143000123", "2020-03-15T14:30:00.123"},
    {"%H%M%S%3N%Y%m%d", "14300012320200315", "2020-03-15T14:30:00.123"},
    {"%G-W%V-%u", "2020-W53-7", "2021-01-03"},
    {"%G-W%V-%u", "2020-W01-1", "2019-12-30"},
    {"%Y %U %a", "2020 00 Wed", "2020-01-01"},
    {"%Y %W %w", "2020 01 0", "2020-01-12"},
    {"%H%M%%", "2530%", "25:30:00"},
    {"%H:%M %p", "2:30 PM", "14:30:00"},
    {"%d/%m/%Y", "30/02/2020", NULL},
    {"%d/%m/%Y", "15/03/20", NULL},
    {"%d/%m/%y", "15/03/2020", NULL},
    {"%Y%m%d", "2020111", NULL},
    {"%Y%m", "202000", NULL},
    {"%Y-%j", "2019-366", NULL},
    {"%G-W%V-%u", "2019-W53-1", NULL},
    {"%F %T %Z", "2020-03-15 14:30:00 EST", NULL},
    {"%s", "1584282600000", NULL},
    {"%s", "-", NULL},
};

START_TEST(reads_a_format)
{
    struct time_format format;
    struct moment moment;
    struct error err;
    ck_assert_msg(time_format_compile(formats[_i][0], &format, &err), "%s", err.message);
    bool read = time_format_read(&format, padded(formats[_i][1]), &moment);
    ck_assert_pstr_eq(read ? printed(&moment) : NULL, formats[_i][2]);
}
END_TEST

static const char *const faulty_formats[][2] = {
    {"dd/mm/yyyy", "no date"},
    {"%Y-%M-%d", "no month"},
    {"%F %H:%m", "%m twice"},
    {"%d/%m", "no year"},
    {"%F %I:%M", "without %p"},
    {"%F %q", "'%q'"},
    {"%F %", "'%'"},
    {"%Y-W%V-%u", "%G"},
    {"%G-W%V", "no weekday"},
    {"%s %F", "beside %s"},
    {"%s%f", "%s%3N"},
    {"%s%-3N", "%s%3N"},
    {"%s%_N", "%s%3N"},
    {"%Y-%m %R", "no day"},
    {"%c%c%c%c%c%c%c%c%c%c%c%c%c%c", "too long"},
};

START_TEST(refuses_a_format)
{
    struct time_format format;
    struct error err;
    ck_assert(!time_format_compile(faulty_formats[_i][0], &format, &err));
    ck_assert_int_eq(err.kind, ERROR_USAGE);
    assert_contains(err.message, faulty_formats[_i][1]);
}
END_TEST

static const struct {
    const char *text;
    int64_t months, days;
    const char *seconds; /* NULL for a refusal */
} lengths[] = {
    {"1h30m", 0, 0, "5400"},
    {"1.5 Days", 0, 1, "43200"},
    {"2w 500ms 1us 1ns", 0, 14, "0.500001001"},
    {"1 year 2 mons 3 days 04:05:06.5", 14, 3, "14706.5"},
    {"1 day, 2:00:00", 0, 1, "7200"},
    {"P1Y2M3DT4H5M6.5S", 14, 3, "14706.5"},
    {"1M", 0, 0, NULL},
    {"1h30", 0, 0, NULL},
    {"0.5mo", 0, 0, NULL},
    {"P1H", 0, 0, NULL},
    {"PT", 0, 0, NULL},
    {"9000000000000000000d", 0, 0, NULL},
    {"-1d", 0, 0, NULL},
    {"d", 0, 0, NULL},
};

START_TEST(reads_a_length)
{
    struct length length;
    bool read = length_parse(padded(lengths[_i].text), '.', &length);
    ck_assert_pstr_eq(read ? printed(&(struct moment){length.amount, 0, TIME_NUMBER}) : NULL,
                      lengths[_i].seconds);
    ck_assert(!read || (length.months == lengths[_i].months && length.days == lengths[_i].days));
}
END_TEST

static const struct {
    unsigned kinds[2];
    unsigned common;
    const char *complaint;
} pairs[] = {
    {{0, 0}, TIME_NUMBER, NULL},
    {{0, TIME_CLOCK}, TIME_CLOCK, NULL},
    {{TIME_DATE, TIME_DATE}, TIME_DATE, NULL},
    {{TIME_DATE, TIME_STAMP}, TIME_STAMP, NULL},
    {{TIME_DATE, TIME_NUMBER}, 0, "a has dates and b has numbers"},
    {{TIME_CLOCK, TIME_STAMP}, 0, "add the date"},
    {{TIME_ZONED, TIME_DATE}, 0, "--tz"},
    {{TIME_ZONED, TIME_STAMP | TIME_ZONED}, 0, "b has both"},
};

START_TEST(finds_the_common_kind)
{
    enum time_kind kind = TIME_ZONED;
    struct error err;
    bool found = time_common_kind(pairs[_i].kinds, (const char *[]){"a", "b"}, &kind, &err);
    ck_assert_uint_eq(found ? kind : 0, pairs[_i].common);
    if (!found)
        assert_contains(err.message, pairs[_i].complaint);
}
END_TEST

static bool same_moment(struct moment a, struct moment b)
{
    return a.local == b.local && a.kind == b.kind && a.offset == b.offset;
}

/* Each format writes some times, and every other text then gets a wrong byte or loses its end. */
START_TEST(numeric_dates_are_what_the_long_ways_give)
{
    static const char *const patterns[] = {"%d/%m/%Y %H:%M",       "%d.%m.%Y %T", "%m-%d-%Y",
                                           "%-m/%-d/%Y %-I:%M %p", "%m/%d/%Y %r", "%Y/%m/%d %H:%M",
                                           "%-d.%-m.%y %-H:%M",    "%D",          "%Y.%-m.%-d"};
    for (uint64_t i = 0; i < 45000; i++) {
        const char *pattern = patterns[i % COUNT_OF(patterns)];
        struct time_format format;
        ck_assert(time_format_compile(pattern, &format, &(struct error){0}) && format.shape);
        char bytes[32 + PADDING] = "";
        time_t time = (time_t)(hash_mix(i) % 4000000000U);
        struct text text = {bytes, strftime(bytes, 32, pattern, gmtime_r(&time, &(struct tm){0}))};
        if (i % 4 == 1)
            bytes[hash_mix(~i) % (text.len + 1)] = "0123469/.-: Tp"[hash_mix(i << 20) % 14];
        if (i % 4 == 3)
            text.len = hash_mix(~i) % text.len;
        struct moment quick;
        struct moment slow;
        unsigned shape = numeric_date_read(text, format.order, &quick);
        ck_assert(i % 2 || shape == format.shape);
        if (shape == format.shape)
            ck_assert(time_format_read(&format, text, &slow) && same_moment(quick, slow));
        if (shape && !(shape & DATE_SHORT_YEAR))
            ck_assert(spelling_read(text, format.order, &slow) && same_moment(quick, slow));
        shape = numeric_date_read(text, ORDER_EITHER, &quick);
        ck_assert(shape == 0 || shape & DATE_YEAR_FIRST);
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, numeric_dates_are_what_the_long_ways_give);
    tcase_add_test(tests, every_day_agrees_with_libc_and_reads_back);
    tcase_add_loop_test(tests, reads_a_spelling, 0, COUNT_OF(spellings));
    tcase_add_loop_test(tests, reads_a_format, 0, COUNT_OF(formats));
    tcase_add_loop_test(tests, refuses_a_format, 0, COUNT_OF(faulty_formats));
    tcase_add_loop_test(tests, reads_a_length, 0, COUNT_OF(lengths));
    tcase_add_loop_test(tests, finds_the_common_kind, 0, COUNT_OF(pairs));
}
