/* Each line of the input is a lineage cell. Every cell that can be read must survive printing and
 * reading back. If the cells have few variables, they are also the disjuncts of windows, whose
 * probabilities must equal the sums over all possible worlds. A variable with no weight in any cell
 * gets a secret one, which the solver may ask for but never guess wrongly. No world has two
 * alternatives of one name. */
#include "base/shrink.h"
#include "lineage/parse.h"
#include "probability/lineage_reader.h"
#include "probability/solver.h"

#include <stdlib.h>

enum { CELLS_MAX = 6, VARIABLES_MAX = 8, WORLDS = 1 << VARIABLES_MAX, INPUT_MAX = 2048 };

#define require(condition) ((condition) ? (void)0 : abort())

struct truth {
    bool in[WORLDS];
};

struct cells {
    struct buffer texts[CELLS_MAX];
    uint32_t roots[CELLS_MAX];
    size_t count;
    struct formula formula; /* of them all */
    struct chance weights[VARIABLES_MAX];
    double worlds[WORLDS]; /* their probabilities */
};

static bool near(double a, double b)
{
    return (a == 0) == (b == 0) && a - b <= 1e-9 * b + 1e-290 && b - a <= 1e-9 * b + 1e-290;
}

static bool read_cell(struct lineage_reader *reader, struct text cell, struct lineage *out)
{
    static const char quarter[4 + PADDING] = "0.25";
    struct row_chance row = {{0.25, 0.75}, {quarter, 4}, '.'};
    struct error err;
    if (lineage_read(reader, cell, &row, out, &err))
        return true;
    require(strstr(err.message, "--id=none") || strstr(err.message, "two probabilities") ||
            strstr(err.message, "--approx") || strstr(err.message, "more than 1"));
    return false;
}

static bool check_round_trip(struct text cell, enum notation notation)
{
    struct error err;
    struct lineage_reader *first = lineage_reader_new(notation, 0, &err);
    struct lineage_reader *second = lineage_reader_new(notation, 0, &err);
    struct lineage read;
    struct lineage again;
    require(first && second);
    bool readable = read_cell(first, cell, &read);
    if (readable) {
        require(read.chance.p >= 0 && read.chance.p <= 1 && near(read.chance.p + read.chance.q, 1));
        require(read_cell(second, read.shown, &again));
        require(text_equal(read.shown, again.shown) && lineage_same(read.shown, again.shown));
        require(read.hash == again.hash && read.shape == again.shape);
        require(read.variable_count == again.variable_count);
        for (size_t i = 0; i < read.variable_count; i++)
            require(text_equal(read.variables[i].name, again.variables[i].name) &&
                    read.variables[i].hash == again.variables[i].hash);
        if (notation == NOTATION_WEIGHTED)
            require(near(read.chance.p, again.chance.p) && near(read.chance.q, again.chance.q));
    }
    lineage_reader_free(first);
    lineage_reader_free(second);
    return readable;
}

static bool holds(const struct formula *formula, uint32_t index, unsigned world)
{
    struct term term = formula->terms[index];
    if (term.shape == SHAPE_VARIABLE)
        return world >> term.first & 1;
    if (term.shape == SHAPE_NOT)
        return !holds(formula, term.first, world);
    for (uint32_t at = term.first; at != NO_TERM; at = formula->terms[at].next)
        if (holds(formula, at, world) == (term.shape == SHAPE_OR))
            return term.shape == SHAPE_OR;
    return term.shape == SHAPE_AND;
}

static struct chance sum_worlds(const struct cells *cells, const struct truth *truth)
{
    struct chance sum = {0, 0};
    for (unsigned world = 0; world < 1U << cells->formula.variable_count; world++)
        *(truth->in[world] ? &sum.p : &sum.q) += cells->worlds[world];
    return sum;
}

static struct chance window_chance(const struct cells *cells, const struct truth *disjuncts,
                                   enum connective connective, size_t first_count)
{
    struct truth window = {0};
    for (unsigned world = 0; world < 1U << cells->formula.variable_count; world++) {
        bool sides[2] = {false, false};
        for (size_t i = 0; i < cells->count; i++)
            sides[i >= first_count] |= disjuncts[i].in[world];
        window.in[world] = connective == CONNECT_OR
                               ? sides[0] || sides[1]
                               : sides[0] && sides[1] == (connective == CONNECT_AND);
    }
    return sum_worlds(cells, &window);
}

static void check_count(const struct cells *cells, const struct truth *truths,
                        const struct subformula *rows, struct solver *solver)
{
    static const uint64_t once[CELLS_MAX] = {1, 1, 1, 1, 1, 1};
    struct truth enough = {0};
    for (unsigned world = 0; world < 1U << cells->formula.variable_count; world++) {
        unsigned count = 0;
        for (size_t i = 0; i < cells->count; i++)
            count += truths[i].in[world];
        enough.in[world] = count >= 2;
    }
    struct error err;
    struct chance got;
    if (solver_at_least(solver, rows, once, cells->count, 2, &got, &err))
        require(near(got.p, sum_worlds(cells, &enough).p));
    else
        require(!formula_is_weighted(&cells->formula) && strstr(err.message, "--lineage=weighted"));
}

