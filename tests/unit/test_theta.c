/* θ by example: what matches, which rows are bad, and how large an expression may be. */
#include "test_theta.h"

struct trial {
    struct theta *theta;
    const char *r_row, *s_row;
    enum theta_verdict verdict;
};

static void *try_rows(void *argument)
{
    struct trial *trial = argument;
    struct prepared r;
    struct prepared s;
    ck_assert_msg(prepare(trial->theta, SIDE_R, trial->r_row, 2, &r), "%s", err.message);
    ck_assert_msg(prepare(trial->theta, SIDE_S, trial->s_row, 2, &s), "%s", err.message);
    ck_assert_msg(theta_check_types(trial->theta, &err), "%s", err.message);
    trial->verdict = judge_pair(trial->theta, &r, &s);
    prepared_free(&r);
    prepared_free(&s);
    return NULL;
}

static enum theta_verdict verdict(const char *on, const char *r_row, const char *s_row)
{
    struct trial trial = {.theta = compile(NULL, on), .r_row = r_row, .s_row = s_row};
    run_on_small_stack(try_rows, &trial);
    theta_free(trial.theta);
    return trial.verdict;
}

static const struct example {
    const char *on, *r, *s;
    enum theta_verdict expected;
} examples[] = {
    {"r.x = s.x", "0072", "72", THETA_NO},
    {"r.x <> s.x", "0072", "72", THETA_YES},
    {"num(r.x) = num(s.x)", "0072", "7.2e1", THETA_YES},
    {"num(r.x) = s.x", "1.5", "1,50", THETA_YES},
    {"r.x = 72", "0072", "", THETA_YES},
    {"r.x = '72'", "0072", "", THETA_NO},
    {"r.x + 0.2 = s.x", "0.1", "0.3", THETA_YES},
    {"r.x + 0 = s.x", "9007199254740993", "9007199254740992", THETA_NO},
    {"r.x = -9223372036854775808", "-9223372036854775808", "", THETA_YES},
    {"r.x / s.x = 0.666666666666666667", "2", "3", THETA_YES},
    {"r.x / s.x IS NULL", "1", "0", THETA_YES},
    {"r.x / 3 * s.x = 1", "1", "3", THETA_NO},
    {"r.x * s.x > 0", "9e18", "2", THETA_OVERFLOW},
    {"abs(r.x - s.x) > 0", "-9223372036854775808", "0", THETA_OVERFLOW},
    {"2 + 3 * 4 = 14 AND 8 - 2 - 1 = 5 AND 8 / 2 / 2 = 2 AND 1--1 = +2", "", "", THETA_YES},
    {"true OR true AND false", "", "", THETA_YES},
    {"NOT false AND false", "", "", THETA_NO},
    {"! r.x == s.x", "a", "b", THETA_YES},
    {"r.x = s.x IS NULL", "a", "", THETA_YES},
    {"r.x = s.x", "NA", "NA", THETA_NO},
    {"r.x IS NOT DISTINCT FROM s.x", "NA", "", THETA_YES},
    {"r.x IS DISTINCT FROM s.x", "NA", "NA", THETA_YES},
    {"r.x = ''", "", "", THETA_NO},
    {"trim(r.x) = trim(s.x)", "  ", "\t", THETA_YES},
    {"trim(r.x) = s.x", "  ", "", THETA_NO},
    {"num(trim(r.x)) IS NULL AND num(trim(s.x)) = 5", " ", " 5 ", THETA_YES},
    {"r.x NOT IN ('b', s.x)", "a", "", THETA_NO},
    {"r.x IN (1, '007')", "7", "", THETA_NO},
    {"r.x IN (7, 'a')", "007", "", THETA_YES},
    {"r.x < s.x", "9", "10", THETA_YES},
    {"r.x < s.x", "-1.5", "-1,25", THETA_YES},
    {"text(r.x) < s.x", "9", "10", THETA_NO},
    {"r.x < s.x", "z", "é", THETA_YES},
    {"r.x < s.x", "12345678", "123456789", THETA_YES},
    {"r.x <> s.x", "a long station 1", "a long station 2", THETA_YES},
    {"r.x <> s.x", "a long station 1", "a long station 1", THETA_NO},
    {"r.x BETWEEN s.x AND s.y", "10", "9|10", THETA_YES},
    {"text(r.x * s.x) = '0.5'", "0.25", "2.0", THETA_YES},
    {"text(r.x + 1) = s.x", "1.50", "2.5", THETA_YES},
    {"r.x LIKE '_b_'", "€b😀", "", THETA_YES},
    {"r.x LIKE '%__'", "€", "", THETA_NO},
    {"r.x LIKE 'A%'", "abc", "", THETA_NO},
    {"r.x LIKE s.x", "a\\bc", "a\\%", THETA_YES},
    {"r.x LIKE '_'", "\xE2", "", THETA_YES},
    {"r.x LIKE '\xE2%'", "€", "", THETA_NO},
    {"r.x = 'it''s'", "it's", "", THETA_YES},
    {"lower(r.x) = s.x", "@AZ[`az{ and MORE", "@az[`az{ and more", THETA_YES},
    {"upper(r.x) = s.x", "@AZ[`az{ and more", "@AZ[`AZ{ AND MORE", THETA_YES},
    {"lower(r.x) = lower(s.x)", "ÉCOLE ЖÜ", "école жü", THETA_YES},
    {"lower(r.x) = s.x", "ȺȺȺ𐐀\xFF", "ⱥⱥⱥ𐐨\xFF", THETA_YES},
    {"upper(lower(r.x)) = upper('é')", "É", "", THETA_YES},
    {"lower(r.x) = lower(s.x) AND upper(r.y) <> upper(s.y)", "A|b", "a|c", THETA_YES},
    {"(r.x > 1) = (s.x > 5)", "0", "3", THETA_YES},
    {"A.X = Right.1 AND name = hotel AND left.\"Common name\" = \"a=b\"", "k||||h|c", "k||||h|c",
     THETA_YES},
};

