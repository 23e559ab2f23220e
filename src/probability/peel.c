#include "probability/peel.h"

#include "lineage/alternatives.h"
#include "lineage/parse.h"
#include "lineage/print.h"
#include "probability/inference.h"

#include <stdlib.h>

/* As bits, the parts in which a variable or a group occurs. */
enum { OWN_PART = 1, SHARED_PART = 2 };

static bool shares(const struct formula *formula, uint32_t index, sharing_test *is_shared,
                   const void *context)
{
    struct term term = formula->terms[index];
    if (term.shape == SHAPE_VARIABLE)
        return variable_is_open(&formula->variables[term.first]) &&
               is_shared(context, source_hash(&formula->variables[term.first]));
    for (uint32_t at = term.first; at != NO_TERM; at = formula->terms[at].next)
        if (shares(formula, at, is_shared, context))
            return true;
    return false;
}

/* Puts a term's open variables in a part, and lists those of the shared one. False if the other
 * part has one of them. */
static bool assign_variables(struct peeled *peeled, uint32_t index, uint8_t part)
{
    const struct formula *formula = &peeled->formula;
    struct term term = formula->terms[index];
    if (term.shape != SHAPE_VARIABLE) {
        for (uint32_t at = term.first; at != NO_TERM; at = formula->terms[at].next)
            if (!assign_variables(peeled, at, part))
                return false;
        return true;
    }
    const struct lineage_variable *variable = &formula->variables[term.first];
    if (!variable_is_open(variable))
        return true;
    uint8_t *parts =
        &peeled->parts[is_alternative(variable) ? formula->groups[variable->group].first
                                                : term.first];
    uint64_t source = source_hash(variable);
    if (*parts == 0 && part == SHARED_PART)
        buffer_append(&peeled->sources, (struct text){(const char *)&source, sizeof source});
    *parts |= part;
    return *parts == part;
}

/* Prints the root's shared operands, and links the others into a list. False unless the two parts
 * are independent and not empty. */
static bool part_operands(struct peeled *peeled, sharing_test *is_shared, const void *context,
                          uint32_t *own)
{
    struct formula *formula = &peeled->formula;
    *own = NO_TERM;
    for (uint32_t at = formula->terms[formula_root(formula)].first, next; at != NO_TERM;
         at = next) {
        bool shared = shares(formula, at, is_shared, context);
        if (!assign_variables(peeled, at, shared ? SHARED_PART : OWN_PART))
            return false;
        next = formula->terms[at].next;
        if (shared) {
            formula_print_conjunct(formula, at, &peeled->shared);
        } else {
            formula->terms[at].next = *own;
            *own = at;
        }
    }
    return *own != NO_TERM && peeled->shared.len > 0;
}

static bool read_text(struct formula *formula, struct text text, struct error *err)
{
    formula_clear(formula, text.len);
    return formula_parse(formula, text, &(bool){false}, err) && formula_find_groups(formula, err);
}

/* Past the budget it only clears *solved. */
static bool solve_root(struct peeled *peeled, struct chance *out, bool *solved, struct error *err)
{
    struct error ignored;
    *solved = probability_of_formula(&peeled->formula, &peeled->circuit, out, &ignored);
    return !peeled->circuit.failed || fail_memory(err);
}

bool peel_formula(struct peeled *peeled, struct text text, sharing_test *is_shared,
                  const void *context, bool *done, struct error *err)
{
    struct formula *formula = &peeled->formula;
    *done = false;
    if (!read_text(formula, text, err))
        return false;
    if (formula->terms[formula_root(formula)].shape != SHAPE_AND || !formula_is_weighted(formula))
        return true;
    if (!ARRAY_RESERVE(peeled->parts, peeled->part_capacity, formula->variable_count))
        return fail_memory(err);
    memset(peeled->parts, 0, formula->variable_count);
    buffer_clear(&peeled->shared);
    buffer_clear(&peeled->sources);
    uint32_t own;
    *done = part_operands(peeled, is_shared, context, &own);
    if (peeled->shared.failed || peeled->sources.failed)
        return fail_memory(err);
    return !*done || (formula_add(formula, SHAPE_AND, own, err) &&
                      solve_root(peeled, &peeled->own_chance, done, err));
}

/* The part is read anew, so that its chance has the same bits whichever row it is taken from. */
bool peel_solve_shared(struct peeled *peeled, bool *done, struct error *err)
{
    struct text shared = buffer_text(&peeled->shared);
    shared.len -= strlen(" & ");
    return read_text(&peeled->formula, shared, err) &&
           solve_root(peeled, &peeled->shared_chance, done, err);
}

void peeled_free(struct peeled *peeled)
{
    buffer_free(&peeled->shared);
    buffer_free(&peeled->sources);
    formula_free(&peeled->formula);
    circuit_free(&peeled->circuit);
    free(peeled->parts);
}
