/* "At least" over many rows that share variables: against closed forms, and past the budget. */
#include "base/hash.h"
#include "probability/solver.h"
#include "unit.h"

#include <math.h>
#include <stdlib.h>

enum { ROWS_MAX = 200000 };

/* The rows' formulas, each ended by a line end. */
static struct buffer text;
static struct error err;

static bool solve(uint64_t least, double epsilon, struct chance *out)
{
    static struct subformula rows[ROWS_MAX];
    static uint64_t times[ROWS_MAX];
    size_t count = 0;
    for (const char *at = text.data, *end = at + text.len; at < end; count++) {
        const char *stop = memchr(at, '\n', (size_t)(end - at));
        rows[count] = (struct subformula){{at, (size_t)(stop - at)}, {0.5, 0.5}};
        times[count] = 1;
        at = stop + 1;
    }
    struct solver *solver = solver_new(epsilon, &err);
    ck_assert_ptr_nonnull(solver);
    bool solved = solver_at_least(solver, rows, times, count, least, out, &err);
    solver_free(solver);
    return solved;
}

static void assert_exact(uint64_t least, long double p)
{
    struct chance got;
    ck_assert_msg(solve(least, 0, &got), "%s", err.message);
    ck_assert_msg(fabsl(got.p / p - 1) <= 1e-10, "%.17g for %.17Lg", got.p, p);
    ck_assert_double_eq_tol(got.p + got.q, 1, 1e-15);
}

static long double binomial(unsigned n, unsigned k, long double p)
{
    return expl(lgammal(n + 1) - lgammal(k + 1) - lgammal(n - k + 1) + k * logl(p) +
                (n - k) * log1pl(-p));
}

static long double binomial_tail(unsigned n, unsigned least, long double p)
{
    long double sum = 0;
    for (unsigned k = least; k <= n; k++)
        sum += binomial(n, k, p);
    return sum;
}

static const struct {
    unsigned r, s, least;
    double p;
} joins[] = {{1, 5000, 5, 0.001}, {1, 5000, 2500, 0.5}, {1, ROWS_MAX, 5, 1e-5}, {3, 2000, 50, 0.01},
             {30, 30, 5, 0.1},    {30, 30, 300, 0.5},   {300, 300, 100, 0.03}};

/* That the true r times the true s, or times `floor` if that is more, reach `least`. */
static long double product_reaches(unsigned r, unsigned s, unsigned least, double p, unsigned floor)
{
    long double sum = 0;
    for (unsigned k = 1; k <= r; k++)
        sum +=
            binomial(r, k, p) * (k * floor >= least ? 1 : binomial_tail(s, (least + k - 1) / k, p));
    return sum;
}

static void write_pairs(unsigned r, unsigned s, double p)
{
    for (unsigned a = 0; a < r; a++)
        for (unsigned b = 0; b < s; b++)
            buffer_printf(&text, "r%u[%g] & s%u[%g]\n", a, p, b, p);
}

static void write_negations(unsigned r, unsigned s, double p)
{
    for (unsigned a = 0; a < r; a++) {
        buffer_printf(&text, "r%u[%g] & !(s0[%g]", a, p, p);
        for (unsigned b = 1; b < s; b++)
            buffer_printf(&text, " | s%u[%g]", b, p);
        buffer_append(&text, TEXT(")\n"));
    }
}

START_TEST(inner_joins_are_exact)
{
    write_pairs(joins[_i].r, joins[_i].s, joins[_i].p);
    assert_exact(joins[_i].least,
                 product_reaches(joins[_i].r, joins[_i].s, joins[_i].least, joins[_i].p, 0));
}

START_TEST(left_joins_are_exact)
{
    unsigned s = joins[_i].s < ROWS_MAX ? joins[_i].s : ROWS_MAX - 1;
    write_pairs(joins[_i].r, s, joins[_i].p);
    write_negations(joins[_i].r, s, joins[_i].p);
    assert_exact(joins[_i].least, product_reaches(joins[_i].r, s, joins[_i].least, joins[_i].p, 1));
}

START_TEST(anti_joins_are_exact)
{
    write_negations(200, 1000, 0.01);
    assert_exact(5, binomial_tail(200, 5, 0.01) * binomial(1000, 0, 0.01));
}

START_TEST(joins_of_three_are_exact)
{
    enum { SIDE = 20, LEAST = 12 };
    long double p = 0;
    for (unsigned a = 0; a < SIDE; a++) {
        for (unsigned b = 0; b < SIDE * SIDE; b++)
            buffer_printf(&text, "a%u[0.1] & b%u[0.1] & c%u[0.1]\n", a, b / SIDE, b % SIDE);
        p +=
            binomial(SIDE, a + 1, 0.1) * product_reaches(SIDE, SIDE, (LEAST + a) / (a + 1), 0.1, 0);
    }
    assert_exact(LEAST, p);
}

START_TEST(independent_rows_are_exact)
{
    for (unsigned i = 0; i < ROWS_MAX; i++)
        buffer_printf(&text, "a%u & b%u\n", i, i);
    assert_exact(100200, binomial_tail(ROWS_MAX, 100200, 0.5));
}

/* Each variable pairs with the `width` before it. */
static const struct {
    unsigned length, width, least;
    double p;
} bands[] = {{ROWS_MAX, 1, 5, 0.005}, {2000, 1, 500, 0.5}, {500, 3, 20, 0.1}, {200, 6, 10, 0.1}};