START_TEST(example_gives_its_verdict)
{
    const struct example *example = &examples[_i];
    ck_assert_msg(verdict(example->on, example->r, example->s) == example->expected, "%s",
                  example->on);
}
END_TEST

static void assert_bad_row(const char *on, const char *row, const char *part)
{
    struct theta *theta = compile(NULL, on);
    struct prepared prepared;
    ck_assert(!prepare(theta, SIDE_R, row, 2, &prepared));
    ck_assert_int_eq(err.kind, ERROR_INPUT);
    assert_contains(err.message, part);
    theta_free(theta);
}

START_TEST(a_cell_that_is_no_number_makes_a_bad_row)
{
    assert_bad_row("r.x + 1 > s.x", "many", "'many' in column 'x' is no number");
    assert_bad_row("num(r.x) = s.x", "n.a.", "--null");
    assert_bad_row("num(r.x) = s.x", "1,5", "--time-format=decimal-comma");
    assert_bad_row("true OR r.y > 1", "|\033", "'\\x1b' in column 'y'");
    assert_bad_row("r.x = 'a' OR r.y > 1", "a|b", "'b'");
    assert_bad_row("r.x = 'b' AND r.y > 1", "a|b", "'b'");
    assert_bad_row("1 IN (r.x, r.y)", "1|b", "'b'");
    assert_bad_row("r.x + r.y > s.x", "|b", "'b'");
    assert_bad_row("r.x > 1", "1e30", "out of range");
    assert_bad_row("r.x > s.x", "1e30", "text()");
    assert_bad_row("2 * r.x > s.x", "9e18", "'9e18' in column 'x', the arithmetic in '2 * r.x'");
}
END_TEST

static void read_row(struct theta *theta, enum side side, const char *row, uint64_t line)
{
    struct prepared prepared;
    ck_assert(prepare(theta, side, row, line, &prepared));
    prepared_free(&prepared);
}

START_TEST(a_mix_is_reported_at_its_lowest_lines)
{
    struct theta *theta = compile(NULL, "r.x <= s.y");
    read_row(theta, SIDE_R, "NA", 2);
    read_row(theta, SIDE_R, "5", 7);
    read_row(theta, SIDE_R, "6", 4);
    read_row(theta, SIDE_S, "text elsewhere|", 2);
    ck_assert(theta_check_types(theta, &err));
    read_row(theta, SIDE_S, "|later", 9);
    read_row(theta, SIDE_S, "|n/a", 3);
    ck_assert(!theta_check_types(theta, &err));
    ck_assert_int_eq(err.kind, ERROR_INPUT);
    assert_contains(err.message, "b.csv:3: --on cannot order the text 'n/a' in column 'y' against "
                                 "the number '6' in column 'x' at a.csv:4");
    assert_contains(err.message, "--null");
    assert_contains(err.message, "text()");
    theta_free(theta);
}
END_TEST

