/* Small windows, against the sum over all possible worlds. */
#include "base/hash.h"
#include "base/shrink.h"
#include "probability/solver.h"
#include "unit.h"

#include <math.h>
#include <stdlib.h>

enum { VARIABLES_MAX = 10, WORDS = (1 << VARIABLES_MAX) / 64, DISJUNCTS_MAX = 5, ROWS_MAX = 32 };

static struct solver *solver;
static struct error err;

static void make_solver(void)
{
    ck_assert_ptr_nonnull(solver = solver_new(0, &err));
}

static void free_solver(void)
{
    solver_free(solver);
    solver_free(NULL);
}

/* "FORMULA=P, FORMULA=P; FORMULA=P": A's disjuncts, then B's. */
static size_t read_window(const char *window, struct subformula *disjuncts, size_t *first_count)
{
    size_t count = 0;
    *first_count = 0;
    for (const char *at = padded(window).ptr, *end = at + strlen(window); at < end; count++) {
        size_t len = strcspn(at, "=");
        size_t offset = strlen(window) - (size_t)(end - at) + len + 1;
        struct text p = {at + len + 1, strcspn(window + offset, ",;")};
        disjuncts[count].formula = (struct text){at, len};
        ck_assert(chance_parse(p, '.', &disjuncts[count].chance));
        if (p.ptr[p.len] == ';')
            *first_count = count + 1;
        at = p.ptr + p.len + 1;
    }
    return count;
}

static bool solve(enum connective connective, const char *window, struct chance *out)
{
    struct subformula disjuncts[DISJUNCTS_MAX];
    size_t first_count;
    size_t count = read_window(window, disjuncts, &first_count);
    return solver_chance(solver, connective, disjuncts, first_count, count, out, &err);
}

static const struct {
    enum connective connective;
    const char *window;
    double p;
} answers[] = {
    {CONNECT_AND, "a=0.7; a=0.7", 0.7},
    {CONNECT_AND_NOT, "a=0.7; a=0.7, b=0.5", 0},
    {CONNECT_AND, "a[0.5] & b[0.4]=0.9; a[0.5] & c[0.2]=0.9", 0.04},
    {CONNECT_AND, "a & b=0.2;", 0},
    {CONNECT_AND_NOT, "a & b=0.2;", 0.2},
    /* weights from other disjuncts */
    {CONNECT_AND_NOT, "a=0.5; a & b=0.2, b & c=0.04, !b & c[0.1]=0.06, !b=0.6", 0},
    {CONNECT_AND_NOT, "a=0.5; a & b[0.4]=0.2", 0.3},
    {CONNECT_OR, "a & b=0.2, !a=0.5; b & c[0.1]=0.04, b[0.4] & c=0.04", 0.7},
    /* disjuncts on their own need no weights */
    {CONNECT_AND, "x & y=0.5; a[0.5] & b[0.4]=0.2, a[0.5] & c[0.2]=0.1", 0.13},
    {CONNECT_AND, "a & b=0.2; a & b=0.2", 0.2},
    {CONNECT_AND, "a & b=0.2; b & a=0.2, c & d=0.5", 0.2},
    {CONNECT_OR, "a & b=0.2, c | d=0.5; a & b=0.2", 0.6},
    {CONNECT_OR, "a & b=0.2; !(a & b)=0.8", 1},
    /* logic */
    {CONNECT_AND_NOT, "a & b=0.2; a=0.5", 0},
    {CONNECT_AND_NOT, "a | b=0.7; a | b=0.7, b & c=0.1", 0},
    {CONNECT_AND, "a & b=0.2; !a & c=0.1", 0},
    {CONNECT_OR, "a | b=0.7; !a | c=0.6", 1},
    {CONNECT_AND, "a & b=0.2; a=0.5", 0.2},
    {CONNECT_AND, "a=0.5; a & b=0.2", 0.2},
    {CONNECT_OR, "a & b=0.2; a=0.5", 0.5},
    {CONNECT_AND, "a & b=0.2; a & b=0.2, a & c=0.1", 0.2},
    {CONNECT_AND_NOT, "a & !b=0.3; b=0.4, c=0.5", 0.15},
    {CONNECT_AND_NOT, "x=0.5; a & b=0.2, a & b & c=0.1", 0.4},
    {CONNECT_AND, "a[0.5] & (x | !x)=0.5; a[0.5] & b[0.4]=0.2, a & c[0.2]=0.1", 0.26},
    /* certainty */
    {CONNECT_AND, "a & b=1; a & c=0.3", 0.3},
    {CONNECT_AND_NOT, "a & b=0.3; a & c=0", 0.3},
    {CONNECT_AND, "a=1; a & b=0.5, a & c=0.5", 0.75},
    /* exclusion */
    {CONNECT_OR, "a & b=0.2; a & !b=0.3", 0.5},
    {CONNECT_OR, "a & b=0.2, a & !b & c=0.1, x & y=0.5; !a & d=0.1", 0.7},
    {CONNECT_AND_NOT, "x=0.5; a & b=0.2, a & !b=0.4", 0.2},
    /* alternatives */
    {CONNECT_OR, "g#1=0.5; g#2=0.3", 0.8},
    {CONNECT_AND, "g#1 & a=0.2; g#2 & b=0.1", 0},
    {CONNECT_AND_NOT, "g#1 & a=0.2; g#2 & b=0.1", 0.2},
    {CONNECT_OR, "g#1 & a=0.2; g#2 & a=0.1, g#3 & b=0.3", 0.6},
    {CONNECT_OR, "g#1 | g#2=0.8; (g#3 | g#4 & a) & b=0.2", 1},
    {CONNECT_AND_NOT, "x=0.5; g#1 | g#2=0.8, g#3 | g#4=0.2", 0},
    {CONNECT_AND_NOT, "x=0.5; g#1 & a=0.7, g#2 & b=0.3", 0},
};

