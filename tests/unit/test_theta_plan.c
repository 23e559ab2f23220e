/* What compiling θ gives: its plan, or its error. */
#include "test_theta.h"

static void assert_plan(const char *using, const char *on, const char *key, const char *residual)
{
    struct theta *theta = compile(using, on);
    struct buffer plan = {0};
    struct buffer expected = {0};
    theta_explain(theta, &plan);
    buffer_printf(&expected, "sort key: %s\nresidual: %s\n", key, residual);
    const char *details = memmem(plan.data, plan.len, "\n  ", 3);
    assert_text(details ? text_between(plan.data, details + 1) : buffer_text(&plan), expected.data);
    ck_assert_int_eq(theta_has_key(theta), strcmp(key, "none") != 0);
    ck_assert_int_eq(theta_has_residual(theta), strcmp(residual, "none") != 0);
    buffer_free(&plan);
    buffer_free(&expected);
    theta_free(theta);
}

START_TEST(equalities_between_the_sides_are_the_key)
{
    assert_plan(NULL, "s.y = r.x", "r.x = s.y (text)", "none");
    assert_plan("y", "(r.n < s.n AND ((s.m + 1) = r.m)) && lower(r.x) == text(s.x)",
                "r.y = s.y (text), r.m = (s.m + 1) (number), lower(r.x) = s.x (text)", "r.n < s.n");
    assert_plan(NULL, "(r.n > 1) = (s.n > 1)", "(r.n > 1) = (s.n > 1) (truth)", "none");
}
END_TEST

START_TEST(all_else_is_the_residual)
{
    static const char *const conditions[] = {
        "r.x IS NOT DISTINCT FROM s.x",
        "NOT r.x <> s.x",
        "r.x IN (s.x)",
        "r.x = r.y",
        "r.x = 'a'",
        "r.n - s.n = 0",
        "r.n + s.n = s.m",
        "r.n BETWEEN s.n AND s.n",
        "false",
        "(r.x = s.x OR false)",
    };
    for (size_t i = 0; i < COUNT_OF(conditions); i++)
        assert_plan(NULL, conditions[i], "none", conditions[i]);
    assert_plan(NULL, "true", "none", "none");
    assert_plan("x", "1 < 2 AND r.y =\n'\033'", "r.x = s.x (text)", "r.y = '\\x1b'");
}
END_TEST

START_TEST(every_option_must_hold)
{
    struct text using[] = {TEXT("y"), TEXT("n=m")};
    struct text on[] = {TEXT("r.n > 1 OR s.n > 1"), TEXT("r.x = s.x AND r.m > 0")};
    struct theta *theta = theta_compile((struct text_list){using, 2}, (struct text_list){on, 2},
                                        relations.schemas, &err);
    ck_assert(theta);
    ck_assert_uint_eq(theta_using_count(theta), 2);
    ck_assert_uint_eq(theta_using_column(theta, 1, SIDE_R), 2);
    ck_assert_uint_eq(theta_using_column(theta, 1, SIDE_S), 3);
    struct buffer plan = {0};
    theta_explain(theta, &plan);
    assert_text(buffer_text(&plan),
                "sort key: r.y = s.y (text), r.n = s.m (text), r.x = s.x (text)\n"
                "residual: (r.n > 1 OR s.n > 1) AND r.m > 0\n"
                "  decided once for each row: r.m > 0\n"
                "  indexed if many rows overlap: (r.n > 1 OR s.n > 1)\n");
    buffer_free(&plan);
    theta_free(theta);
}
END_TEST

START_TEST(using_takes_names_pairs_and_numbers)
{
    assert_plan("X, 2", NULL, "r.x = s.x (text), r.y = s.y (text)", "none");
    assert_plan("common name = Hotel", NULL, "r.\"Common name\" = s.Hotel (text)", "none");
    assert_plan("5=a=b", NULL, "r.Name = s.\"a=b\" (text)", "none");
    relations.names[SIDE_R][0] = relations.names[SIDE_S][0] = padded("Last, First");
    assert_plan("Last, First", NULL, "r.\"Last, First\" = s.\"Last, First\" (text)", "none");
}
END_TEST

static void assert_refused(const char *using, const char *on, const char *part)
{
    ck_assert_msg(!try_compile(using, on), "accepted: %s", on ? on : using);
    ck_assert_int_eq(err.kind, ERROR_USAGE);
    assert_contains(err.message, part);
}

START_TEST(faults_of_using_are_named)
{
    assert_refused(NULL, NULL, "both inputs have 'x', 'y', 'n', 'm')");
    assert_refused("Name", NULL, "-k: b.csv has no column 'Name'");
    assert_refused("ts", NULL, "no fact");
    assert_refused("9", NULL, "from 1 to 7");
    assert_refused("", NULL, "empty");
    assert_refused("x,", NULL, "empty");
    assert_refused("x=", NULL, "empty");
}
END_TEST

