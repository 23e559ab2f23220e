/* Formulas with alternatives, and products that were multiplied out, against all possible worlds.
 */
#include "base/hash.h"
#include "base/shrink.h"
#include "probability/solver.h"
#include "unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { SOURCES = 5, VALUES = 4, WORLDS = 1024, ROWS_MAX = 64, SIXTEENTHS = 16 };

/* A source has VALUES values. The first is "none"; an ordinary variable has just one other. */
struct source {
    bool is_group;
    unsigned shares[VALUES]; /* in sixteenths */
};

struct random_row {
    struct buffer text;
    bool holds[WORLDS];
};

static struct source sources[SOURCES];
static struct random_row rows[ROWS_MAX];
static unsigned weighted_percent;
static uint64_t random_state;
static struct error err;

static unsigned below(size_t limit)
{
    return (unsigned)(hash_mix(++random_state) % limit);
}

static unsigned value_in(unsigned world, unsigned source)
{
    return world >> 2 * source & 3;
}

static void make_sources(void)
{
    for (struct source *source = sources; source < sources + SOURCES; source++) {
        *source = (struct source){.is_group = below(3) > 0};
        unsigned left = SIXTEENTHS;
        for (unsigned value = 1; value < (source->is_group ? VALUES : 2); value++)
            left -= source->shares[value] = below(left * 3 / 4 + 2) % (left + 1);
        source->shares[source->is_group && below(2) ? VALUES - 1 : 0] += left;
    }
}

static double weight_of(unsigned world)
{
    double weight = 1;
    for (unsigned source = 0; source < SOURCES; source++)
        weight *= (double)sources[source].shares[value_in(world, source)] / SIXTEENTHS;
    return weight;
}

static void write_literal(struct buffer *text, bool *holds)
{
    unsigned source = below(SOURCES);
    unsigned value = sources[source].is_group ? 1 + below(VALUES - 1) : 1;
    bool negated = below(4) == 0;
    buffer_printf(text, "%sx%u", negated ? "!" : "", source);
    if (sources[source].is_group)
        buffer_printf(text, "#%u", value);
    if (below(100) < weighted_percent)
        buffer_printf(text, "[%g]", (double)sources[source].shares[value] / SIXTEENTHS);
    for (unsigned world = 0; world < WORLDS; world++)
        holds[world] = (value_in(world, source) == value) != negated;
}

static void write_formula(struct buffer *text, bool *holds, unsigned depth)
{
    if (depth == 0 || below(4) == 0) {
        write_literal(text, holds);
        return;
    }
    bool any = below(2);
    bool negated = below(5) == 0;
    buffer_printf(text, "%s(", negated ? "!" : "");
    write_formula(text, holds, depth - 1);
    for (unsigned more = 1 + below(2); more > 0; more--) {
        bool other[WORLDS];
        buffer_printf(text, any ? " | " : " & ");
        write_formula(text, other, depth - 1);
        for (unsigned world = 0; world < WORLDS; world++)
            holds[world] = any ? holds[world] || other[world] : holds[world] && other[world];
    }
    buffer_printf(text, ")");
    for (unsigned world = 0; world < WORLDS; world++)
        holds[world] ^= negated;
}

static size_t make_rows(size_t first, size_t count, unsigned depth)
{
    for (struct random_row *row = rows + first; row < rows + first + count; row++) {
        buffer_clear(&row->text);
        write_formula(&row->text, row->holds, depth);
    }
    return count;
}

/* Every row of one side with every row of another, but now and then a pair is left out. */
static size_t make_product(void)
{
    const struct random_row *sides = rows + ROWS_MAX - make_rows(ROWS_MAX - 8, 8, below(2));
    size_t count = 0;
    for (unsigned r = 0, r_count = 2 + below(3), s_count = 2 + below(3); r < r_count; r++) {
        for (unsigned s = 4; s < 4 + s_count; s++) {
            if (count > 0 && below(30) == 0)
                continue;
            struct random_row *row = &rows[count++];
            buffer_clear(&row->text);
            buffer_printf(&row->text, "%.*s & %.*s", TEXT_ARGS(buffer_text(&sides[r].text)),
                          TEXT_ARGS(buffer_text(&sides[s].text)));
            for (unsigned world = 0; world < WORLDS; world++)
                row->holds[world] = sides[r].holds[world] && sides[s].holds[world];
        }
    }
    return count + make_rows(count, below(3), 1);
}

static struct chance sum_worlds(const bool *holds)
{
    struct chance sum = {0, 0};
    for (unsigned world = 0; world < WORLDS; world++)
        *(holds[world] ? &sum.p : &sum.q) += weight_of(world);
    return sum;
}

