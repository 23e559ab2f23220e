/* Windows of many shared variables: against dynamic programmes, and past the work budget. */
#include "base/hash.h"
#include "probability/lineage_reader.h"
#include "probability/solver.h"
#include "unit.h"

#include <math.h>
#include <stdlib.h>

enum { VARIABLES = 1000, PAIRS_MAX = 4000 };

/* The disjuncts "x[weight] & y[weight]" of one window. */
struct window {
    unsigned pairs[PAIRS_MAX][2];
    size_t count;
    double scale; /* of the weights */
};

static struct window window;
static struct error err;
static uint64_t random_state;

static unsigned below(size_t limit)
{
    return (unsigned)(hash_mix(++random_state) % limit);
}

static double weight(unsigned variable)
{
    return window.scale * (double)(1 + hash_mix(variable + 1) % 100) / 100;
}

static void begin(double scale)
{
    window.count = 0;
    window.scale = scale;
}

/* Puts the pair at a random place. */
static void add_pair(unsigned a, unsigned b)
{
    size_t at = below(++window.count);
    memmove(window.pairs[window.count - 1], window.pairs[at], sizeof window.pairs[at]);
    window.pairs[at][0] = a;
    window.pairs[at][1] = b;
}

static void write_pair(struct buffer *text, const char *form, size_t i)
{
    const unsigned *pair = window.pairs[i];
    buffer_printf(text, form, pair[0], weight(pair[0]), pair[1], weight(pair[1]));
}

static bool solve(enum connective connective, size_t first_count, double epsilon,
                  struct chance *out)
{
    static struct subformula disjuncts[PAIRS_MAX];
    static struct buffer texts[PAIRS_MAX];
    for (size_t i = 0; i < window.count; i++) {
        write_pair(&texts[i], "x%u[%.17g] & x%u[%.17g]", i);
        double p = weight(window.pairs[i][0]) * weight(window.pairs[i][1]);
        disjuncts[i] = (struct subformula){buffer_text(&texts[i]), {p, 1 - p}};
    }
    struct solver *solver = solver_new(epsilon, &err);
    ck_assert_ptr_nonnull(solver);
    bool solved =
        solver_chance(solver, connective, disjuncts, first_count, window.count, out, &err);
    solver_free(solver);
    for (size_t i = 0; i < window.count; i++)
        buffer_free(&texts[i]);
    return solved;
}

static bool read_cell(struct buffer *text, double epsilon, struct chance *out)
{
    struct lineage_reader *reader = lineage_reader_new(NOTATION_ASCII, epsilon, &err);
    struct row_chance row = {{0.5, 0.5}, padded("0.5"), '.'};
    struct lineage lineage = {0};
    ck_assert_ptr_nonnull(reader);
    bool read = lineage_read(reader, buffer_text(text), &row, &lineage, &err);
    *out = lineage.chance;
    lineage_reader_free(reader);
    buffer_free(text);
    return read;
}

#define assert_near(got, want) ck_assert_double_le(fabs((got) / (double)(want)-1), 1e-10)

/* `none` is the probability that no pair holds. Checks the disjunction, and its negation as CNF. */
static void assert_exact(long double none)
{
    struct chance got;
    ck_assert_msg(solve(CONNECT_OR, window.count, 0, &got), "%s", err.message);
    assert_near(got.q, none);
    assert_near(got.p, 1 - none);

    struct buffer text = {0};
    for (size_t i = 0; i < window.count; i++) {
        buffer_append(&text, i ? TEXT(" & ") : TEXT(""));
        write_pair(&text, "(!x%u[%.17g] | !x%u[%.17g])", i);
    }
    ck_assert_msg(read_cell(&text, 0, &got), "%s", err.message);
    assert_near(got.p, none);
}

enum tree { PATH, STAR, CATERPILLAR, BINARY, RANDOM, SPIDER, TREES };

static unsigned parent_in(enum tree tree, unsigned node)
{
    switch (tree) {
    case PATH:
        return node - 1;
    case STAR:
        return 0;
    case CATERPILLAR:
        return (node - 1) / 4 * 4;
    case BINARY:
        return (node - 1) / 2;
    case RANDOM:
        return below(node);
    default:
        return node > 30 ? node - 30 : 0;
    }
}