static void check_windows(const struct cells *cells)
{
    struct truth truths[CELLS_MAX] = {0};
    struct subformula disjuncts[CELLS_MAX];
    for (size_t i = 0; i < cells->count; i++) {
        for (unsigned world = 0; world < 1U << cells->formula.variable_count; world++)
            truths[i].in[world] = holds(&cells->formula, cells->roots[i], world);
        disjuncts[i] =
            (struct subformula){buffer_text(&cells->texts[i]), sum_worlds(cells, &truths[i])};
    }
    struct error err;
    struct solver *solver = solver_new(0, &err);
    require(solver);
    for (enum connective connective = CONNECT_AND; connective <= CONNECT_OR; connective++) {
        for (size_t first_count = 1; first_count <= cells->count; first_count++) {
            struct chance got;
            if (solver_chance(solver, connective, disjuncts, first_count, cells->count, &got, &err))
                require(near(got.p, window_chance(cells, truths, connective, first_count).p));
            else
                require(!formula_is_weighted(&cells->formula) &&
                        strstr(err.message, "--lineage=weighted"));
        }
    }
    check_count(cells, truths, disjuncts, solver);
    solver_free(solver);
}

/* The alternatives with the name of this one, as bits; or just this variable. */
static unsigned group_of(const struct formula *formula, size_t variable)
{
    const struct lineage_variable *own = &formula->variables[variable];
    unsigned group = 1U << variable;
    for (size_t i = 0; own->tag.len && i < formula->variable_count; i++)
        if (formula->variables[i].tag.len && text_equal(formula->variables[i].name, own->name))
            group |= 1U << i;
    return group;
}

/* Multiplies the worlds by a group's share in them. False if some of its weights add up to nearly
 * 1, or to more: what comes of that depends on which of them meet. */
static bool weigh_group(struct cells *cells, unsigned group, bool alternatives)
{
    struct chance first = cells->weights[__builtin_ctz(group)];
    double sum = 0;
    for (unsigned rest = group; rest; rest &= rest - 1) {
        double p = cells->weights[__builtin_ctz(rest)].p;
        if (alternatives && p > 0 && p < 1e-4)
            return false;
        sum += p;
    }
    if (alternatives && sum > 1 - 1e-4 && (sum != 1 || (first.p == 1 && first.q > 0)))
        return false;
    for (unsigned world = 0; world < WORLDS; world++) {
        unsigned held = world & group;
        double share = alternatives ? 1 - sum : first.q;
        if (held)
            share = held & (held - 1) ? 0 : cells->weights[__builtin_ctz(held)].p;
        cells->worlds[world] = chance_times(cells->worlds[world], share);
    }
    return true;
}

static bool weigh_worlds(struct cells *cells)
{
    for (unsigned world = 0; world < WORLDS; world++)
        cells->worlds[world] = 1;
    for (size_t i = 0; i < cells->formula.variable_count; i++) {
        unsigned group = group_of(&cells->formula, i);
        if ((size_t)__builtin_ctz(group) == i &&
            !weigh_group(cells, group, cells->formula.variables[i].tag.len))
            return false;
    }
    return true;
}

/* False if the cells disagree on a weight or have too many variables. */
static bool parse_together(struct cells *cells, size_t size)
{
    struct formula *formula = &cells->formula;
    struct error err;
    bool weighted;
    formula_clear(formula, size);
    for (size_t i = 0; i < cells->count; i++) {
        if (!formula_parse(formula, buffer_text(&cells->texts[i]), &weighted, &err))
            return false;
        cells->roots[i] = formula_root(formula);
    }
    if (formula->variable_count > VARIABLES_MAX)
        return false;
    for (size_t i = 0; i < formula->variable_count; i++) {
        double secret =
            (double)(formula->variables[i].hash % (formula->variables[i].tag.len ? 7 : 17)) / 16;
        cells->weights[i] = formula->variables[i].known ? formula->variables[i].chance
                                                        : (struct chance){secret, 1 - secret};
    }
    return weigh_worlds(cells);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size > INPUT_MAX)
        return 0;
    struct cells cells = {0};
    for (size_t at = 0; at < size && cells.count < CELLS_MAX;) {
        const uint8_t *newline = memchr(data + at, '\n', size - at);
        size_t len = newline ? (size_t)(newline - data) - at : size - at;
        struct buffer *text = &cells.texts[cells.count];
        text->len = 0;
        buffer_append(text, (struct text){(const char *)data + at, len});
        at += len + 1;
        bool readable = check_round_trip(buffer_text(text), NOTATION_ASCII);
        require(check_round_trip(buffer_text(text), NOTATION_UNICODE) == readable);
        require(check_round_trip(buffer_text(text), NOTATION_WEIGHTED) == readable);
        cells.count += readable;
    }
    if (parse_together(&cells, size)) {
        struct size_caps usual = size_caps;
        check_windows(&cells);
        size_caps.EASY_REPEATS = size_caps.LARGE_PRODUCT = size_caps.LARGE_GATE =
            size_caps.LARGE_POLL = 0;
        check_windows(&cells);
        size_caps = usual;
    }
    formula_free(&cells.formula);
    for (size_t i = 0; i < CELLS_MAX; i++)
        buffer_free(&cells.texts[i]);
    return 0;
}