static const struct fault {
    const char *on, *part;
    int caret;
} faults[] = {
    {"", "ends too soon", 0},
    {"r.x =  ", "ends too soon", 5},
    {"r.x = = s.x", "unexpected '='", 6},
    {"(r.x = s.x", "')'", 10},
    {"r.x = s.x)", "unexpected ')'", 9},
    {"r.x = 'open", "never closed", 6},
    {"r.x = s.x & true", "AND or &&", 10},
    {"r.Common name = s.x", "double quotes", 9},
    {"r.Sepal.Length > 1", "double quotes", 7},
    {"r. = 1", "must follow the dot", 2},
    {"r.n > 1.5x", "no number", 6},
    {"r.n > 1e99", "64 bits", 6},
    {"r.n > 9e18 * 2", "64 bits", 6},
    {"r.n + 1 > 'one'", "no number", 10},
    {"r.n + 1 > ''", "no number", 10},
    {"r.n > 0e-20 AND r.n < 1e-20", "rounded to 0", 22},
    {"1 < r.n < 3", "BETWEEN", 8},
    {"r.x = NULL", "IS NULL", 6},
    {"r.x IS 5", "NULL or DISTINCT FROM", 7},
    {"r.x NOT 5", "BETWEEN, IN or LIKE", 8},
    {"r.x IN ()", "unexpected ')'", 8},
    {"r.x BETWEEN 1 OR 2", "AND", 14},
    {"sin(r.n) > 0", "no such function", 0},
    {"abs(r.n, 1) > 0", "one argument", 7},
    {"r.x", "condition is needed", 0},
    {"true AND r.n + 1", "condition is needed", 9},
    {"r.x = true", "'true'", 6},
    {"(r.x = s.x) < true", "number or text is needed", 0},
    {"r.n + 1 LIKE '1%'", "text()", 0},
    {"r.x = s.Hotle", "the nearest is 'Hotel'", 6},
    {"r.x = Hotle", "the nearest is 'Hotel'", 6},
    {"r.x = \"ZAK\"", "single quotes: 'ZAK'", 6},
    {"r.x = \"2\"", "single quotes: '2'", 6},
    {"x = 1", "r.x or s.x", 0},
    {"c.x = 1", "no input is named 'c'", 0},
    {"r.p < 0.5", "no fact", 0},
    {"1 < ts", "ambiguous", 4},
    {"r.9 = 1", "from 1 to 7", 0},
};

static void assert_caret(const char *shown, int caret)
{
    struct buffer expected = {0};
    buffer_printf(&expected, "\n  %s\n  %*s^", shown, caret, "");
    const char *lines = strchr(err.message, '\n');
    ck_assert(lines);
    ck_assert_str_eq(lines, expected.data);
    buffer_free(&expected);
}

START_TEST(faults_are_named_and_pointed_at)
{
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        assert_refused(NULL, faults[i].on, faults[i].part);
        assert_caret(faults[i].on, faults[i].caret);
    }
}
END_TEST

START_TEST(the_caret_counts_columns_of_one_line)
{
    assert_refused(NULL, "'é漢e\xCC\x81\033' = ?", "'?'");
    assert_caret("'é漢e\xCC\x81\\x1b' = ?", 13);
    assert_refused(NULL, "true AND\r\n\tr.x = ? AND\ntrue", "'?'");
    assert_caret(" r.x = ? AND", 7);
    assert_refused(NULL, "r.x =\n\n", "too soon");
    assert_caret("r.x =", 5);
}
END_TEST

START_TEST(a_long_expression_is_cut_around_the_fault)
{
    struct buffer on = {0};
    for (int i = 0; i < 2000; i++)
        buffer_printf(&on, "%s", i == 1000 ? "? " : "'é' > x OR ");
    assert_refused(NULL, on.data, "'?'");
    assert_caret("...x OR 'é' > x OR 'é' > x OR 'é' > x OR 'é' > x OR 'é' > x OR "
                 "? 'é' > x OR 'é' > x OR 'é' > ...",
                 63);
    buffer_free(&on);
}
END_TEST

START_TEST(a_qualifier_must_mean_one_side)
{
    name_relations("a", "a");
    assert_refused(NULL, "a.x = s.x", "'a.' is ambiguous");
    name_relations("s", "r");
    assert_refused(NULL, "r.x = right.x", "left. and right.");
    assert_refused(NULL, "left.x = S.x", "ambiguous");
    assert_plan(NULL, "left.x = right.y", "r.x = s.y (text)", "none");
    name_relations("r", "r");
    assert_plan(NULL, "r.x = s.y", "r.x = s.y (text)", "none");
    name_relations("in", "2020_");
    assert_plan(NULL, "2020_.y = in.x", "r.x = s.y (text)", "none");
    name_relations("a", "A");
    assert_plan(NULL, "A.y = \"a\".x", "r.x = s.y (text)", "none");
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_test(tests, equalities_between_the_sides_are_the_key);
    tcase_add_test(tests, all_else_is_the_residual);
    tcase_add_test(tests, every_option_must_hold);
    tcase_add_test(tests, using_takes_names_pairs_and_numbers);
    tcase_add_test(tests, faults_of_using_are_named);
    tcase_add_test(tests, faults_are_named_and_pointed_at);
    tcase_add_test(tests, the_caret_counts_columns_of_one_line);
    tcase_add_test(tests, a_long_expression_is_cut_around_the_fault);
    tcase_add_test(tests, a_qualifier_must_mean_one_side);
}
