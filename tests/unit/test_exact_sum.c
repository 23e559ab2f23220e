/* Sums that lose no bit, and their text, against printf. */
#include "base/hash.h"
#include "summary/exact_sum.h"
#include "unit.h"

#include <stdio.h>

static fine_count amount(const char *text)
{
    decimal number = 0;
    ck_assert_int_eq(decimal_parse(padded(text), '.', &number), DECIMAL_OK);
    return decimal_to_fine(number);
}

static const char *printed(const struct exact_sum *sum, struct figure_form form)
{
    static char text[FIGURE_TEXT_MAX + PADDING];
    *put_figure(text, sum, form) = '\0';
    return text;
}

static struct figure_form with_digits(int digits)
{
    return (struct figure_form){1, 1, SUM_PLACES, digits};
}

static const struct {
    double p;
    const char *amount;
    int digits;
    const char *text;
} figures[] = {
    {1, "0", 12, "0"},
    {0, "5", 12, "0"},
    {1, "3", 17, "3"},
    {0.1, "3", 17, "0.3"},
    {1, "1000", 1, "1000"},
    {1, "1234.56", 2, "1235"},
    {1, "999.5", 3, "1000"},
    {1, "-9223372036854775807", 1, "-9223372036854775807"},
    {1, "0.125", 2, "0.12"},
    {1, "0.135", 2, "0.14"},
    {1, "0.125000000000000001", 2, "0.13"},
    {1, "0.1004", 3, "0.1"},
    {1, "0.0001", 12, "0.0001"},
    {1, "0.00009996", 3, "0.0001"},
    {1, "-0.00009994", 3, "-9.99e-05"},
    {1e-300, "0.000000000000000002", 12, "2e-318"},
    {1.0 / 3, "3000000", 12, "1000000"},
};

START_TEST(spells_a_figure)
{
    struct exact_sum sum = {0};
    exact_sum_add(&sum, figures[_i].p, amount(figures[_i].amount));
    ck_assert_str_eq(printed(&sum, with_digits(figures[_i].digits)), figures[_i].text);
}
END_TEST

START_TEST(decimals_cancel)
{
    struct exact_sum sum = {0};
    exact_sum_add(&sum, 0.1, amount("1"));
    exact_sum_add(&sum, 1, amount("0.2"));
    exact_sum_add(&sum, 0.3, amount("-1"));
    ck_assert_str_eq(printed(&sum, with_digits(17)), "0");
}
END_TEST

static double random_p(uint64_t seed)
{
    double p = (double)(hash_mix(seed) >> 11) * 0x1p-53;
    for (uint64_t i = seed % 60; i > 0; i--)
        p *= 1e-5;
    return p;
}

static fine_count random_amount(uint64_t seed)
{
    return (int64_t)hash_mix(~seed) * (fine_count)(hash_mix(seed + 1) >> (5 + seed % 59));
}

START_TEST(what_has_left_leaves_no_trace)
{
    enum { TERMS = 100000 };
    struct exact_sum sum = {0};
    exact_sum_add(&sum, 1e-200, amount("7"));
    for (uint64_t i = 1; i <= TERMS; i++)
        exact_sum_add(&sum, random_p(i), random_amount(i));
    for (uint64_t i = 1; i <= TERMS; i++)
        exact_sum_remove(&sum, random_p(i), random_amount(i));
    ck_assert_str_eq(printed(&sum, with_digits(15)), "7e-200");
    exact_sum_clear(&sum);
    ck_assert_str_eq(printed(&sum, with_digits(15)), "0");
}
END_TEST

START_TEST(agrees_with_libc)
{
    for (uint64_t i = 1; i < 20000; i++) {
        struct exact_sum sum = {0};
        char expected[64];
        int digits = 1 + (int)(i % 10);
        exact_sum_add(&sum, random_p(i), DECIMAL_UNIT);
        ck_assert_int_gt(snprintf(expected, sizeof expected, "%.*g", digits, random_p(i)), 0);
        ck_assert_str_eq(printed(&sum, with_digits(digits)), expected);
    }
}
END_TEST

START_TEST(multiplies_and_converts)
{
    struct exact_sum sum = {0};
    struct exact_sum total = {0};
    exact_sum_add(&sum, 0.5, amount("-9000000000000000001"));
    exact_sum_add_product(&total, &sum, amount("9000000000000000000"));
    ck_assert_str_eq(printed(&total, (struct figure_form){1000000000, 1, TOTAL_PLACES, 12}),
                     "-40500000000000000004500000000000000000000000000");
    ck_assert_str_eq(printed(&sum, (struct figure_form){1, 86400, SUM_PLACES, 17}),
                     "-52083333333333.333");
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, spells_a_figure, 0, COUNT_OF(figures));
    tcase_add_test(tests, decimals_cancel);
    tcase_add_test(tests, what_has_left_leaves_no_trace);
    tcase_add_test(tests, agrees_with_libc);
    tcase_add_test(tests, multiplies_and_converts);
}
