/* Conditions on time. A row is written as START|END and then its first cells. */
#include "test_theta.h"
#include "theta/time_use.h"
#include "time/timescale.h"

/* What the times of both inputs are, or those of R and of S. */
enum setting {
    NUMBERS,
    MILLIS,
    SECONDS_MILLIS,
    CLOCKS,
    DATES,
    STAMPS,
    DATES_STAMPS,
    MIXED,
    BERLIN,
    MONTHS,
    NONE
};

static struct timescale scales[SIDES];

/* Berlin in the spring of 2024, when 31 March had 23 hours. */
static struct zone_span berlin_spans[] = {{INT64_MIN, 1711846800 + 3600, 3600},
                                          {1711846800, INT64_MAX, 7200}};
static const struct zone berlin = {berlin_spans, 2, 2};

static void set_times(enum setting setting)
{
    const struct time_unit *second = unit_of(UNIT_SECOND);
    const struct time_unit *milli = unit_find(padded("ms"));
    const struct timescale of[] = {
        [NUMBERS] = {.kinds = TIME_NUMBER},
        [MILLIS] = {.kinds = TIME_NUMBER, .unit = milli, .bare_unit = milli},
        [SECONDS_MILLIS] = {.kinds = TIME_NUMBER, .unit = milli, .bare_unit = second},
        [CLOCKS] = {.kinds = TIME_CLOCK, .bare_unit = second},
        [DATES] = {.kinds = TIME_DATE, .bare_unit = unit_of(UNIT_DAY)},
        [STAMPS] = {.kinds = TIME_STAMP, .bare_unit = second},
        [MIXED] = {.kinds = TIME_DATE | TIME_STAMP},
        [BERLIN] = {.kinds = TIME_ZONED, .bare_unit = unit_of(UNIT_DAY), .zone = &berlin},
        [MONTHS] = {.kinds = TIME_DATE, .bare_unit = unit_of(UNIT_MONTH)},
        [NONE] = {0}};
    scales[SIDE_R] = of[setting == DATES_STAMPS ? DATES : setting];
    scales[SIDE_S] = of[setting == DATES_STAMPS     ? STAMPS
                        : setting == SECONDS_MILLIS ? MILLIS
                                                    : setting];
    for (enum side side = SIDE_R; side < SIDES; side++)
        relations.of[side].timescale = &scales[side];
}

static decimal time_of(enum side side, struct text text)
{
    decimal time = 0;
    enum time_kind kind = 0;
    ck_assert_msg(timescale_read_time(&scales[side], text, &time, &kind, &err), "%s", err.message);
    return time;
}

static bool prepare_timed(struct theta *theta, enum side side, const char *row,
                          struct prepared *out)
{
    struct text cells[2 + WIDTH];
    split_row(row, cells, COUNT_OF(cells));
    const struct row_values values = {.cells = cells + 2,
                                      .line = 2,
                                      .ts = time_of(side, cells[0]),
                                      .te = time_of(side, cells[1])};
    return prepare_values(theta, side, &values, out);
}

static bool holds(const char *on, const char *r_row, const char *s_row)
{
    struct theta *theta = compile(NULL, on);
    struct prepared r;
    struct prepared s;
    ck_assert_msg(prepare_timed(theta, SIDE_R, r_row, &r) &&
                      prepare_timed(theta, SIDE_S, s_row, &s),
                  "%s: %s", on, err.message);
    enum theta_verdict verdict = judge_pair(theta, &r, &s);
    ck_assert_int_ne(verdict, THETA_OVERFLOW);
    prepared_free(&r);
    prepared_free(&s);
    theta_free(theta);
    return verdict == THETA_YES;
}

