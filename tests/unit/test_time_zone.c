/* Zones against libc's localtime, which reads the same files the other way round. */
#include "time/calendar.h"
#include "time/zone.h"
#include "unit.h"

#include <stdlib.h>
#include <time.h>

static int64_t local_by_libc(int64_t utc)
{
    struct tm tm;
    localtime_r(&(time_t){utc}, &tm);
    return utc + tm.tm_gmtoff;
}

/* The answer must be the first instant at which libc's clock has reached the local time. */
static void check_local(const struct zone *zone, int64_t local)
{
    static const int64_t earlier[] = {1, 30 * MINUTE, HOUR, 2 * HOUR, DAY};
    int64_t utc = decimal_floor(zone_to_utc(zone, decimal_make(local, 0)));
    bool right = local_by_libc(utc) >= local;
    for (size_t i = 0; i < COUNT_OF(earlier); i++)
        right &= local_by_libc(utc - earlier[i]) < local;
    if (!right)
        ck_abort_msg("local second %lld gives %lld", (long long)local, (long long)utc);
}

static void compare_with_libc(const struct zone *zone, const char *tz, int64_t from)
{
    ck_assert_int_eq(setenv("TZ", tz, 1), 0);
    tzset();
    for (int64_t local = from; local < CALENDAR_END - DAY; local += 1000 * DAY + 1)
        check_local(zone, local);
    for (size_t i = 0; i + 1 < zone->count; i += i < 500 ? 1 : 101) {
        int64_t change = zone->spans[i].local_end;
        for (int64_t step = -2 * HOUR; step <= 2 * HOUR && change > from; step += 30 * MINUTE) {
            check_local(zone, change + step);
            check_local(zone, change + step - 1);
        }
    }
}

static const char *const names[] = {
    "America/New_York",    "Europe/Dublin", /* its rule has winter as the exception */
    "Australia/Lord_Howe",                  /* southern, and moves by half an hour */
    "Pacific/Apia",                         /* skipped a whole day */
    "America/Nuuk",                         /* changes at a negative hour */
    "Asia/Jerusalem",                       /* changes at 26:00 */
    "Asia/Kathmandu",      "Etc/GMT+5",
};

START_TEST(a_named_zone_agrees_with_libc)
{
    struct zone zone = {0};
    struct error err;
    ck_assert_msg(zone_load(&zone, "--tz", names[_i], &err), "%s", err.message);
    compare_with_libc(&zone, names[_i], CALENDAR_START);
    zone_free(&zone);
}
END_TEST

/* A file with one type, no changes and a rule. */
static struct buffer file_with(const char *rule)
{
    static const char table[44 + 6] = {'T', 'Z', 'i', 'f', '2', [39] = 1};
    struct buffer file = {0};
    buffer_append(&file, (struct text){table, sizeof table});
    buffer_append(&file, (struct text){table, sizeof table});
    buffer_printf(&file, "\n%s\n", rule);
    ck_assert(!file.failed);
    return file;
}

static const char *const rules[] = {"AAA-3:30BBB,J59/24,J264/24", "<-03>3<-01>1,59,300/1:30:15"};

START_TEST(a_rule_agrees_with_libc)
{
    struct zone zone = {0};
    struct error err;
    struct buffer file = file_with(rules[_i]);
    ck_assert(zone_parse(&zone, buffer_text(&file), &err));
    compare_with_libc(&zone, rules[_i], DAY);
    zone_free(&zone);
    for (size_t len = 0; len < file.len; len++) {
        ck_assert(!zone_parse(&zone, (struct text){file.data, len}, &err));
        zone_free(&zone);
    }
    buffer_free(&file);
}
END_TEST

static const char *const unknown[] = {
    "", "Mars/Olympus", "Europe", "UTC+1", "+25:00", "zone.tab", "UTC/x", "Europe/../UTC", "/UTC"};

START_TEST(an_unknown_zone_is_bad_usage)
{
    struct zone zone = {0};
    struct error err;
    ck_assert(!zone_load(&zone, "--tz", unknown[_i], &err));
    ck_assert_int_eq(err.kind, ERROR_USAGE);
    assert_contains(err.message, "--tz");
    zone_free(&zone);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_named_zone_agrees_with_libc, 0, COUNT_OF(names));
    tcase_add_loop_test(tests, a_rule_agrees_with_libc, 0, COUNT_OF(rules));
    tcase_add_loop_test(tests, an_unknown_zone_is_bad_usage, 0, COUNT_OF(unknown));
}