START_TEST(answers_without_needless_weights)
{
    struct chance got;
    ck_assert_msg(solve(answers[_i].connective, answers[_i].window, &got), "%s", err.message);
    ck_assert_double_le(fabs(got.p - answers[_i].p), 1e-12 * answers[_i].p);
    ck_assert_double_le(fabs(got.q - (1 - answers[_i].p)), 1e-12 * (1 - answers[_i].p));
}

static const struct {
    enum connective connective;
    const char *window, *message;
} refusals[] = {
    {CONNECT_AND, "a & b=0.2; a & c=0.1",
     "'a', which their lineage lacks; run the earlier step with --lineage=weighted"},
    {CONNECT_OR, "a[0.5] & b[0.4]=0.2; a[0.5] & c=0.1", "'c'"},
    {CONNECT_AND_NOT, "a=0.5; a & b=0.2", "'b'"},
    {CONNECT_AND_NOT, "x=0.5; a & b=0.5, a & !b=0.499999999999", "--lineage=weighted"},
    {CONNECT_OR, "a & b=0.7; a & !b=0.7", "--lineage=weighted"},
    {CONNECT_AND, "a=0.5; a[0.6] & b=0.2", "'a' has two probabilities"},
    {CONNECT_OR, "g#1=0.6; g#2=0.402", "the group 'g', 'g#1' among them"},
    {CONNECT_OR, "g#1=0.6; g#1=0.4", "'g#1' has two probabilities"},
    {CONNECT_OR, "g#1 & a=0.2; g#1 & b=0.1, g#2=0.3", "--lineage=weighted"},
    {CONNECT_AND, "a=0.4; !a=0.4", "'a' has two probabilities"},
    {CONNECT_OR, "a[0.5] & b=0.2; a[0.6] & c=0.2", "'a' has two probabilities"},
};

START_TEST(refuses_to_guess)
{
    struct chance got;
    ck_assert(!solve(refusals[_i].connective, refusals[_i].window, &got));
    assert_contains(err.message, refusals[_i].message);
}