/* Each of the conditions is true of the rows, and so its negation is not. */
static const struct {
    enum setting setting;
    const char *r, *s;
    const char *on[16];
} truths[] = {
    {NUMBERS,
     "2|10|3",
     "6|14|6.5",
     {"overlap() = 4", "overlap() >= 0.5 * (r.te - r.ts)", "NOT overlap() > (r.te - r.ts) / 2",
      "overlap() / (s.te - r.ts) BETWEEN 0.333 AND 0.334", "abs(r.ts - s.ts) = 4", "r.ts + r.x = 5",
      "(r.ts + r.te) / 2 = s.ts", "s.x BETWEEN s.ts AND r.te", "s.ts IN (1, 6, 'infinity')",
      "r.te = INTERVAL '10s'", "-overlap() = '-4'", "r.x / overlap() = 0.75", "r.te IS NOT NULL",
      "(r.ts + r.y) IS NULL", "r.ts IS DISTINCT FROM s.y", "left.TS < b.te"}},
    {NUMBERS, "3|3", "0|5", {"overlap() = 0", "(overlap() / (r.te - r.ts)) IS NULL"}},
    {NUMBERS,
     "-infinity|infinity",
     "5|infinity",
     {"r.te = s.te", "r.te = 'infinity'", "r.ts < -9223372036854775808", "r.te - s.te IS NULL",
      "overlap() = 'infinity'", "r.te - r.ts = overlap()", "0 * overlap() IS NULL",
      "overlap() / (s.te - s.ts) IS NULL", "s.ts / overlap() = 0", "overlap() / 0 IS NULL",
      "-2 * overlap() = r.ts", "abs(r.ts - s.ts) = 'inf'", "abs(r.te - s.te) IS NULL",
      "abs(r.ts) = r.te", "r.te IS NOT NULL", "text(overlap() / s.ts) IS NULL"}},
    {MILLIS,
     "0|1500",
     "500|9000",
     {"overlap() = INTERVAL '1s'", "overlap() = 1000", "r.te = '1.5s'"}},
    {SECONDS_MILLIS,
     "0|2000",
     "500|9000",
     {"r.te = 2", "s.ts = 500", "r.ts + 0.5 = s.ts", "overlap() = '1.5s'", "overlap() > 0"}},
    {CLOCKS,
     "09:00|10:30|09:15",
     "10:00|11:00",
     {"r.ts = '09:00'", "overlap() = '00:30:00'", "overlap() = 1800",
      "r.te - '09:00' = INTERVAL '90m'", "r.ts + '01:00:00' = s.ts", "r.x > r.ts"}},
    {DATES,
     "2024-01-31|2024-03-01|2024-02-29|2",
     "2024-02-27|infinity",
     {"overlap() = 3", "r.ts + 30 = '2024-03-01'", "r.ts + INTERVAL '1 month' = r.x",
      "r.te - r.y * INTERVAL '1 month' = '2024-01-01'",
      "r.ts + 2 * INTERVAL '1 month 1d' = '2024-04-02'", "INTERVAL '1 year' + s.ts = 20250227",
      "r.x - s.ts = r.y", "r.te - time(r.x) = '24h'", "num(overlap()) * num(overlap()) = 9",
      "s.te + INTERVAL '1 month' = 'infinity'", "r.te - '2024-01-01' = 60",
      "'2024-01-27' + INTERVAL '1 month' = s.ts", "6 / overlap() = 2",
      "r.ts + r.n * INTERVAL '1 month' IS NULL", "r.ts + INTERVAL '-1 month' = '2023-12-31'",
      "r.ts + (INTERVAL '2 months' - INTERVAL '1 month' + overlap()) = '2024-03-03'"}},
    {DATES,
     "0001-01-01|9999-12-31",
     "2024-01-01|2024-01-02",
     {"r.te + INTERVAL '1 month' - r.te = 31", "r.ts - (r.ts - INTERVAL '1 month') = 31"}},
    {STAMPS,
     "2024-03-01T09:00|2024-03-01T10:00",
     "2024-03-01T09:45|2024-03-02",
     {"overlap() = 900", "overlap() = interval '15m'", "overlap() / INTERVAL '1h' = 0.25",
      "s.te = '2024-03-02'", "r.ts + (r.te - r.ts) / 2 = '2024-03-01 09:30'",
      "overlap() IN (INTERVAL '1h', 900)", "r.te - s.ts + r.ts = '2024-03-01T09:15'"}},
    {DATES_STAMPS,
     "2024-03-01|2024-03-03",
     "2024-03-02|2024-03-02T00:01",
     {"r.ts + 1 = s.ts", "s.ts + 60 = s.te", "r.te - r.ts = 2", "overlap() = '1m'"}},
    {MIXED,
     "2024-03-01|2024-03-03T12:00",
     "2024-03-02|infinity",
     {"overlap() > 0", "overlap() = '36h'"}},
    {BERLIN,
     "2024-03-31|2024-04-01|1",
     "2024-03-31T12:00|infinity",
     {"r.te - r.ts = INTERVAL '23h'", "r.ts + INTERVAL '1d' = r.te", "r.ts + INTERVAL '24h' > r.te",
      "r.ts + 1 = r.te", "r.te - r.x = r.ts", "r.te - r.ts < 1", "r.ts = '2024-03-30T23:00Z'",
      "r.ts + 1.5 = '2024-04-01T12:00'", "r.ts + abs(-r.x * INTERVAL '1d') = r.te",
      "r.ts + INTERVAL '1d' / 3 = r.ts + '8h'",
      "s.ts - r.x * INTERVAL '1d 1h' = '2024-03-30T11:00'",
      "r.ts + (s.te - s.ts) / INTERVAL '1h' * INTERVAL '1d' = 'infinity'"}},
    {MONTHS, "2024-01-01|2024-03-01", "2024-02-01|2024-03-01", {"r.ts + 1 = s.ts"}},
    {NONE,
     "-infinity|infinity",
     "-infinity|infinity",
     {"r.ts < '2024-03-01'", "r.te + INTERVAL '1 month' > 5"}},
};

