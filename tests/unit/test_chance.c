/* Chances to and from text, against strtod and printf. */
#include "base/chance.h"
#include "base/hash.h"
#include "unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static struct chance parsed(const char *text)
{
    struct chance chance;
    ck_assert_msg(chance_parse(padded(text), '.', &chance), "'%s' is refused", text);
    return chance;
}

static const char *printed(struct chance chance, int digits)
{
    static char text[CHANCE_TEXT_MAX + PADDING];
    char *end = put_chance(text, chance, digits);
    if (*end != '\n')
        ck_abort_msg("no line end follows %.17g", chance.p);
    *end = '\0';
    return text;
}

static const struct {
    const char *text, *respelled;
    double p, q;
} spellings[] = {
    {"0.7", "0.7", 0.7, 0.3},
    {"70%", "0.7", 0.7, 0.3},
    {"70 %", "0.7", 0.7, 0.3},
    {"7e-1", "0.7", 0.7, 0.3},
    {"+0.700000000000000000000000", "0.7", 0.7, 0.3},
    {".00025", "0.00025", 0.00025, 0.99975},
    {"0.000025", "2.5e-05", 0.000025, 0.999975},
    {"1", "1", 1, 0},
    {"1.0", "1", 1, 0},
    {"100%", "1", 1, 0},
    {"0.01E2", "1", 1, 0},
    {"0", "0", 0, 1},
    {"0.00", "0", 0, 1},
    {"-0.0", "0", 0, 1},
    {"0e99999999999999999999999", "0", 0, 1},
    {"1e-400", "1e-400", CHANCE_FLOOR, 1},
    {"1.5e-40", "1.5e-40", 1.5e-40, 1},
    {"0.9984000000000002", "0.9984000000000002", 0.9984000000000002, 0.0015999999999998},
    {"0.99999999999999999999", "0.99999999999999999999", 1, 1e-20},
    {"99.9999999999999999999999999975%", "0.999999999999999999999999999975", 1, 2.5e-29},
};

START_TEST(reads_and_respells)
{
    struct chance chance = parsed(spellings[_i].text);
    ck_assert_msg(chance.p == spellings[_i].p && chance.q == spellings[_i].q, "%s: %.17g, %.17g",
                  spellings[_i].text, chance.p, chance.q);
    struct buffer buffer = {0};
    chance_respell(padded(spellings[_i].text), '.', &buffer);
    assert_text(buffer_text(&buffer), spellings[_i].respelled);
    buffer_free(&buffer);
}
END_TEST

START_TEST(refuses_what_is_no_probability)
{
    static const char *const bad[] = {
        "",     ".",   "%",   "2",   "1.1", "-0.1", "101%",    "1e1",
        "0.5x", "0,5", "nan", "0x1", "1e",  "7%%",  "-1e-400", "1.00000000000000000000001",
        "2.0",  "10"};
    struct chance chance;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!chance_parse(padded(bad[i]), '.', &chance), "'%s' is read", bad[i]);
    ck_assert(!chance_parse(padded("0.5"), ',', &chance));
    ck_assert(chance_parse(padded("0,5"), ',', &chance) && chance.p == 0.5);
}
END_TEST

START_TEST(only_certainty_is_one_and_only_impossibility_zero)
{
    ck_assert_str_eq(printed(CHANCE_CERTAIN, 12), "1");
    ck_assert_str_eq(printed(CHANCE_IMPOSSIBLE, 12), "0");
    ck_assert_str_eq(printed(parsed("0.99999999999999999999"), 12), "0.999999999999");
    ck_assert_str_eq(printed(parsed("0.96"), 1), "0.9");
    ck_assert_str_eq(printed((struct chance){1 + 1e-15, 1e-30}, 17), "0.99999999999999999");
    ck_assert_str_eq(printed((struct chance){1 - 1e-16, 0}, 17), "1");
    ck_assert_str_eq(printed(parsed("1e-400"), 12), "1e-300");
    ck_assert_str_eq(printed(chance_and(parsed("1e-200"), parsed("1e-200")), 12), "1e-300");
}
END_TEST

/* Compares without Check's assertions, which write to a file each time that they pass. */
static void compare_with_libc(double p)
{
    for (int digits = 1; digits <= 17 && p > 1e-300 && p < 1; digits++) {
        char expected[CHANCE_TEXT_MAX + PADDING] = "";
        int len = snprintf(expected, CHANCE_TEXT_MAX, "%.*g", digits, p);
        const char *got = printed((struct chance){p, 1 - p}, digits);
        if (strcmp(expected, "1") != 0 && strcmp(got, expected) != 0)
            ck_abort_msg("%a prints as %s, not %s", p, got, expected);
        struct chance back;
        if (!chance_parse((struct text){expected, (size_t)len}, '.', &back) ||
            back.p != strtod(expected, NULL) || fabs(back.p + back.q - 1) > 3e-16)
            ck_abort_msg("%s is misread", expected);
    }
}

START_TEST(agrees_with_libc)
{
    for (int i = 1; i <= 1000; i++) {
        compare_with_libc(i / 1024.0); /* exact ties */
        compare_with_libc(i / 1000.0);
        compare_with_libc(ldexp(1, -i));
        compare_with_libc(nextafter(ldexp(1, -i), 0));
        compare_with_libc(pow(10, -i));
        compare_with_libc(nextafter(pow(10, -i), 0));
        compare_with_libc(nextafter(pow(10, -i), 1));
    }
    for (uint64_t i = 1; i <= 10000; i++) {
        double fraction = ldexp((double)(hash_mix(i) >> 11), -53);
        compare_with_libc(ldexp(fraction, -(int)(i % 20)));
        compare_with_libc(ldexp(fraction, -(int)(i % 1000)));
        /* Eight places at most, and then off by about half a unit in the twelfth digit. */
        double places = ceil(fraction * pow(10, (double)(1 + i % 8))) / 1e8;
        compare_with_libc(places);
        compare_with_libc(places * (1 + (double)((int)(i % 41) - 20) * 5e-14));
    }
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_and_respells, 0, COUNT_OF(spellings));
    tcase_add_test(tests, refuses_what_is_no_probability);
    tcase_add_test(tests, only_certainty_is_one_and_only_impossibility_zero);
    tcase_add_test(tests, agrees_with_libc);
}