/* The rows before a semicolon count twice. */
static const struct {
    uint64_t least;
    const char *window;
    double p;
    const char *message;
} counts[] = {
    {0, "a=0.5", 1, NULL},
    {2, "a=0.5", 0, NULL},
    {INT32_MAX, "a & b=0.2, a & c=0.1", 0, NULL},
    {2, "a=0.5, a=0.5, b=0.1", 0.5, NULL},
    {3, "a=0.5; a=0.5, b=0.1", 0.5, NULL},
    {3, "a & b=0.2, b & a=0.2, c | d=0.5", 0.1, NULL},
    {2, "a & b=0.2, !(a & b)=0.8, c=0.5", 0.5, NULL},
    {2, "a & b=0.2, a=0.5", 0.2, NULL},
    {2, "a & b=0.2, a & !b=0.3, c=0.5", 0.25, NULL},
    {2, "a=1; a & b=0.2, a & c=0.1", 1, NULL},
    {3, "a & b=0.2, a & c=0.1, !a & d=0.1", 0, NULL},
    {2, "a & b=1, a & c=0.1, d=0.5", 0.55, NULL},
    {2, "a[0.5] & b[0.4]=0.2, a & c[0.2]=0.1, x & y=0.5", 0.15, NULL},
    {2, "a & b=0.2, a & c=0.1, d=0.5", 0, "'a', which their lineage lacks"},
    {2, "a & b=0.2; a & !b=0.3, c=0.5", 0, "--lineage=weighted"},
    {2, "a=0.5, a[0.6] & b=0.2, c=0.5", 0, "'a' has two probabilities"},
    {2, "a & b=0.5, a & b=0.2, c=0.5", 0, "a & b' has two probabilities"},
};

START_TEST(counts_without_needless_weights)
{
    struct subformula rows[DISJUNCTS_MAX];
    uint64_t times[DISJUNCTS_MAX];
    size_t doubled;
    size_t count = read_window(counts[_i].window, rows, &doubled);
    for (size_t i = 0; i < count; i++)
        times[i] = i < doubled ? 2 : 1;
    struct chance got;
    bool solved = solver_at_least(solver, rows, times, count, counts[_i].least, &got, &err);
    if (counts[_i].message) {
        ck_assert(!solved);
        assert_contains(err.message, counts[_i].message);
        return;
    }
    ck_assert_msg(solved, "%s", err.message);
    ck_assert_double_le(fabs(got.p - counts[_i].p), 1e-12 * counts[_i].p);
    ck_assert_double_le(fabs(got.q - (1 - counts[_i].p)), 1e-12 * (1 - counts[_i].p));
}

/* The worlds in which a formula holds. In world w, variable v has bit v of w. */
struct worlds {
    uint64_t bits[WORDS];
};

struct generator {
    uint64_t state;
    unsigned variable_count;
    unsigned weighted_percent;
    const char *weights[VARIABLES_MAX];
};

static unsigned below(struct generator *generator, unsigned limit)
{
    return (unsigned)(hash_mix(++generator->state) % limit);
}

static struct worlds negation(struct worlds a)
{
    for (size_t i = 0; i < WORDS; i++)
        a.bits[i] = ~a.bits[i];
    return a;
}

static struct worlds combine(struct worlds a, struct worlds b, bool both)
{
    for (size_t i = 0; i < WORDS; i++)
        a.bits[i] = both ? a.bits[i] & b.bits[i] : a.bits[i] | b.bits[i];
    return a;
}

static struct worlds write_variable(struct generator *generator, struct buffer *text)
{
    unsigned variable = below(generator, generator->variable_count);
    buffer_printf(text, "v%u", variable);
    if (below(generator, 100) < generator->weighted_percent)
        buffer_printf(text, "[%s]", generator->weights[variable]);
    struct worlds worlds = {{0}};
    for (unsigned w = 0; w < 64 * WORDS; w++)
        worlds.bits[w / 64] |= (uint64_t)(w >> variable & 1) << w % 64;
    return worlds;
}

static struct worlds write_formula(struct generator *generator, unsigned depth, bool conjunction,
                                   struct buffer *text)
{
    if (below(generator, 4) == 0) {
        buffer_append_char(text, '!');
        return negation(write_formula(generator, depth, conjunction, text));
    }
    if (depth == 0 || below(generator, 8) == 0)
        return write_variable(generator, text);
    buffer_append_char(text, '(');
    struct worlds worlds = write_formula(generator, depth - 1, !conjunction, text);
    for (unsigned more = 1 + below(generator, depth + 1); more > 0; more--) {
        buffer_append_char(text, conjunction ? '&' : '|');
        struct worlds next = write_formula(generator, depth - 1, !conjunction, text);
        worlds = combine(worlds, next, conjunction);
    }
    buffer_append_char(text, ')');
    return worlds;
}