START_TEST(conditions_on_time_hold)
{
    set_times(truths[_i].setting);
    for (size_t i = 0; i < COUNT_OF(truths[_i].on) && truths[_i].on[i]; i++) {
        struct buffer negation = {0};
        buffer_printf(&negation, "NOT (%s)", truths[_i].on[i]);
        ck_assert_msg(holds(truths[_i].on[i], truths[_i].r, truths[_i].s), "%s", truths[_i].on[i]);
        ck_assert_msg(!holds(negation.data, truths[_i].r, truths[_i].s), "%s", negation.data);
        buffer_free(&negation);
    }
}
END_TEST

static const struct {
    enum setting setting;
    const char *on, *part;
} refusals[] = {
    {NUMBERS, "r.ts > '2024-03-01'", "--time-format"},
    {NUMBERS, "overlap() > INTERVAL '1 month'", "months"},
    {NUMBERS, "overlap() > INTERVAL 'soon'", "no length"},
    {NUMBERS, "overlap() > INTERVAL 5", "single quotes"},
    {NUMBERS, "overlap(r.ts) > 5", "no argument"},
    {NUMBERS, "overlap()", "condition is needed"},
    {NUMBERS, "overlap() = true", "this is a condition"},
    {NUMBERS, "overlap() * overlap() > 1", "multiplied"},
    {NUMBERS, "r.ts LIKE '1%'", "no text"},
    {NUMBERS, "text(r.ts) = '1'", "no text"},
    {NUMBERS, "te > 1", "ambiguous"},
    {SECONDS_MILLIS, "overlap() > 3", "different units"},
    {SECONDS_MILLIS, "r.ts < s.n", "different units"},
    {CLOCKS, "r.ts > 9", "09:30"},
    {DATES, "r.ts > 2024-03-01", "single quotes"},
    {DATES, "r.ts > 5", "cannot be compared"},
    {DATES, "r.ts > '03/04/2024'", "could be two"},
    {DATES, "r.ts > '2024-03-01T00:00Z'", "--tz"},
    {DATES, "r.ts + s.ts > r.te", "middle of a row"},
    {DATES, "overlap() - r.ts > 0", "subtracted"},
    {DATES, "2 * r.ts > s.ts", "time where a length"},
    {DATES, "abs(r.ts - s.x) < 3", "time()"},
    {DATES, "r.ts > overlap()", "length where a time"},
    {DATES, "r.ts > text(r.n + 1)", "no time"},
    {DATES, "overlap() > INTERVAL '1 month'", "differ in length"},
    {DATES, "overlap() / INTERVAL '1 year' > 1", "differ in length"},
    {DATES, "r.ts + abs(INTERVAL '1 month' - 3) > s.ts", "differ in length"},
    {DATES, "r.ts + INTERVAL '1 month' / 2 > s.ts", "fraction of a month"},
    {BERLIN, "r.ts + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 > s.ts", "brackets"},
    {DATES_STAMPS, "overlap() > 3", "different units"},
    {DATES_STAMPS, "s.ts - r.ts > 3", "different units"},
    {MIXED, "r.ts + 3 > s.ts", "mixed"},
    {MONTHS, "overlap() > 3", "differ in length"},
};

