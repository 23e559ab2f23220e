/* All disjuncts are parsed into one formula, so that a weight in any of them serves all. If that
 * gives every variable a weight and few repeat, the formula is evaluated as it stands. Otherwise
 * reduce.c brings in the rows' own chances, and what remains is solved as a circuit. */
#include "probability/solver.h"

#include "lineage/alternatives.h"
#include "lineage/parse.h"
#include "probability/at_least.h"
#include "probability/inference.h"
#include "probability/reduce.h"

#include <stdlib.h>

struct solver {
    struct formula formula;
    struct circuit circuit;
    struct window_part *parts;
    size_t part_capacity;
};

struct solver *solver_new(double epsilon, struct error *err)
{
    struct solver *solver = allocate(sizeof *solver, err);
    if (!solver)
        return NULL;
    solver->circuit.epsilon = epsilon;
    return solver;
}

void solver_free(struct solver *solver)
{
    if (!solver)
        return;
    formula_free(&solver->formula);
    circuit_free(&solver->circuit);
    free(solver->parts);
    free(solver);
}

static bool parse_disjuncts(struct solver *solver, const struct subformula *disjuncts, size_t count,
                            struct error *err)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += disjuncts[i].formula.len;
    /* A term takes a byte of text or more, so the indices of terms fit. */
    if (size > INT32_MAX)
        return fail_system(err, "one window's lineage is over 2 GiB long; narrow the condition");
    if (!ARRAY_RESERVE(solver->parts, solver->part_capacity, count))
        return fail_memory(err);
    formula_clear(&solver->formula, size);
    for (size_t i = 0; i < count; i++) {
        bool weighted;
        if (!formula_parse(&solver->formula, disjuncts[i].formula, &weighted, err))
            return false;
        solver->parts[i] = (struct window_part){
            .term = formula_root(&solver->formula),
            .chance = disjuncts[i].chance,
            .exact = weighted,
        };
    }
    return true;
}

/* Takes weights from the disjuncts that are one bare variable, with this sign. */
static bool weigh_literals(struct solver *solver, size_t count, bool negated, struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        const struct window_part *part = &solver->parts[i];
        uint32_t variable;
        bool sign;
        if (!part->exact && formula_is_literal(&solver->formula, part->term, &variable, &sign) &&
            sign == negated &&
            !formula_weigh(&solver->formula, variable,
                           negated ? chance_not(part->chance) : part->chance, err))
            return false;
    }
    return true;
}

static bool add_disjunction(struct solver *solver, size_t begin, size_t end, struct error *err)
{
    uint32_t first = NO_TERM;
    for (size_t i = end; i-- > begin;) {
        solver->formula.terms[solver->parts[i].term].next = first;
        first = solver->parts[i].term;
    }
    return formula_add(&solver->formula, SHAPE_OR, first, err);
}

/* Makes the whole window the formula's root. */
static bool connect_terms(struct solver *solver, const struct combination *combination,
                          struct error *err)
{
    struct formula *formula = &solver->formula;
    if (combination->connective == CONNECT_OR)
        return add_disjunction(solver, 0, combination->count, err);
    if (!add_disjunction(solver, 0, combination->first_count, err))
        return false;
    uint32_t a = formula_root(formula);
    if (!add_disjunction(solver, combination->first_count, combination->count, err) ||
        (combination->connective == CONNECT_AND_NOT &&
         !formula_add(formula, SHAPE_NOT, formula_root(formula), err)))
        return false;
    formula->terms[a].next = formula_root(formula);
    return formula_add(formula, SHAPE_AND, a, err);
}

static bool fail_to_agree(struct text formula, struct chance a, struct chance b, struct error *err)
{
    return fail(err,
                "the lineage '%s' " TWO_PROBABILITIES
                "; if p was rounded, run the earlier step with --lineage=weighted",
                show(formula).text, a.p, b.p);
}

/* Without weights, two rows' p for one formula are the only sign of one name for two events. */
static bool parts_agree(struct solver *solver, const struct subformula *disjuncts, size_t count,
                        struct error *err)
{
    const struct window_part *parts = solver->parts;
    for (uint32_t i = 0; i < count; i++) {
        struct circuit_node *node = node_at(&solver->circuit, parts[i].wire);
        if (node->weighted)
            continue;
        /* Between walks the note is free, and a stale one cannot pass this test. */
        if (node->note >= i || parts[node->note].wire >> 1 != parts[i].wire >> 1)
            node->note = i;
        const struct window_part *first = &parts[node->note];
        struct chance told =
            first->wire == parts[i].wire ? first->chance : chance_not(first->chance);
        if (!chances_agree(told, parts[i].chance))
            return fail_to_agree(disjuncts[i].formula, told, parts[i].chance, err);
    }
    return true;
}

static bool import_parts(struct solver *solver, const struct subformula *disjuncts, size_t count,
                         struct error *err)
{
    struct circuit *circuit = &solver->circuit;
    if (!circuit_start(circuit, &solver->formula))
        return fail_memory(err);
    for (size_t i = 0; i < count; i++)
        solver->parts[i].wire = circuit_import(circuit, &solver->formula, solver->parts[i].term);
    return circuit->failed ? fail_memory(err) : parts_agree(solver, disjuncts, count, err);
}

