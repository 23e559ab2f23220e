/* Where no variable repeats, all operands are independent and one pass over the terms gives the
 * answer. Where a few repeat, one such pass for each of their assignments does. Anything else
 * becomes a circuit, for decompose.c and, past its budget, for sample.c. */
#include "probability/inference.h"

#include "base/shrink.h"
#include "probability/at_least.h"
#include "probability/decompose.h"
#include "probability/sample.h"

enum { EASY_REPEATS = 6, EASY_WORK = 768 };

static struct chance read_once(const struct formula *formula, uint32_t index)
{
    const struct term *terms = formula->terms;
    enum shape shape = terms[index].shape;
    uint32_t at = terms[index].first;
    if (shape == SHAPE_VARIABLE)
        return formula->variables[at].chance;
    if (shape == SHAPE_NOT)
        return chance_not(read_once(formula, at));
    struct chance total = shape == SHAPE_AND ? CHANCE_CERTAIN : CHANCE_IMPOSSIBLE;
    for (; at != NO_TERM; at = terms[at].next) {
        struct chance part = terms[at].shape == SHAPE_VARIABLE
                                 ? formula->variables[terms[at].first].chance
                                 : read_once(formula, at);
        total = shape == SHAPE_AND ? chance_and(total, part) : chance_or(total, part);
    }
    return total;
}

/* Expands on the repeated variables from this one on, and leaves them as they were. */
static struct chance expand_repeats(struct formula *formula, size_t variable)
{
    while (variable < formula->variable_count && !formula->variables[variable].repeated)
        variable++;
    if (variable == formula->variable_count)
        return read_once(formula, formula_root(formula));
    struct chance *chance = &formula->variables[variable].chance;
    struct chance own = *chance;
    *chance = CHANCE_CERTAIN;
    struct chance if_true = expand_repeats(formula, variable + 1);
    *chance = CHANCE_IMPOSSIBLE;
    struct chance if_false = expand_repeats(formula, variable + 1);
    *chance = own;
    return chance_by_cases(own, if_true, if_false);
}

bool probability_is_easy(const struct formula *formula)
{
    size_t repeats = formula->repeated_count;
    return formula_is_weighted(formula) && !formula_has_rivals(formula) &&
           repeats <= SHRUNK(EASY_REPEATS) &&
           (repeats <= 2 || formula->term_count << repeats <= EASY_WORK);
}

struct chance probability_of_easy(struct formula *formula)
{
    return chance_tidy(expand_repeats(formula, 0));
}

/* For a poll that no exact way has solved. */
static bool estimate(const struct formula *formula, struct circuit *circuit,
                     const struct poll *poll, struct chance *out, struct error *err)
{
    if (circuit->failed)
        return fail_memory(err);
    if (circuit->epsilon > 0)
        return sample_chance(circuit, poll, formula_hash(formula), out, err);
    return fail_system(err,
                       "the exact probability of a lineage of %zu variables, '%s' among them, is "
                       "past the work budget; use --approx=EPS, such as --approx=0.01, for a p "
                       "within EPS of it",
                       formula->variable_count, show_variable(formula->variables).text);
}

bool probability_of_wire(const struct formula *formula, struct circuit *circuit, wire root,
                         struct chance *out, struct error *err)
{
    if (!decompose_chance(circuit, root, out))
        return estimate(formula, circuit, &(struct poll){&(struct vote){root, 1}, 1, 1}, out, err);
    *out = chance_tidy(*out);
    return true;
}

bool probability_of_poll(const struct formula *formula, struct circuit *circuit,
                         const struct poll *poll, struct chance *out, struct error *err)
{
    return at_least_chance(circuit, poll, out) || estimate(formula, circuit, poll, out, err);
}

/* A variable's value in 64 worlds. World 0 makes every first occurrence true and world 1 makes it
 * false, which settles any formula that negates each variable always or never. The other worlds are
 * arbitrary. An alternative with rivals has a world to itself, as far as they go. */
static uint64_t worlds_of_variable(const struct formula *formula,
                                   const struct lineage_variable *variable)
{
    if (is_alternative(variable) && formula->groups[variable->group].count > 1)
        return variable->rank < 63 ? (uint64_t)1 << (variable->rank + (variable->rank > 0)) : 0;
    return variable->hash << 2 | (variable->negated ? 2 : 1);
}

static uint64_t try_worlds(const struct formula *formula, uint32_t index)
{
    enum shape shape = formula->terms[index].shape;
    uint32_t at = formula->terms[index].first;
    if (shape == SHAPE_VARIABLE)
        return worlds_of_variable(formula, &formula->variables[at]);
    if (shape == SHAPE_NOT)
        return ~try_worlds(formula, at);
    uint64_t negation = shape == SHAPE_OR ? UINT64_MAX : 0;
    uint64_t all = UINT64_MAX;
    for (; at != NO_TERM; at = formula->terms[at].next)
        all &= try_worlds(formula, at) ^ negation;
    return all ^ negation;
}

bool probability_of_formula(struct formula *formula, struct circuit *circuit, struct chance *out,
                            struct error *err)
{
    if (probability_is_easy(formula)) {
        *out = probability_of_easy(formula);
        return true;
    }
    bool weighted = formula_is_weighted(formula);
    if (!weighted && formula->repeated_count == 0 && !formula_has_rivals(formula))
        return true;
    uint64_t worlds = weighted ? 0 : try_worlds(formula, formula_root(formula));
    if (worlds != 0 && worlds != UINT64_MAX)
        return true;
    if (!circuit_start(circuit, formula))
        return fail_memory(err);
    wire root = circuit_import(circuit, formula, formula_root(formula));
    if (weighted)
        return probability_of_wire(formula, circuit, root, out, err);
    decompose_allow_proofs(circuit);
    if (decompose_refutes(circuit, worlds ? wire_not(root) : root))
        *out = worlds ? CHANCE_CERTAIN : CHANCE_IMPOSSIBLE;
    return !circuit->failed || fail_memory(err);
}