START_TEST(what_has_no_meaning_is_refused)
{
    set_times(refusals[_i].setting);
    ck_assert_msg(!try_compile(NULL, refusals[_i].on), "%s", refusals[_i].on);
    ck_assert_int_eq(err.kind, ERROR_USAGE);
    ck_assert(starts_with(text_of(err.message), TEXT("--on: ")));
    assert_contains(err.message, refusals[_i].part);
}
END_TEST

START_TEST(a_fact_that_does_not_fit_makes_a_bad_row)
{
    static const char *const cases[][3] = {
        {"r.te <= r.x", "soon", "'soon' in column 'x' is no time"},
        {"r.te <= r.x", "13/04/2024", "ISO 8601"},
        {"r.te <= r.x", "2024-03-01T00:00Z", "--tz"},
        {"r.te - r.x < s.ts", "2024-03-01", "time()"},
        {"r.ts + r.x * INTERVAL '1 month' < s.ts", "0.5", "fraction of a month"},
        {"r.ts + r.x * INTERVAL '1 month' < s.ts", "1e15", "out of range"},
        {"(r.te - r.ts) * 1e18 < overlap()", "", "out of range"},
    };
    set_times(DATES);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct theta *theta = compile(NULL, cases[i][0]);
        struct buffer row = {0};
        struct prepared prepared;
        buffer_printf(&row, "2024-01-01|2024-01-02|%s", cases[i][1]);
        ck_assert(!prepare_timed(theta, SIDE_R, row.data, &prepared));
        ck_assert_int_eq(err.kind, ERROR_INPUT);
        assert_contains(err.message, cases[i][2]);
        buffer_free(&row);
        theta_free(theta);
    }
}
END_TEST

START_TEST(a_unit_in_the_name_of_a_fact_is_not_passed_over)
{
    set_times(STAMPS);
    relations.names[SIDE_R][0] = padded("delay_min");
    relations.names[SIDE_R][1] = padded("Lag (s)");
    ck_assert(!try_compile(NULL, "r.ts + delay_min > s.ts"));
    assert_contains(err.message, "delay_min * INTERVAL '1 minute'");
    ck_assert(holds("r.ts + delay_min * INTERVAL '1 minute' + \"Lag (s)\" + r.m = s.ts",
                    "2024-03-01|infinity|2|3||4", "2024-03-01T00:02:07|infinity"));
}
END_TEST

START_TEST(a_fact_comes_first_unless_it_is_a_kept_time)
{
    set_times(NUMBERS);
    relations.names[SIDE_R][0] = padded("TE");
    relations.names[SIDE_R][1] = padded("interval");
    relations.names[SIDE_R][2] = padded("overlap");
    relations.names[SIDE_R][6] = relations.of[SIDE_R].start_name = padded("from");
    relations.of[SIDE_S].end_name = padded("Hotel");
    ck_assert(holds("r.te = 'a' AND te = 'a' AND interval = 'b' AND overlap = overlap() + 1 AND "
                    "from = 2 AND r.7 = r.ts AND hotel = 9",
                    "2|5|a|b|3", "3|9|||||text"));
    relations.names[SIDE_R][3] = padded("from");
    ck_assert(holds("r.4 = 'c'", "2|5||||c", "3|9"));
}
END_TEST