static bool fail_for_weight(const struct solver *solver, uint32_t variable, struct error *err)
{
    return fail(err,
                "rows of one window share variables, so its p needs the probability of '%s', "
                "which their lineage lacks; run the earlier step with --lineage=weighted",
                show_variable(&solver->formula.variables[variable]).text);
}

static bool solve_as_circuit(struct solver *solver, const struct subformula *disjuncts,
                             const struct combination *combination, struct chance *out,
                             struct error *err)
{
    struct circuit *circuit = &solver->circuit;
    if (!import_parts(solver, disjuncts, combination->count, err))
        return false;
    uint32_t missing = 0;
    wire root = reduce_combination(combination, &missing);
    if (circuit->failed)
        return fail_memory(err);
    if (!node_at(circuit, root)->weighted)
        return fail_for_weight(solver, missing, err);
    return probability_of_wire(&solver->formula, circuit, root, out, err);
}

/* A variable's own p comes before one that was rounded as 1 - p. */
static bool read_parts(struct solver *solver, const struct subformula *disjuncts, size_t count,
                       struct error *err)
{
    return parse_disjuncts(solver, disjuncts, count, err) &&
           weigh_literals(solver, count, false, err) && weigh_literals(solver, count, true, err) &&
           formula_find_groups(&solver->formula, err);
}

bool solver_chance(struct solver *solver, enum connective connective,
                   const struct subformula *disjuncts, size_t first_count, size_t count,
                   struct chance *out, struct error *err)
{
    if (!read_parts(solver, disjuncts, count, err))
        return false;
    struct combination combination = {&solver->circuit, connective, solver->parts, first_count,
                                      count};
    if (!probability_is_easy(&solver->formula))
        return solve_as_circuit(solver, disjuncts, &combination, out, err);
    if (!connect_terms(solver, &combination, err))
        return false;
    *out = probability_of_easy(&solver->formula);
    return true;
}

/* What is certain or impossible under some weights between 0 and 1 is so under all. */
static bool settle_without_weights(struct solver *solver, const struct poll *poll,
                                   struct chance *out)
{
    struct circuit *circuit = &solver->circuit;
    for (struct circuit_node *node = circuit->nodes; node < circuit->nodes + circuit->node_count;
         node++) {
        if (!node->count && !node->weighted) {
            node->chance = (struct chance){0.5, 0.5};
            node->solved = true;
        }
    }
    return at_least_chance(circuit, poll, out) && (out->p == 0 || out->q == 0);
}

static bool solve_poll(struct solver *solver, size_t count, struct poll *poll, struct chance *out,
                       struct error *err)
{
    struct circuit *circuit = &solver->circuit;
    struct combination combination = {circuit, CONNECT_OR, solver->parts, count, count};
    uint32_t missing = 0;
    bool weighted = reduce_poll(&combination, poll, &missing);
    if (circuit->failed)
        return fail_memory(err);
    *out = CHANCE_IMPOSSIBLE;
    if (poll_top(poll) < poll->least)
        return true;
    if (weighted)
        return probability_of_poll(&solver->formula, circuit, poll, out, err);
    return settle_without_weights(solver, poll, out) ||
           (circuit->failed ? fail_memory(err) : fail_for_weight(solver, missing, err));
}

bool solver_at_least(struct solver *solver, const struct subformula *rows, const uint64_t *times,
                     size_t count, uint64_t least, struct chance *out, struct error *err)
{
    size_t enough = 0; /* rows that need no other */
    for (size_t i = 0; i < count; i++)
        enough += times[i] >= least;
    if (least == 0 || count == 0) {
        *out = least == 0 ? CHANCE_CERTAIN : CHANCE_IMPOSSIBLE;
        return true;
    }
    /* The logic of a single formula does without more weights. */
    if (enough == count)
        return solver_chance(solver, CONNECT_OR, rows, count, count, out, err);
    if (count == 2 && enough == 0 && times[0] + times[1] >= least)
        return solver_chance(solver, CONNECT_AND, rows, 1, count, out, err);

    if (least > INT32_MAX)
        return fail_usage(err, "no more than %d rows can be asked for", INT32_MAX);
    if (!read_parts(solver, rows, count, err) || !import_parts(solver, rows, count, err))
        return false;
    for (size_t i = 0; i < count; i++)
        solver->parts[i].times = times[i];
    struct poll poll = poll_new(&solver->circuit, count, (uint32_t)least);
    bool solved = poll.votes ? solve_poll(solver, count, &poll, out, err) : fail_memory(err);
    free(poll.votes);
    return solved;
}

bool solver_knows_complement(const struct solver *solver, struct chance result)
{
    return result.q == 0 || result.q >= LEAST_REMAINDER || formula_is_weighted(&solver->formula);
}

bool subformulas_agree(struct subformula a, struct subformula b, struct error *err)
{
    bool close = chances_agree(a.chance, b.chance);
    if (close && text_equal(a.formula, b.formula))
        return true;
    struct formula formula = {0};
    bool weighted;
    formula_clear(&formula, a.formula.len + b.formula.len);
    /* Weights count for more than a row's p, which may have been rounded. */
    bool agree = formula_parse(&formula, a.formula, &weighted, err) &&
                 formula_parse(&formula, b.formula, &weighted, err) &&
                 (close || formula_is_weighted(&formula) ||
                  fail_to_agree(a.formula, a.chance, b.chance, err));
    formula_free(&formula);
    return agree;
}