static struct chance sum_worlds(const double *weights, struct worlds worlds)
{
    struct chance sum = {0, 0};
    for (unsigned w = 0; w < 64 * WORDS; w++)
        *(worlds.bits[w / 64] >> w % 64 & 1 ? &sum.p : &sum.q) += weights[w];
    return sum;
}

static void choose_weights(struct generator *generator, double *world_weights)
{
    static const char *const choices[] = {"0.5",  "0.1",  "0.93",  "0.37",
                                          "0.62", "0.25", "0.8",   "0.04",
                                          "0",    "1",    "1e-12", "0.9999999999999"};
    world_weights[0] = 1;
    for (unsigned v = 0; v < VARIABLES_MAX; v++) {
        struct chance chance;
        generator->weights[v] = choices[below(generator, COUNT_OF(choices))];
        ck_assert(chance_parse(padded(generator->weights[v]), '.', &chance));
        for (unsigned w = 0; w < 1U << v; w++) {
            world_weights[w | 1U << v] = world_weights[w] * chance.p;
            world_weights[w] *= chance.q;
        }
    }
}

static void assert_close(const struct generator *generator, struct chance got, struct chance want)
{
    /* A q that follows from a sum of rows' chances is only as precise as they are. */
    double q_error = generator->weighted_percent == 100 ? 1e-10 * want.q : 1e-12;
    ck_assert_msg(fabs(got.p - want.p) <= 1e-10 * want.p && fabs(got.q - want.q) <= q_error,
                  "state %llu: %.17g, %.17g for %.17g, %.17g", (unsigned long long)generator->state,
                  got.p, got.q, want.p, want.q);
}

/* False if the solver asked for weights. */
static bool try_random_window(struct generator *generator, unsigned depth, struct buffer *texts)
{
    double weights[64 * WORDS];
    choose_weights(generator, weights);
    size_t count = 1 + below(generator, DISJUNCTS_MAX);
    size_t first_count = 1 + below(generator, 2) * below(generator, (unsigned)count);
    struct subformula disjuncts[DISJUNCTS_MAX];
    struct worlds sides[2] = {{{0}}, {{0}}};
    for (size_t i = 0; i < count; i++) {
        texts[i].len = 0;
        struct worlds worlds = write_formula(generator, depth, below(generator, 3), &texts[i]);
        disjuncts[i] = (struct subformula){buffer_text(&texts[i]), sum_worlds(weights, worlds)};
        sides[i >= first_count] = combine(sides[i >= first_count], worlds, false);
    }
    enum connective connective = below(generator, 3);
    struct worlds b = connective == CONNECT_AND_NOT ? negation(sides[1]) : sides[1];
    struct chance want = sum_worlds(weights, combine(sides[0], b, connective != CONNECT_OR));
    struct chance got;
    if (!solver_chance(solver, connective, disjuncts, first_count, count, &got, &err)) {
        assert_contains(err.message, "--lineage=weighted");
        return false;
    }
    assert_close(generator, got, want);
    return true;
}

static const struct {
    unsigned weighted_percent, depth, least_answered;
} kinds[] = {{100, 1, 1000}, {100, 2, 1000}, {100, 3, 1000}, {0, 1, 400},
             {0, 2, 300},    {40, 1, 500},   {40, 2, 400}};

START_TEST(equals_the_sum_over_worlds)
{
    struct generator generator = {.state = (uint64_t)_i << 32,
                                  .weighted_percent = kinds[_i].weighted_percent};
    struct buffer texts[DISJUNCTS_MAX] = {0};
    unsigned answered = 0;
    for (unsigned round = 0; round < 1000; round++) {
        generator.variable_count = 2 + round % (VARIABLES_MAX - 1);
        answered += try_random_window(&generator, kinds[_i].depth, texts);
    }
    ck_assert_uint_ge(answered, kinds[_i].least_answered);
    for (size_t i = 0; i < DISJUNCTS_MAX; i++)
        buffer_free(&texts[i]);
}

struct random_rows {
    struct buffer texts[ROWS_MAX];
    struct worlds worlds[ROWS_MAX];
    uint64_t times[ROWS_MAX];
    size_t count;
};

