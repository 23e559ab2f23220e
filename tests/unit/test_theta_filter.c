/* What θ does for the rows of one input: the condition of --where, and the numbers of --sum. */
#include "test_theta.h"
#include "theta/filter.h"

enum fate { RULED_OUT, DROPPED, KEPT, BAD };

static struct filter *try_filter(const char *where, enum side side)
{
    struct text text = text_of(where);
    return filter_compile((struct text_list){&text, 1}, relations.schemas[side], side, &err);
}

/* Of a row of R that holds from 2 to 7. */
static enum fate judge(struct filter *filter, const char *row, const char *p, uint64_t line)
{
    struct text cells[WIDTH];
    split_row(row, cells, WIDTH);
    struct row_values values = {cells, line, decimal_make(2, 0), decimal_make(7, 0),
                                CHANCE_CERTAIN};
    ck_assert(chance_parse(padded(p), '.', &values.chance));
    struct filter_reader *reader = filter_reader_new(filter, &err);
    ck_assert(reader);
    bool keep = false;
    bool early = filter_rules_out(reader, cells, line);
    bool good = filter_keeps(reader, &values, &keep, &err);
    ck_assert(!early || (good && !keep));
    filter_reader_finish(filter, reader);
    return early ? RULED_OUT : !good ? BAD : keep ? KEPT : DROPPED;
}

static const struct {
    const char *where, *row, *p;
    enum fate fate;
} examples[] = {
    {"true", "", "1", KEPT},
    {"1 > 2", "", "1", RULED_OUT},
    {"x = 'a' AND r.y = 'b' AND a.n = 3 AND left.3 = 3", "a|b|3", "1", KEPT},
    {"x = y", "a|b", "1", RULED_OUT},
    {"te - ts = 5 AND ts = 2", "", "1", KEPT},
    {"ts > 5 AND x = 'a'", "b", "1", RULED_OUT},
    {"ts > 5 AND x = 'a'", "NA", "1", RULED_OUT},
    {"ts > 5 AND x = 'a'", "a", "1", DROPPED},
    {"ts < 5 OR x = 'a'", "b", "1", KEPT},
    {"NOT (ts > 5 OR x = 'a')", "a", "1", RULED_OUT},
    {"NOT (ts > 5 OR x = 'a')", "NA", "1", RULED_OUT},
    {"NOT (ts > 5 AND x = 'a')", "NA", "1", KEPT},
    {"(ts > 5) IS NOT NULL", "", "1", KEPT},
    {"ts BETWEEN n AND m", "||1|3", "1", KEPT},
    {"n > 5 AND x = 'a'", "b||on", "1", RULED_OUT},
    {"n > 5 AND ts > 5", "b||on", "1", DROPPED},
    {"n > 5 AND x = 'a'", "a||on", "1", BAD},
    {"NOT n > 5", "a||on", "1", BAD},
    {"p = 0.7 AND p >= 0.7 AND p <= 0.7 AND 100 * p = 70 AND p IN (0.1, 0.7)", "", "70%", KEPT},
    {"p = 0.07 AND 1 - p = 0.93", "", "7e-2", KEPT},
    {"p > 0 AND p < 1e-17", "", "1e-30", KEPT},
    {"p = 0", "", "0", KEPT},
    {"p = 1", "", "1.0", KEPT},
    {"p < 1 AND p > 0.99999999999999999", "", "0.999999999999999999999999", KEPT},
    {"p > 0.3 AND p = 0.30000000000000004", "", "0.30000000000000004", KEPT},
    {"p < 0.7 AND p = n", "||0.69999999999999996", "0.69999999999999996", KEPT},
    {"p BETWEEN 0.12345678901234567 AND 0.12345678901234567", "", "0.12345678901234567", KEPT},
};

START_TEST(example_meets_its_fate)
{
    struct filter *filter = try_filter(examples[_i].where, SIDE_R);
    ck_assert_msg(filter, "%s", err.message);
    ck_assert_int_eq(judge(filter, examples[_i].row, examples[_i].p, 2), examples[_i].fate);
    if (examples[_i].fate == BAD)
        assert_contains(err.message, "'on' in column 'n' is no number, but --where uses it");
    filter_free(filter);
}
END_TEST