START_TEST(bad_rows_and_other_comparisons_make_no_mix)
{
    struct theta *theta = compile(NULL, "r.x < s.x AND r.y < s.y AND r.n > 0");
    read_row(theta, SIDE_R, "1|a", 2);
    read_row(theta, SIDE_S, "2|b", 2);
    struct prepared rejected;
    ck_assert(!prepare(theta, SIDE_R, "text|1|bad", 3, &rejected));
    ck_assert(theta_check_types(theta, &err));
    theta_free(theta);
}
END_TEST

START_TEST(like_does_not_try_every_split)
{
    char text[3001] = {0};
    char pattern[202] = {0};
    memset(text, 'a', sizeof text - 1);
    for (size_t i = 0; i < 200; i++)
        pattern[i] = i % 2 ? 'a' : '%';
    ck_assert_int_eq(verdict("r.x LIKE s.x", text, pattern), THETA_YES);
    pattern[200] = 'b';
    ck_assert_int_eq(verdict("r.x LIKE s.x", text, pattern), THETA_NO);
}
END_TEST

/* `before` many times, then `middle`, then `after` as many times. Free the result. */
static struct buffer repeated(const char *before, const char *middle, const char *after,
                              size_t times)
{
    struct buffer text = {0};
    for (size_t i = 0; i < 2 * times + 1; i++)
        buffer_append(&text, text_of(i < times ? before : i == times ? middle : after));
    buffer_append_char(&text, '\0');
    ck_assert(!text.failed);
    return text;
}

static void assert_holds(const char *before, const char *middle, const char *after, size_t times)
{
    struct buffer on = repeated(before, middle, after, times);
    ck_assert_msg(verdict(on.data, "1", "1") == THETA_YES, "%s%s%s", before, middle, after);
    buffer_free(&on);
}

START_TEST(long_and_deep_expressions_fit_a_small_stack)
{
    assert_holds("r.x <> s.x OR ", "r.x = s.x", "", 20000);
    assert_holds("r.x = 2 OR s.x = 2 OR ", "r.x = 1", "", 10000);
    assert_holds("r.x <= s.x AND ", "true", "", 20000);
    assert_holds("r.x + s.x + ", "0 = 20000", "", 10000);
    assert_holds("(", "r.x = s.x", ")", 200);
    assert_holds("r.x <> s.x OR r.x = s.x AND (", "r.x = s.x", ")", 200);
    struct buffer sum = repeated("r.x - s.x + -1 * abs(", "s.x", ")", 200);
    sum.len--;
    buffer_printf(&sum, " = -1");
    ck_assert_int_eq(verdict(sum.data, "1", "1"), THETA_YES);
    buffer_free(&sum);
    assert_holds("NOT ", "r.x = s.x", "", 200);
    assert_holds("NOT (", "r.x = s.x", ")", 200);
    assert_holds("false OR true AND NOT (", "r.x = s.x", ") NOT IN (false) = true IS NULL", 199);
    assert_holds("false OR true AND NOT (", "r.x = 1", ") NOT IN (false) = true IS NULL", 199);
    struct buffer list = {0};
    buffer_printf(&list, "r.x + s.x IN (0");
    for (int i = 20000; i > 0; i--)
        buffer_printf(&list, ", %d", 2 * i);
    buffer_printf(&list, ")");
    ck_assert_int_eq(verdict(list.data, "1", "39999"), THETA_YES);
    ck_assert_int_eq(verdict(list.data, "1", "1000"), THETA_NO);
    buffer_free(&list);
}
END_TEST

START_TEST(deeper_nesting_is_refused)
{
    static const char *const openers[] = {"(", "NOT ", "!(", "-", "abs(", "r.x IN ("};
    static const size_t depths[] = {201, 100000};
    for (size_t i = 0; i < COUNT_OF(openers) * COUNT_OF(depths); i++) {
        struct buffer on = repeated(openers[i / 2], "r.x", "", depths[i % 2]);
        ck_assert(!try_compile(NULL, on.data));
        assert_contains(err.message, "more than 200 levels");
        buffer_free(&on);
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_loop_test(tests, example_gives_its_verdict, 0, (int)COUNT_OF(examples));
    tcase_add_test(tests, a_cell_that_is_no_number_makes_a_bad_row);
    tcase_add_test(tests, a_mix_is_reported_at_its_lowest_lines);
    tcase_add_test(tests, bad_rows_and_other_comparisons_make_no_mix);
    tcase_add_test(tests, like_does_not_try_every_split);
    tcase_add_test(tests, long_and_deep_expressions_fit_a_small_stack);
    tcase_add_test(tests, deeper_nesting_is_refused);
}