START_TEST(trees_are_exact)
{
    /* The weight of a subtree's worlds without a pair, by whether its root is false or true. */
    long double off[VARIABLES];
    long double on[VARIABLES];
    begin(_i < TREES ? 0.05 : 0.9);
    for (unsigned node = 0; node < VARIABLES; node++) {
        on[node] = weight(node);
        off[node] = 1 - on[node];
    }
    for (unsigned node = VARIABLES - 1; node > 0; node--) {
        unsigned parent = parent_in((enum tree)(_i % TREES), node);
        add_pair(parent, node);
        off[parent] *= off[node] + on[node];
        on[parent] *= off[node];
    }
    assert_exact(off[0] + on[0]);
}

/* Each variable pairs with those before it at the distances whose bits `ties` gives. */
static long double no_pair_in_band(unsigned (*ties)(unsigned node), bool add)
{
    enum { STATES = 256 }; /* the last eight variables */
    long double weights[STATES] = {1};
    for (unsigned node = 0; node < VARIABLES; node++) {
        long double next[STATES] = {0};
        for (unsigned state = 0; state < STATES; state++) {
            next[state * 2 % STATES] += weights[state] * (1 - (long double)weight(node));
            if (!(state & ties(node)))
                next[state * 2 % STATES + 1] += weights[state] * weight(node);
        }
        memcpy(weights, next, sizeof weights);
        for (unsigned distance = 1; add && distance <= 8 && distance <= node; distance++)
            if (ties(node) >> (distance - 1) & 1)
                add_pair(node - distance, node);
    }
    long double sum = 0;
    for (unsigned state = 0; state < STATES; state++)
        sum += weights[state];
    return sum;
}

static unsigned ladder(unsigned node)
{
    return 2 | node % 2;
}

static unsigned triangles(unsigned node)
{
    return node ? 3 : 0;
}

static unsigned grid(unsigned node)
{
    return 1U << 5 | (node % 6 != 0);
}

START_TEST(bands_are_exact)
{
    unsigned (*const bands[])(unsigned) = {ladder, triangles, grid};
    begin(0.05);
    assert_exact(no_pair_in_band(bands[_i], true));
}

static unsigned even_links(unsigned node)
{
    return node % 2;
}

static unsigned all_links(unsigned node)
{
    return node > 0;
}

/* A holds every other link of a chain and B the rest, so no variable splits the window. */
START_TEST(interleaved_chains_are_exact)
{
    begin(0.1);
    for (unsigned start = 2; start > 0; start--) {
        for (unsigned node = start; node < VARIABLES; node += 2) {
            window.pairs[window.count][0] = node - 1;
            window.pairs[window.count++][1] = node;
        }
    }
    struct chance got;
    ck_assert_msg(solve(CONNECT_AND_NOT, VARIABLES / 2 - 1, 0, &got), "%s", err.message);
    assert_near(got.p, no_pair_in_band(even_links, false) - no_pair_in_band(all_links, false));
}

/* What projecting a join gives when all rows match. */
START_TEST(all_pairs_of_two_sets_are_exact)
{
    enum { SIDE = 60 };
    long double none_of[2] = {1, 1};
    begin(0.05);
    for (unsigned a = 0; a < SIDE; a++) {
        none_of[0] *= 1 - (long double)weight(a);
        none_of[1] *= 1 - (long double)weight(SIDE + a);
        for (unsigned b = 0; b < SIDE; b++)
            add_pair(a, SIDE + b);
    }
    assert_exact(1 - (1 - none_of[0]) * (1 - none_of[1]));
}

static void make_tangle(double scale)
{
    begin(scale);
    while (window.count < 400) {
        unsigned a = below(240);
        add_pair(a, (a + 1 + below(239)) % 240);
    }
}

