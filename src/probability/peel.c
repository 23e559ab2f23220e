#include "probability/peel.h"

#include "lineage/alternatives.h"
#include "lineage/parse.h"
#include "lineage/print.h"
#include "probability/inference.h"

/* Adds a term's sources to the list, and returns whether any is shared. */
static bool list_sources(struct peeled *peeled, uint32_t index, sharing_test *is_shared,
                         const void *context)
{
    const struct formula *formula = &peeled->formula;
    struct term term = formula->terms[index];
    if (term.shape == SHAPE_VARIABLE) {
        if (!variable_is_open(&formula->variables[term.first]))
            return false;
        uint64_t source = source_hash(&formula->variables[term.first]);
        buffer_append(&peeled->sources, (struct text){(const char *)&source, sizeof source});
        return is_shared(context, source);
    }
    bool shared = false;
    for (uint32_t at = term.first; at != NO_TERM; at = formula->terms[at].next)
        shared |= list_sources(peeled, at, is_shared, context);
    return shared;
}

bool peel_formula(struct peeled *peeled, struct text text, sharing_test *is_shared,
                  const void *context, bool *done, struct error *err)
{
    struct formula *formula = &peeled->formula;
    *done = false;
    formula_clear(formula, text.len);
    if (!formula_parse(formula, text, &(bool){false}, err) || !formula_find_groups(formula, err))
        return false;
    struct term root = formula->terms[formula_root(formula)];
    if (root.shape != SHAPE_AND || !formula_is_weighted(formula) || formula->repeated_count > 0 ||
        formula_has_rivals(formula))
        return true;
    buffer_clear(&peeled->shared);
    buffer_clear(&peeled->sources);
    peeled->shared_chance = peeled->own_chance = CHANCE_CERTAIN;
    for (uint32_t at = root.first; at != NO_TERM; at = formula->terms[at].next) {
        struct chance *chance = &peeled->own_chance;
        size_t listed = peeled->sources.len;
        if (list_sources(peeled, at, is_shared, context)) {
            chance = &peeled->shared_chance;
            formula_print_conjunct(formula, at, &peeled->shared);
        } else {
            buffer_truncate(&peeled->sources, listed);
            *done = true;
        }
        *chance = chance_and(*chance, probability_read_once(formula, at));
    }
    *done &= peeled->shared.len > 0;
    return (!peeled->shared.failed && !peeled->sources.failed) || fail_memory(err);
}

void peeled_free(struct peeled *peeled)
{
    buffer_free(&peeled->shared);
    buffer_free(&peeled->sources);
    formula_free(&peeled->formula);
}
