/* Exact numbers: spellings, order, limits and arithmetic. */
#include "base/decimal.h"
#include "base/hash.h"
#include "base/integer_pair.h"
#include "base/short_chance.h"
#include "unit.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define LARGEST "9223372036854775807.999999999999999999"
#define LEAST "-9223372036854775808"
#define TINY "0.000000000000000001"

static decimal parsed(const char *text)
{
    decimal x = 0;
    ck_assert_msg(decimal_parse(padded(text), '.', &x) == DECIMAL_OK, "'%s' is refused", text);
    return x;
}

static const char *printed(decimal x)
{
    static char text[DECIMAL_TEXT_MAX + PADDING];
    *put_decimal(text, x) = '\0';
    return text;
}

/* In ascending order. */
static const char *const spellings[][2] = {
    {LEAST, LEAST},
    {"-12", "-12"},
    {"-0.250", "-0.25"},
    {"-0.0000000000000000005", "-" TINY},
    {"-0", "0"},
    {"5e-19", TINY},
    {"+.5", "0.5"},
    {"0.9999999999999999995", "1"},
    {"1.11109999", "1.11109999"},
    {"1.1111", "1.1111"},
    {"3.", "3"},
    {"9.984000000000002", "9.984000000000002"},
    {"0000000000000000000000072", "72"},
    {"1.86e+08", "186000000"},
    {"9007199254740992", "9007199254740992"},
    {"9007199254740993", "9007199254740993"},
    {"0.000000000000000000009E39", "9000000000000000000"},
    {LARGEST, LARGEST},
};

START_TEST(reads_prints_and_orders)
{
    decimal last = DECIMAL_MINUS_INFINITY;
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        decimal x = parsed(spellings[i][0]);
        ck_assert_str_eq(printed(x), spellings[i][1]);
        ck_assert(last < x && x < DECIMAL_INFINITY);
        last = x;
    }
    ck_assert(parsed("-4e-19") == parsed("0e99999999999999999999"));
    ck_assert(parsed("1e-99999999999999999999") == parsed("0"));
}
END_TEST

START_TEST(refuses_the_rest)
{
    static const char *const bad[] = {"",    "-",         ".",   "+-1",   "1e",   "1e+",
                                      "e5",  "1.2.3",     "1,5", " 1",    "1 ",   "0x10",
                                      "inf", "12345678:", "1/",  "1\xB1", "1e1.5"};
    static const char *const huge[] = {"9223372036854775808",  "1e19",
                                       "99999999999999999999", "1e99999999999999999999",
                                       (LEAST ".1"),           (LARGEST "5")};
    decimal x = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(decimal_parse(padded(bad[i]), '.', &x) == DECIMAL_NO_NUMBER, "%s", bad[i]);
    for (size_t i = 0; i < COUNT_OF(huge); i++)
        ck_assert_int_eq(decimal_parse(padded(huge[i]), '.', &x), DECIMAL_OUT_OF_RANGE);
    ck_assert_int_eq(decimal_parse(padded("1.5"), ',', &x), DECIMAL_NO_NUMBER);
    ck_assert(decimal_parse(padded("1,5"), ',', &x) == DECIMAL_OK && x == parsed("1.5"));
}
END_TEST

START_TEST(integers_of_every_length_agree_with_printf)
{
    for (uint64_t i = 0; i < 2000; i++) {
        int64_t n = (int64_t)hash_mix(i) >> i % 64;
        char text[DECIMAL_TEXT_MAX];
        ck_assert_int_gt(snprintf(text, sizeof text, "%" PRId64, n), 0);
        ck_assert(parsed(text) == decimal_make(n, 0));
        ck_assert_str_eq(printed(decimal_make(n, 0)), text);
        decimal x = decimal_make(n, hash_mix(~i) % DECIMAL_UNIT >> i % 61);
        ck_assert(parsed(printed(x)) == x);
    }
}
END_TEST

