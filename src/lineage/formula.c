/* A formula's table of variables, and what can be read off its terms.
 *
 * Most formulas have a handful of variables, which are found by comparing hashes in turn. A hash
 * table takes over when there are more. */
#include "lineage/formula.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { FEW_VARIABLES = 8 };

void formula_clear(struct formula *formula, size_t text_size)
{
    formula->term_count = 0;
    formula->variable_count = 0;
    formula->known_count = 0;
    formula->repeated_count = 0;
    formula->alternative_count = 0;
    formula->group_count = 0;
    formula->slot_count = 0;
    buffer_clear(&formula->names);
    formula->text_size = text_size;
}

void formula_free(struct formula *formula)
{
    free(formula->terms);
    free(formula->variables);
    free(formula->slots);
    free(formula->groups);
    free(formula->group_slots);
    buffer_free(&formula->names);
}

struct full_name {
    struct text name, tag;
    uint64_t hash;
};

static bool is_named(const struct lineage_variable *variable, const struct full_name *name)
{
    return variable->hash == name->hash && text_equal(variable->name, name->name) &&
           variable->tag.len == name->tag.len &&
           (!name->tag.len || text_equal(variable->tag, name->tag));
}

/* The slot that holds this name, or the empty one where it belongs. */
static uint32_t *find_slot(const struct formula *formula, const struct full_name *name)
{
    for (uint64_t at = name->hash;; at++) {
        uint32_t *slot = &formula->slots[at & (formula->slot_count - 1)];
        if (*slot == 0 || is_named(&formula->variables[*slot - 1], name))
            return slot;
    }
}

static bool grow_slots(struct formula *formula)
{
    size_t count = formula->slot_count ? 2 * formula->slot_count : (size_t)8 * FEW_VARIABLES;
    if (!ARRAY_RESERVE(formula->slots, formula->slot_capacity, count))
        return false;
    formula->slot_count = count;
    memset(formula->slots, 0, count * sizeof *formula->slots);
    for (uint32_t i = 0; i < formula->variable_count; i++) {
        const struct lineage_variable *variable = &formula->variables[i];
        *find_slot(formula, &(struct full_name){variable->name, variable->tag, variable->hash}) =
            i + 1;
    }
    return true;
}

/* A new name gets the next index, where the caller must then put it. */
static bool find_index(struct formula *formula, const struct full_name *name, uint32_t *index)
{
    uint32_t count = (uint32_t)formula->variable_count;
    if (count < SHRUNK(FEW_VARIABLES)) {
        uint32_t at = 0;
        while (at < count && !is_named(&formula->variables[at], name))
            at++;
        *index = at;
        return true;
    }
    if (2 * formula->variable_count >= formula->slot_count && !grow_slots(formula))
        return false;
    uint32_t *slot = find_slot(formula, name);
    if (*slot == 0)
        *slot = count + 1;
    *index = *slot - 1;
    return true;
}

bool formula_variable(struct formula *formula, struct text name, struct text tag, bool plain,
                      bool negated, uint32_t *index, struct error *err)
{
    uint64_t hash = variable_hash(name, tag);
    if (!find_index(formula, &(struct full_name){name, tag, hash}, index))
        return fail_memory(err);
    size_t count = formula->variable_count;
    if (*index < count) {
        formula->repeated_count += !formula->variables[*index].repeated;
        formula->variables[*index].repeated = true;
        return true;
    }
    if (!ARRAY_RESERVE(formula->variables, formula->variable_capacity, count + 1))
        return fail_memory(err);
    formula->variables[count] = (struct lineage_variable){
        .name = name, .tag = tag, .hash = hash, .plain = plain, .negated = negated};
    formula->variable_count++;
    formula->alternative_count += tag.len > 0;
    return true;
}

bool formula_weigh(struct formula *formula, uint32_t variable, struct chance chance,
                   struct error *err)
{
    struct lineage_variable *weighed = &formula->variables[variable];
    if (weighed->known)
        return chances_agree(weighed->chance, chance) ||
               fail_two_chances(show_variable(weighed).text, weighed->chance, chance, err);
    weighed->known = true;
    weighed->chance = chance;
    formula->known_count++;
    return true;
}

bool formula_is_literal(const struct formula *formula, uint32_t term, uint32_t *variable,
                        bool *negated)
{
    *negated = false;
    for (; formula->terms[term].shape == SHAPE_NOT; term = formula->terms[term].first)
        *negated = !*negated;
    *variable = formula->terms[term].first;
    return formula->terms[term].shape == SHAPE_VARIABLE;
}

uint64_t formula_hash(const struct formula *formula)
{
    uint64_t hash = formula->variables[0].hash;
    for (size_t i = 1; i < formula->term_count; i++) {
        struct term term = formula->terms[i];
        uint64_t token = term.shape == SHAPE_VARIABLE ? formula->variables[term.first].hash
                                                      : (uint64_t)term.first << 2 | term.shape;
        hash = hash_mix(3 * hash + token);
    }
    return hash;
}