static void add_random_row(struct generator *generator, unsigned depth, struct random_rows *rows)
{
    size_t i = rows->count++;
    buffer_clear(&rows->texts[i]);
    rows->worlds[i] = write_formula(generator, depth, below(generator, 3), &rows->texts[i]);
    rows->times[i] = below(generator, 4) ? 1 : 1 + below(generator, 4);
}

/* What a join gives: nearly every pair of two sets, which may overlap. */
static void add_random_pairs(struct generator *generator, struct random_rows *rows)
{
    static struct random_rows sides[2];
    for (size_t side = 0; side < 2; side++) {
        sides[side].count = 0;
        for (unsigned more = 2 + below(generator, 3); more > 0; more--)
            add_random_row(generator, side && below(generator, 3) == 0, &sides[side]);
    }
    for (size_t a = 0; a < sides[0].count; a++) {
        for (size_t b = 0; b < sides[1].count; b++) {
            size_t i = rows->count;
            buffer_clear(&rows->texts[i]);
            buffer_printf(&rows->texts[i], "%.*s & %.*s",
                          TEXT_ARGS(buffer_text(&sides[0].texts[a])),
                          TEXT_ARGS(buffer_text(&sides[1].texts[b])));
            rows->worlds[i] = combine(sides[0].worlds[a], sides[1].worlds[b], true);
            rows->times[i] = sides[1].times[b];
            rows->count += below(generator, 30) != 0;
        }
    }
}

static struct worlds worlds_with_at_least(const struct random_rows *rows, uint64_t least)
{
    struct worlds enough = {{0}};
    for (unsigned w = 0; w < 64 * WORDS; w++) {
        uint64_t sum = 0;
        for (size_t i = 0; i < rows->count; i++)
            sum += (rows->worlds[i].bits[w / 64] >> w % 64 & 1) * rows->times[i];
        enough.bits[w / 64] |= (uint64_t)(sum >= least) << w % 64;
    }
    return enough;
}

static bool try_random_count(struct generator *generator, unsigned depth)
{
    static struct random_rows rows;
    double weights[64 * WORDS];
    choose_weights(generator, weights);
    bool pairs = generator->weighted_percent == 100 && below(generator, 2);
    rows.count = 0;
    if (pairs)
        add_random_pairs(generator, &rows);
    for (unsigned more = pairs ? below(generator, 2) : 1 + below(generator, 6); more > 0; more--)
        add_random_row(generator, depth, &rows);
    struct subformula given[ROWS_MAX];
    for (size_t i = 0; i < rows.count; i++)
        given[i] =
            (struct subformula){buffer_text(&rows.texts[i]), sum_worlds(weights, rows.worlds[i])};
    uint64_t least = 1 + below(generator, (unsigned)rows.count + 2);
    struct chance got;
    if (!solver_at_least(solver, given, rows.times, rows.count, least, &got, &err)) {
        assert_contains(err.message, "--lineage=weighted");
        return false;
    }
    assert_close(generator, got, sum_worlds(weights, worlds_with_at_least(&rows, least)));
    return true;
}

/* With no poll too small to be fused and eliminated, and as usual. */
START_TEST(counts_equal_the_sum_over_worlds)
{
    struct generator generator = {.state = (uint64_t)_i << 32,
                                  .weighted_percent = kinds[_i / 2].weighted_percent};
    ck_assert(shrink_sizes(_i % 2 ? NULL : "LARGE_POLL=0", &err));
    unsigned answered = 0;
    for (unsigned round = 0; round < 1000; round++) {
        generator.variable_count = round % 2 ? VARIABLES_MAX : 2 + round % (VARIABLES_MAX - 1);
        answered += try_random_count(&generator, kinds[_i / 2].depth);
    }
    ck_assert_uint_ge(answered, kinds[_i / 2].least_answered);
}

void unit_add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, make_solver, free_solver);
    tcase_add_loop_test(tests, answers_without_needless_weights, 0, COUNT_OF(answers));
    tcase_add_loop_test(tests, refuses_to_guess, 0, COUNT_OF(refusals));
    tcase_add_loop_test(tests, equals_the_sum_over_worlds, 0, COUNT_OF(kinds));
    tcase_add_loop_test(tests, counts_without_needless_weights, 0, COUNT_OF(counts));
    tcase_add_loop_test(tests, counts_equal_the_sum_over_worlds, 0, 2 * COUNT_OF(kinds));
}
