/* Distributions of counts, against the sum over all possible worlds. */
#include "base/hash.h"
#include "probability/distribution.h"
#include "unit.h"

#include <math.h>

enum { EVENTS = 9, LEAST_MAX = 30 };

static void assert_close(double got, double want)
{
    ck_assert_msg(fabs(got - want) <= 1e-11 * want, "%.17g for %.17g", got, want);
}

static void sum_worlds(const struct chance *events, const uint64_t *times, size_t least,
                       double *shares)
{
    for (unsigned world = 0; world < 1U << EVENTS; world++) {
        double weight = 1;
        uint64_t count = 0;
        for (unsigned i = 0; i < EVENTS; i++) {
            weight *= world >> i & 1 ? events[i].p : events[i].q;
            count += (world >> i & 1) * times[i];
        }
        shares[count < least ? count : least] += weight;
    }
}

START_TEST(equals_the_sum_over_worlds)
{
    static const struct chance choices[] = {{0.5, 0.5}, {0.1, 0.9}, {0.7, 0.3}, {1, 0},
                                            {0, 1},     {1e-20, 1}, {1, 1e-20}, {0.4, 0.6}};
    uint64_t state = (uint64_t)_i << 32;
    size_t least = (size_t)_i;
    for (size_t round = 0; round < 100; round++) {
        struct chance events[EVENTS];
        uint64_t times[EVENTS];
        double halves[2][LEAST_MAX + 1] = {{1}, {1}};
        size_t tops[2] = {0, 0};
        for (size_t i = 0; i < EVENTS; i++) {
            events[i] = choices[hash_mix(++state) % COUNT_OF(choices)];
            times[i] = 1 + hash_mix(++state) % (1 + round % 4);
            size_t half = i < round % (EVENTS + 1);
            tops[half] = distribution_add(halves[half], tops[half], events[i], times[i], least);
        }
        double got[LEAST_MAX + 1] = {0};
        double want[LEAST_MAX + 1] = {0};
        size_t top = distribution_convolve(halves[0], tops[0], halves[1], tops[1], least, got);
        sum_worlds(events, times, least, want);
        double tail = 0;
        for (size_t k = least + 1; k-- > 0;) {
            assert_close(got[k], want[k]);
            tail += want[k];
            assert_close(distribution_at_least(got, top, k).p, tail > 0 ? tail : CHANCE_FLOOR);
        }
    }
}

/* 2^27 events of p = 1e-9, for which 1 - (1 - p)^n is this. */
START_TEST(many_small_chances_do_not_drift)
{
    size_t least = (size_t)_i;
    double shares[2][LEAST_MAX + 1] = {{1}};
    size_t top = distribution_add(shares[0], 0, (struct chance){1e-9, 1 - 1e-9}, 1, least);
    for (size_t i = 0; i < 27; i++)
        top =
            distribution_convolve(shares[i % 2], top, shares[i % 2], top, least, shares[!(i % 2)]);
    assert_close(distribution_at_least(shares[1], top, 1).p, 0.12560033747225455);
}

START_TEST(what_underflows_stays_possible)
{
    double shares[3] = {1};
    size_t top = 0;
    for (int i = 0; i < 2; i++)
        top = distribution_add(shares, top, (struct chance){1e-155, 1}, 1, 2);
    ck_assert_double_eq(shares[2], 0);
    ck_assert_double_eq(distribution_at_least(shares, top, 2).p, CHANCE_FLOOR);
    ck_assert_double_eq(distribution_at_least(shares, top, 0).q, CHANCE_FLOOR);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, equals_the_sum_over_worlds, 1, LEAST_MAX + 1);
    tcase_add_loop_test(tests, many_small_chances_do_not_drift, 1, 6);
    tcase_add_test(tests, what_underflows_stays_possible);
}
