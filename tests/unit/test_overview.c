/* The parts of a chart's overview that sum up or round. */
#include "unit.h"

#include "base/hash.h"
#include "picture/gauge.h"
#include "picture/kinship.h"
#include "picture/sieve.h"
#include "picture/strip.h"

enum { ROWS = 300 };

struct trial {
    struct {
        fine_count from, to;
        float value;
    } rows[ROWS];
    size_t bins;
};

static void assert_close(double found, double expected)
{
    ck_assert_double_le(found, expected * (1 + 1e-9));
    ck_assert_double_ge(found, expected * (1 - 1e-9));
}

static void check_bin(void *context, fine_count from, fine_count to, struct blend blend)
{
    struct trial *trial = context;
    struct blend expected = {0};
    for (size_t i = 0; i < ROWS; i++) {
        fine_count start = trial->rows[i].from > from ? trial->rows[i].from : from;
        fine_count end = trial->rows[i].to < to ? trial->rows[i].to : to;
        float value = trial->rows[i].value;
        if (start < end)
            blend_add(&expected, (struct blend){1, value, 0, value},
                      (double)(end - start) / (double)(to - from));
    }
    assert_close(blend.rows, expected.rows);
    assert_close(blend.sum, expected.sum);
    ck_assert(blend.high == expected.high);
    trial->bins++;
}

/* The range grows either way, by small and by huge steps. One row is everywhere, so no bin is
 * empty. */
START_TEST(a_strip_holds_in_each_bin_what_its_rows_give_there)
{
    static struct strip strip;
    static struct trial trial;
    memset(&strip, 0, sizeof strip);
    trial.bins = 0;
    for (uint64_t i = 0; i < ROWS; i++) {
        uint64_t random = hash_mix(i + ROWS * (uint64_t)_i + 1);
        unsigned scale = (unsigned)(i * (uint64_t)_i * 5 / ROWS);
        fine_count from = ((fine_count)(random % 20001) - 10000) * ((fine_count)1 << scale);
        fine_count to = from + 1 +
                        (fine_count)(random >> 20 & 0x3FFF) * ((fine_count)1 << scale) /
                            (random >> 40 & 1 ? 1 : 4000);
        bool everywhere = i == (uint64_t)_i % 2 * ROWS / 2;
        trial.rows[i].from = everywhere || i % 31 == 7 ? -FINE_OPEN : from;
        trial.rows[i].to = everywhere || i % 37 == 5 ? FINE_OPEN : to;
        float value = trial.rows[i].value = (float)(random >> 54);
        strip_add(&strip, trial.rows[i].from, trial.rows[i].to, (struct blend){1, value, 0, value});
    }
    strip_replay(&strip, (struct blend_consumer){check_bin, &trial});
    ck_assert_uint_gt(trial.bins, STRIP_BINS / 2);
    ck_assert_uint_le(trial.bins, STRIP_BINS + 2);
}

START_TEST(a_sieve_forgets_nothing_and_counts_millions)
{
    enum { COUNT = 3000000 };
    static struct sieve sieve;
    for (uint64_t i = 1; i <= COUNT; i++)
        if (!sieve_holds(&sieve, hash_mix(i)))
            sieve_add(&sieve, hash_mix(i));
    ck_assert_double_eq_tol(sieve.count, COUNT, COUNT * 0.005);
    ck_assert(!sieve_is_full(&sieve));
    for (uint64_t i = 1; i <= COUNT; i += 9973)
        ck_assert(sieve_holds(&sieve, hash_mix(i)));
}

static void assert_shared(const char *a, const char *b, bool varies, const char *shared)
{
    struct kinship kinship = {0};
    kinship_add(&kinship, text_of(a));
    kinship_add(&kinship, text_of(b));
    kinship_add(&kinship, text_of(a));
    ck_assert(kinship_varies(&kinship) == varies);
    assert_text(kinship_shared(&kinship), shared);
}

START_TEST(cells_share_folders_and_long_starts)
{
    assert_shared("owl", "owl", false, "owl");
    assert_shared("", "", false, "");
    assert_shared("", "owl", true, "");
    assert_shared("owl", "owls", true, "");
    assert_shared("room 1", "room 2", true, "");
    assert_shared("C:/audio\\a1.wav", "C:/audio\\a2.wav", true, "C:/audio\\");
    assert_shared("org.example.billing.Tax", "org.example.billing.Toll", true,
                  "org.example.billing.");
}

static void assert_gauge(double low, double high, double step, int from, int to)
{
    struct gauge gauge = gauge_fit(low, high, 6);
    assert_close(gauge.step, step);
    ck_assert_int_eq(gauge.low, from);
    ck_assert_int_eq(gauge.high, to);
}

START_TEST(a_gauge_is_round_and_holds_its_values)
{
    assert_gauge(0, 0, 0.2, 0, 5);
    assert_gauge(0, 1.3, 0.5, 0, 3);
    assert_gauge(0, 0.1 + 0.2, 0.05, 0, 6);
    assert_gauge(-8, 1.5, 2, -4, 1);
    assert_gauge(-3e-20, 0, 5e-21, -6, 0);
    ck_assert_str_eq(spell_value(-1234567.8, BRIEF_DIGITS).text, "-1,234,568");
    ck_assert_str_eq(spell_value(2731.51, FULL_DIGITS).text, "2,731.51");
    ck_assert_str_eq(spell_value(2.5e-7, BRIEF_DIGITS).text, "2.5e-07");
    ck_assert_str_eq(spell_chance(0.999999, BRIEF_DIGITS).text, "0.9999");
}

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_strip_holds_in_each_bin_what_its_rows_give_there, 0, 20);
    tcase_add_test(tests, a_sieve_forgets_nothing_and_counts_millions);
    tcase_add_test(tests, cells_share_folders_and_long_starts);
    tcase_add_test(tests, a_gauge_is_round_and_holds_its_values);
}