START_TEST(a_tangle_needs_approx)
{
    struct chance got;
    make_tangle(0.1);
    ck_assert(!solve(CONNECT_OR, window.count, 0, &got));
    ck_assert_int_eq(err.kind, ERROR_SYSTEM);
    assert_contains(err.message, "--approx=EPS");
}

START_TEST(endless_sampling_is_refused)
{
    struct chance got;
    make_tangle(0.1);
    ck_assert(!solve(CONNECT_OR, window.count, 1e-7, &got));
    assert_contains(err.message, "raise --approx=EPS, for example to --approx=0.0001");
}

/* One world at a time, unlike the solver. Its standard error is under 0.003. */
static double simulate(void)
{
    enum { WORLDS = 30000 };
    unsigned hits = 0;
    for (unsigned world = 0; world < WORLDS; world++) {
        bool holds[240];
        for (unsigned v = 0; v < COUNT_OF(holds); v++)
            holds[v] = below(1 << 30) < weight(v) * (1 << 30);
        size_t i = 0;
        while (i < window.count && !(holds[window.pairs[i][0]] && holds[window.pairs[i][1]]))
            i++;
        hits += i < window.count;
    }
    return (double)hits / WORLDS;
}

START_TEST(estimates_are_close_and_repeatable)
{
    struct chance got;
    struct chance again;
    make_tangle(0.1);
    ck_assert(solve(CONNECT_OR, window.count, 0.01, &got));
    ck_assert(solve(CONNECT_OR, window.count, 0.01, &again));
    ck_assert(got.p == again.p && got.q == again.q);
    ck_assert_double_eq_tol(got.p, simulate(), 0.01);
    ck_assert_double_eq_tol(got.p + got.q, 1, 1e-15);
}

START_TEST(estimates_claim_no_certainty)
{
    struct chance got;
    make_tangle(_i ? 0.99 : 1e-9);
    ck_assert(solve(CONNECT_OR, window.count, 0.01, &got));
    ck_assert(got.p > 0 && got.q > 0);
    ck_assert_double_eq_tol(got.p, _i, 1e-4);
}

START_TEST(approx_leaves_what_fits_exact)
{
    struct chance got;
    begin(0.05);
    long double none = no_pair_in_band(all_links, true);
    ck_assert(solve(CONNECT_OR, window.count, 0.1, &got));
    assert_near(got.q, none);
}

/* x0 & (!x0 | x1) & ... sheds one variable a level, and a dense end keeps it from being thin. */
static void *try_deep_search(void *unused)
{
    enum { DENSE = 20 };
    struct buffer text = {0};
    buffer_append(&text, TEXT("x0[0.999]"));
    for (unsigned i = 1; i < VARIABLES; i++)
        buffer_printf(&text, " & (!x%u | x%u[0.999])", i - 1, i);
    buffer_printf(&text, " & (!x%d", VARIABLES - 1);
    for (unsigned a = 0; a < DENSE; a++)
        for (unsigned b = 0; b < a; b++)
            buffer_printf(&text, " | y%u[0.5] & y%u[0.5]", a, b);
    buffer_append_char(&text, ')');
    struct chance got;
    ck_assert_msg(read_cell(&text, 0.05, &got), "%s", err.message);
    ck_assert_double_eq_tol(got.p, pow(0.999, VARIABLES) * (1 - ldexp(DENSE + 1, -DENSE)), 0.05);
    return unused;
}

START_TEST(deep_searches_fit_a_small_stack)
{
    run_on_small_stack(try_deep_search, NULL);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, trees_are_exact, 0, 2 * TREES);
    tcase_add_loop_test(tests, bands_are_exact, 0, 3);
    tcase_add_test(tests, interleaved_chains_are_exact);
    tcase_add_test(tests, all_pairs_of_two_sets_are_exact);
    tcase_add_test(tests, a_tangle_needs_approx);
    tcase_add_test(tests, endless_sampling_is_refused);
    tcase_add_test(tests, estimates_are_close_and_repeatable);
    tcase_add_loop_test(tests, estimates_claim_no_certainty, 0, 2);
    tcase_add_test(tests, approx_leaves_what_fits_exact);
    tcase_add_test(tests, deep_searches_fit_a_small_stack);
}