START_TEST(every_p_of_four_places_is_its_decimal)
{
    struct filter *filter = try_filter("p * 10000 = n", SIDE_R);
    for (int n = 0; n < 10000; n++) {
        struct buffer row = {0};
        buffer_printf(&row, "||%d|0.%04d", n, n);
        ck_assert_int_eq(judge(filter, row.data, strrchr(row.data, '|') + 1, 2), KEPT);
        buffer_free(&row);
    }
    filter_free(filter);
}
END_TEST

START_TEST(faults_name_the_option)
{
    static const char *const cases[][2] = {
        {"x =", "ends too soon"},           {"x = 'a", "never closed"},
        {"sin(n) > 0", "no such function"}, {"r.x = 'a'", "--r-where"},
        {"x = dog", "single quotes"},       {"hotels = 'a'", "nearest is 'Hotel'"},
        {"overlap() > 1", "te - ts"},       {"p", "condition is needed"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert(!try_filter(cases[i][0], SIDE_S));
        ck_assert_int_eq(err.kind, ERROR_USAGE);
        ck_assert(starts_with(text_of(err.message), TEXT("--where: ")));
        assert_contains(err.message, cases[i][1]);
    }
}
END_TEST

START_TEST(rows_that_are_ruled_out_count_in_the_type_check)
{
    struct filter *filter = try_filter("n < m AND ts > 0", SIDE_R);
    ck_assert_int_eq(judge(filter, "a||3|2", "1", 2), RULED_OUT);
    ck_assert_int_eq(judge(filter, "a||b|a", "1", 3), RULED_OUT);
    ck_assert(!filter_check_types(filter, &err));
    assert_contains(err.message, "a.csv:3: --where cannot order the text 'b'");
    filter_free(filter);
}
END_TEST

START_TEST(all_expressions_are_explained)
{
    relations.of[SIDE_S].chance_name = relations.names[SIDE_S][6];
    const struct text where[] = {TEXT("x = 'a' OR\ny = 'b'"), TEXT("true"), TEXT("ts > 0.5")};
    struct filter *filter =
        filter_compile((struct text_list){where, 3}, relations.schemas[SIDE_S], SIDE_S, &err);
    struct buffer text = {0};
    filter_explain(filter, &text);
    assert_text(buffer_text(&text), "(x = 'a' OR y = 'b') AND ts > 0.5");
    ck_assert(filter_needs_values(filter) && filter_reads(filter, 1) && !filter_reads(filter, 2));
    buffer_free(&text);
    filter_free(filter);
}
END_TEST

START_TEST(rows_carry_the_numbers_of_a_sum)
{
    static const size_t key[] = {2};
    static const size_t summed[] = {2, 3, 2, 0};
    struct theta *theta =
        theta_of_columns((const size_t *[]){key, key}, 1, relations.schemas, &err);
    ck_assert(theta && theta_carry_numbers(theta, summed, COUNT_OF(summed), &err));
    ck_assert(!theta_has_residual(theta));
    struct prepared row;
    ck_assert(prepare(theta, SIDE_R, "NA||07|-1.5", 2, &row));
    assert_text(buffer_text(&row.key), "07");
    const decimal expected[] = {decimal_make(7, 0), decimal_make(-2, DECIMAL_UNIT / 2),
                                decimal_make(7, 0), decimal_make(0, 0)};
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert(theta_carried_number(row.operands.data + 1, i) == expected[i]);
    prepared_free(&row);
    ck_assert(!prepare(theta, SIDE_R, "||1|many", 3, &row));
    assert_contains(err.message, "'many' in column 'm' is no number, but --sum uses it");
    theta_free(theta);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up_relations, NULL);
    tcase_add_loop_test(tests, example_meets_its_fate, 0, (int)COUNT_OF(examples));
    tcase_add_test(tests, every_p_of_four_places_is_its_decimal);
    tcase_add_test(tests, faults_name_the_option);
    tcase_add_test(tests, rows_that_are_ruled_out_count_in_the_type_check);
    tcase_add_test(tests, all_expressions_are_explained);
    tcase_add_test(tests, rows_carry_the_numbers_of_a_sum);
}