START_TEST(chains_are_exact)
{
    enum { STATES = 64, LEAST_MAX = 500 };
    /* By the last variables' values, and the count. */
    static long double weights[2][STATES][LEAST_MAX + 1] = {{{1}}};
    unsigned least = bands[_i].least;
    unsigned states = 1U << bands[_i].width;
    double p = bands[_i].p;
    for (unsigned i = 0; i < bands[_i].length; i++) {
        for (unsigned back = 1; back <= bands[_i].width && back <= i; back++)
            buffer_printf(&text, "x%u[%g] & x%u[%g]\n", i - back, p, i, p);
        for (unsigned state = 0; state < states; state++) {
            for (unsigned k = 0; k <= least; k++) {
                unsigned more = k + (unsigned)__builtin_popcount(state);
                long double *weight = &weights[i % 2][state][k];
                weights[!(i % 2)][state * 2 % states][k] += *weight * (1 - (long double)p);
                weights[!(i % 2)][state * 2 % states + 1][more < least ? more : least] +=
                    *weight * p;
                *weight = 0;
            }
        }
    }
    long double sum = 0;
    for (unsigned state = 0; state < states; state++)
        sum += weights[bands[_i].length % 2][state][least];
    assert_exact(least, sum);
}

/* Every pair of one set, which leaves the memo to see that only the number of true ones matters. */
START_TEST(self_joins_are_exact)
{
    for (unsigned a = 0; a < 40; a++)
        for (unsigned b = 0; b < a; b++)
            buffer_printf(&text, "x%u[0.1] & x%u[0.1]\n", a, b);
    assert_exact(10, binomial_tail(40, 5, 0.1));
}

/* Each r lacks a run of s, as in an anti join on a distance. The search outgrows its room, and so
 * must forget on its way. */
START_TEST(anti_joins_on_a_distance_are_exact)
{
    enum { ROWS = 80, RUN = 10, LEAST = 5 };
    /* By the false s in a row so far, and the count. */
    static long double weights[ROWS + RUN][RUN + 1][LEAST + 1] = {{{1}}};
    for (unsigned i = 0; i < ROWS; i++) {
        buffer_printf(&text, "r%u[0.5]", i);
        for (unsigned j = i; j < i + RUN; j++)
            buffer_printf(&text, " & !s%u[0.25]", j);
        buffer_append_char(&text, '\n');
    }
    for (unsigned j = 1; j < ROWS + RUN; j++) {
        for (unsigned at = 0; at < (RUN + 1) * (LEAST + 1); at++) {
            unsigned run = at / (LEAST + 1);
            unsigned k = at % (LEAST + 1);
            long double weight = weights[j - 1][run][k];
            run += run < RUN;
            weights[j][0][k] += weight * 0.25;
            weights[j][run][k] += weight * 0.375;
            weights[j][run][k + (run == RUN && k < LEAST)] += weight * 0.375;
        }
    }
    long double sum = 0;
    for (unsigned run = 0; run <= RUN; run++)
        sum += weights[ROWS + RUN - 1][run][LEAST];
    assert_exact(LEAST, sum);
}

START_TEST(only_the_impossible_is_zero)
{
    struct chance got;
    for (unsigned i = 0; i < 1000; i++)
        buffer_printf(&text, "x%u[0.001] & x%u[0.001]\n", i, i + 1);
    buffer_append(&text, TEXT("!x0 & !x1\n"));
    ck_assert(solve(1000, 0, &got));
    ck_assert(got.p == CHANCE_FLOOR && got.q == 1);
    ck_assert(solve(1001, 0, &got));
    ck_assert(got.p == 0 && got.q == 1);
}

/* Of a pair of rows just one holds if their first variable does, whatever the tangle of others. So
 * the count is binomial. */
static void *try_tangle(void *unused)
{
    enum { PAIRS = 1500, TANGLED = 600, LEAST = 150 };
    for (unsigned i = 0; i < PAIRS; i++) {
        unsigned a = (unsigned)(hash_mix(i + 1) % TANGLED);
        unsigned b = (unsigned)(hash_mix(hash_mix(i + 1)) % TANGLED);
        buffer_printf(&text, "r%u[0.1] & x%u[0.5] & x%u[0.5]\nr%u & !(x%u & x%u)\n", i, a, b, i, a,
                      b);
    }
    struct chance got;
    ck_assert(!solve(LEAST, 0, &got));
    ck_assert_int_eq(err.kind, ERROR_SYSTEM);
    assert_contains(err.message, "--approx=EPS");
    ck_assert_msg(solve(LEAST, 0.02, &got), "%s", err.message);
    ck_assert_double_eq_tol(got.p, (double)binomial_tail(PAIRS, LEAST, 0.1), 0.02);
    return unused;
}

START_TEST(a_tangle_needs_approx)
{
    run_on_small_stack(try_tangle, NULL);
}

static void free_text(void)
{
    buffer_free(&text);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, free_text);
    tcase_add_loop_test(tests, inner_joins_are_exact, 0, COUNT_OF(joins));
    tcase_add_loop_test(tests, left_joins_are_exact, 0, COUNT_OF(joins));
    tcase_add_test(tests, anti_joins_are_exact);
    tcase_add_test(tests, joins_of_three_are_exact);
    tcase_add_test(tests, independent_rows_are_exact);
    tcase_add_loop_test(tests, chains_are_exact, 0, COUNT_OF(bands));
    tcase_add_test(tests, self_joins_are_exact);
    tcase_add_test(tests, anti_joins_on_a_distance_are_exact);
    tcase_add_test(tests, only_the_impossible_is_zero);
    tcase_add_test(tests, a_tangle_needs_approx);
}
