#include "lineage/alternatives.h"

/* The variable's group, which is added if it is new. A slot holds 1 + a group's index. */
static uint32_t find_group(struct formula *formula, size_t slot_count, uint32_t variable)
{
    struct text name = formula->variables[variable].name;
    for (uint64_t at = group_hash(name);; at++) {
        uint32_t *slot = &formula->group_slots[at & (slot_count - 1)];
        if (*slot == 0) {
            formula->groups[formula->group_count++] = (struct formula_group){.first = variable};
            *slot = (uint32_t)formula->group_count;
        }
        if (text_equal(formula->variables[formula->groups[*slot - 1].first].name, name))
            return *slot - 1;
    }
}

static bool check_sum(struct formula *formula, const struct formula_group *group, struct error *err)
{
    struct lineage_variable *first = &formula->variables[group->first];
    if (group->count == 1 && mass_is_complete(group->sum))
        first->chance = CHANCE_CERTAIN;
    return group->sum <= MASS_MAX ||
           fail(err,
                "the alternatives of the group '%s', '%s' among them, have probabilities that add "
                "up to %.12g, which is more than 1; if these are different groups, give their "
                "relations different names with --name",
                show(first->name).text, show_variable(first).text, mass_value(group->sum));
}

bool formula_find_groups(struct formula *formula, struct error *err)
{
    formula->group_count = 0;
    if (formula->alternative_count == 0)
        return true;
    size_t slot_count = 2;
    while (slot_count < 2 * formula->alternative_count)
        slot_count *= 2;
    if (!ARRAY_RESERVE(formula->group_slots, formula->group_slot_capacity, slot_count) ||
        !ARRAY_RESERVE(formula->groups, formula->group_capacity, formula->alternative_count))
        return fail_memory(err);
    memset(formula->group_slots, 0, slot_count * sizeof *formula->group_slots);
    for (uint32_t i = 0; i < formula->variable_count; i++) {
        struct lineage_variable *variable = &formula->variables[i];
        if (!is_alternative(variable))
            continue;
        variable->group = find_group(formula, slot_count, i);
        struct formula_group *group = &formula->groups[variable->group];
        variable->rank = group->count++;
        group->sum += variable->known ? mass_of(variable->chance) : 0;
    }
    for (size_t i = 0; i < formula->group_count; i++)
        if (!check_sum(formula, &formula->groups[i], err))
            return false;
    return true;
}