START_TEST(time_is_never_part_of_the_key)
{
    set_times(DATES);
    struct theta *theta = compile(NULL, "r.ts = s.ts AND r.x = s.x AND time(r.y) = time(s.y)");
    struct buffer plan = {0};
    theta_explain(theta, &plan);
    assert_text(buffer_text(&plan),
                "sort key: r.x = s.x (text)\nresidual: r.ts = s.ts AND time(r.y) = time(s.y)\n"
                "  indexed if many rows overlap: r.ts = s.ts AND time(r.y) = time(s.y)\n");
    ck_assert(theta_reads(theta, SIDE_S, 1) && !theta_reads(theta, SIDE_S, 6));
    buffer_free(&plan);
    theta_free(theta);
}
END_TEST

START_TEST(long_and_deep_sums_of_times_fit_a_small_stack)
{
    set_times(BERLIN);
    struct buffer on = {0};
    for (size_t i = 0; i < 200; i++)
        buffer_printf(&on, "r.te - s.te + 1 * abs(");
    buffer_printf(&on, "overlap()");
    for (size_t i = 0; i < 10000; i++)
        buffer_printf(&on, "%s", i < 200 ? ")" : " + r.ts - s.ts + overlap() - overlap()");
    buffer_printf(&on, " = 1");
    ck_assert(holds(on.data, "2024-01-01|2024-01-02", "2024-01-01|2024-01-02"));
    buffer_free(&on);
}
END_TEST

START_TEST(the_text_tells_what_is_done_with_time)
{
    static const struct {
        const char *on;
        struct time_use use;
    } cases[] = {
        {"r.ts < s.te AND r.n + 1 > s.n AND r.x = '2024-03-01' AND s.x = '1d'", {0}},
        {"overlap() >", {0}},
        {"(r.ts < s.ts) = (r.x = '2024-03-01')", {0}},
        {"te + 1 > 2 AND r.te - 1 > 2 AND r.Name * 2 > 1", {0}},
        {"overlap() > 3", {.length = true}},
        {"s.te - 1 > r.ts", {.length = true}},
        {"hotel + 1 > r.ts", {.length = true}},
        {"r.ts + INTERVAL '48h' > s.ts", {.length = true, .unit = true}},
        {"overlap() > '15m'", {.length = true, .unit = true, .splits_days = true}},
        {"b.5 BETWEEN '2024-03-01' AND 20240401", {.calendar = true}},
    };
    relations.names[SIDE_R][3] = padded("te");
    const struct timed_columns inputs[SIDES] = {
        {relations.schemas[SIDE_R], (size_t[]){6, NO_COLUMN}, 2},
        {relations.schemas[SIDE_S], (size_t[]){6, 4}, 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text on = text_of(cases[i].on);
        struct time_use use = {0};
        ck_assert(time_use_add(&use, (struct text_list){&on, 1}, inputs, &err));
        const struct time_use *wanted = &cases[i].use;
        ck_assert_msg(use.length == wanted->length && use.unit == wanted->unit &&
                          use.splits_days == wanted->splits_days &&
                          use.calendar == wanted->calendar,
                      "%s", cases[i].on);
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_loop_test(tests, conditions_on_time_hold, 0, (int)COUNT_OF(truths));
    tcase_add_loop_test(tests, what_has_no_meaning_is_refused, 0, (int)COUNT_OF(refusals));
    tcase_add_test(tests, a_fact_that_does_not_fit_makes_a_bad_row);
    tcase_add_test(tests, a_unit_in_the_name_of_a_fact_is_not_passed_over);
    tcase_add_test(tests, a_fact_comes_first_unless_it_is_a_kept_time);
    tcase_add_test(tests, time_is_never_part_of_the_key);
    tcase_add_test(tests, long_and_deep_sums_of_times_fit_a_small_stack);
    tcase_add_test(tests, the_text_tells_what_is_done_with_time);
}