/* Without weights, the solver may ask for them. Returns whether it answered. */
static bool check(bool solved, struct chance got, const bool *holds, size_t count)
{
    struct chance wanted = sum_worlds(holds);
    if (!solved) {
        ck_assert_msg(weighted_percent < 100 && strstr(err.message, "--lineage=weighted"), "%s",
                      err.message);
        return false;
    }
    bool exact = weighted_percent < 100 ||
                 ((got.p == 0) == (wanted.p == 0) && (got.q == 0) == (wanted.q == 0));
    if (exact && fabs(got.p - wanted.p) < 1e-13 && fabs(got.q - wanted.q) < 1e-13)
        return true;
    for (size_t i = 0; i < count; i++)
        printf("%.*s\n", TEXT_ARGS(buffer_text(&rows[i].text)));
    ck_abort_msg("%.17g, not %.17g", got.p, wanted.p);
}

static unsigned try_window(struct solver *solver, size_t count)
{
    struct subformula parts[ROWS_MAX];
    uint64_t times[ROWS_MAX];
    ck_assert_uint_gt(count, 0);
    for (size_t i = 0; i < count; i++) {
        parts[i] = (struct subformula){buffer_text(&rows[i].text), sum_worlds(rows[i].holds)};
        times[i] = 1 + (below(8) == 0);
    }
    enum connective connective = (enum connective)below(3);
    size_t first_count = 1 + below(count);
    uint64_t least = 2 + below(3);
    bool connected[WORLDS];
    bool enough[WORLDS];
    for (unsigned world = 0; world < WORLDS; world++) {
        bool any[2] = {false, false};
        uint64_t true_rows = 0;
        for (size_t i = 0; i < count; i++) {
            any[i >= first_count] |= rows[i].holds[world];
            true_rows += rows[i].holds[world] * times[i];
        }
        connected[world] = connective == CONNECT_OR
                               ? any[0] || any[1]
                               : any[0] && any[1] == (connective == CONNECT_AND);
        enough[world] = true_rows >= least;
    }
    struct chance got = {0, 0};
    bool solved = solver_chance(solver, connective, parts, first_count, count, &got, &err);
    unsigned answers = check(solved, got, connected, count);
    solved = solver_at_least(solver, parts, times, count, least, &got, &err);
    return answers + check(solved, got, enough, count);
}

static const struct {
    const char *sizes;
    unsigned weighted_percent;
} settings[] = {
    {NULL, 100},
    {"EASY_REPEATS=0,LARGE_PRODUCT=0", 100},
    {"EASY_REPEATS=0,LARGE_GATE=0,LARGE_POLL=0", 100},
    {"LARGE_PRODUCT=0,LARGE_GATE=0,LARGE_POLL=0,QUICK_STEPS=0,QUICK_STEPS_A_WIRE=0", 100},
    {"LARGE_PRODUCT=0", 50},
    {NULL, 0},
};

START_TEST(equals_the_sum_over_worlds)
{
    enum { ROUNDS = 600 };
    struct solver *solver = solver_new(0, &err);
    ck_assert(solver && shrink_sizes(settings[_i].sizes, &err));
    weighted_percent = settings[_i].weighted_percent;
    random_state = (uint64_t)_i << 32;
    unsigned answers = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        make_sources();
        answers +=
            try_window(solver, round % 2 ? make_product() : make_rows(0, 1 + below(6), below(3)));
    }
    ck_assert_uint_ge(answers, ROUNDS / 2);
    solver_free(solver);
    for (size_t i = 0; i < ROWS_MAX; i++)
        buffer_free(&rows[i].text);
}

/* Each level of the search expands on a group of its own, and leaves a little less. */
static void *solve_deep_groups(void *unused)
{
    enum { GROUPS = 400, CLASSES = 20 };
    struct buffer text = {0};
    for (unsigned group = 0; group < GROUPS; group++)
        for (unsigned value = 0; value < CLASSES; value++)
            buffer_printf(&text, "%sg%u#%u[0.01] & g%u#%u[0.01]", text.len ? " | " : "", group,
                          value, group + 1, value);
    struct subformula parts[] = {{buffer_text(&text), {0.5, 0.5}},
                                 {padded("g0#0[0.01]"), {0.01, 0.99}}};
    struct solver *solver = solver_new(0.02, &err);
    struct chance got;
    ck_assert(solver && solver_chance(solver, CONNECT_OR, parts, 2, 2, &got, &err));

    /* That no two neighbours agree, with the last group at one of its classes or at none. */
    double at_class = 0.01 * (CLASSES - 1);
    double at_none = 1 - 0.01 * CLASSES;
    for (unsigned group = 0; group < GROUPS; group++) {
        double all = at_class + at_none;
        at_class = 0.01 * (CLASSES * all - at_class);
        at_none = (1 - 0.01 * CLASSES) * all;
    }
    ck_assert_double_eq_tol(got.q, at_class + at_none, 0.02);
    solver_free(solver);
    buffer_free(&text);
    return unused;
}

START_TEST(deep_expansions_fit_the_stack)
{
    run_on_small_stack(solve_deep_groups, NULL);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, equals_the_sum_over_worlds, 0, COUNT_OF(settings));
    tcase_add_test(tests, deep_expansions_fit_the_stack);
}