/* Every length beside every other, and a wrong byte in every place, the padding's too. */
START_TEST(reads_two_integers_at_once)
{
    for (uint64_t i = 0; i < 40000; i++) {
        char digits[2][20 + PADDING];
        for (size_t at = 0; at < sizeof digits; at++)
            digits[at % 2][at / 2] = (char)('0' + hash_mix(i << 8 | at) % 10);
        digits[i / 400 % 2][hash_mix(~i) % 30] = "/:. \xB5"[i / 800 % 5];
        struct text texts[2] = {{digits[0], i % 20}, {digits[1], i / 20 % 20}};
        uint64_t got[2];
        bool read = integer_pair_read(texts[0], texts[1], got);
        bool valid = true;
        for (size_t k = 0; k < 2; k++) {
            valid &=
                texts[k].len > 0 && texts[k].len < 19 && digits_count(texts[k]) == texts[k].len;
            digits[k][texts[k].len] = '\0';
            ck_assert(!read || got[k] == strtoull(digits[k], NULL, 10));
        }
        ck_assert(read == valid);
    }
}
END_TEST

START_TEST(a_short_chance_is_what_the_long_way_gives)
{
    size_t taken = 0;
    for (uint64_t i = 0; i < 60000; i++) {
        char bytes[PADDING + 10] = {"0012"[i % 4], ".,.0/"[i / 4 % 5]};
        for (size_t at = 2; at < 10; at++)
            bytes[at] = "000000123456789:"[hash_mix(i << 4 | at) % 16];
        struct text text = {bytes, i / 20 % 10};
        char mark = i / 200 % 2 ? ',' : '.';
        struct chance quick;
        struct chance slow;
        if (!short_chance_parse(text, mark, &quick))
            continue;
        ck_assert(chance_parse(text, mark, &slow) && quick.p == slow.p && quick.q == slow.q);
        taken++;
    }
    ck_assert_uint_gt(taken, 8000);
}
END_TEST

static const struct {
    bool (*operation)(decimal, decimal, decimal *);
    const char *a, *b, *result;
} sums[] = {
    {decimal_add, "0.1", "0.2", "0.3"},
    {decimal_add, "-0.5", "0.5", "0"},
    {decimal_add, "-9223372036854775807.5", "-0.5", LEAST},
    {decimal_add, LARGEST, TINY, NULL},
    {decimal_subtract, "1.25", "3.5", "-2.25"},
    {decimal_subtract, "-" TINY, LEAST, LARGEST},
    {decimal_subtract, "0", LEAST, NULL},
    {decimal_multiply, "-1.5", "2.5", "-3.75"},
    {decimal_multiply, "-0.5", TINY, "-" TINY},
    {decimal_multiply, "0.4", TINY, "0"},
    {decimal_multiply, LARGEST, "1", LARGEST},
    {decimal_multiply, "4294967296", "-2147483648", LEAST},
    {decimal_multiply, "4294967296", "2147483648", NULL},
    {decimal_multiply, LARGEST, LARGEST, NULL},
    {decimal_divide, "-2", "3", "-0.666666666666666667"},
    {decimal_divide, "1000", "3000", "0.333333333333333333"},
    {decimal_divide, "6e18", "9e18", "0.666666666666666667"},
    {decimal_divide, LARGEST, LEAST, "-1"},
    {decimal_divide, TINY, "-2", "-" TINY},
    {decimal_divide, "10", TINY, NULL},
    {decimal_divide, LEAST, "-1", NULL},
    {decimal_divide, "1", "0", NULL},
};

START_TEST(calculates)
{
    decimal x = 0;
    bool fits = sums[_i].operation(parsed(sums[_i].a), parsed(sums[_i].b), &x);
    ck_assert_pstr_eq(fits ? printed(x) : NULL, sums[_i].result);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, reads_prints_and_orders);
    tcase_add_test(tests, refuses_the_rest);
    tcase_add_test(tests, integers_of_every_length_agree_with_printf);
    tcase_add_test(tests, reads_two_integers_at_once);
    tcase_add_test(tests, a_short_chance_is_what_the_long_way_gives);
    tcase_add_loop_test(tests, calculates, 0, COUNT_OF(sums));
}
