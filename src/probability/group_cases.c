/* Rewriting the whole formula for each of k values would cost k times its size. So the values are
 * halved: where one of the first half is true, all of the second are false, and what is left of
 * g#1 & a1 | g#2 & a2 | ... is half as large. All values together then cost log k times the size.
 */
#include "probability/group_cases.h"

#include <stdlib.h>

enum { ALTERNATIVES_A_STEP = 16 };

static wire met_from(const struct circuit *circuit, uint32_t at)
{
    while (at && circuit->nodes[at].visit != circuit->stamp)
        at = circuit->nodes[at].chain;
    return at << 1;
}

wire first_met(const struct circuit *circuit, const struct circuit_group *group)
{
    return met_from(circuit, group->first);
}

wire next_met(const struct circuit *circuit, wire alternative)
{
    return met_from(circuit, node_at(circuit, alternative)->chain);
}

struct chance chance_of_met(struct circuit *circuit, const struct circuit_group *group)
{
    struct chance chance = {0, group->none};
    for (uint32_t at = group->first; at; at = circuit->nodes[at].chain) {
        const struct circuit_node *node = &circuit->nodes[at];
        *(node->visit == circuit->stamp ? &chance.p : &chance.q) += node->chance.p;
    }
    circuit->steps += group->count / ALTERNATIVES_A_STEP;
    return chance;
}

bool chance_within_group(struct circuit *circuit, wire gate, struct chance *out)
{
    const struct circuit_group *group = group_at(circuit, input_of(circuit, gate, 0));
    wire chosen = WIRE_TRUE;
    for (uint32_t i = 0; i < node_at(circuit, gate)->count; i++) {
        wire input = input_of(circuit, gate, i);
        if (!group || group_at(circuit, input) != group)
            return false;
        if (!wire_negates(input))
            chosen = chosen == WIRE_TRUE ? input : WIRE_FALSE;
    }
    *out = chosen == WIRE_TRUE ? chance_not(chance_of_met(circuit, group))
                               : wire_chance(circuit, chosen);
    return true;
}

wire circuit_choose(struct circuit *circuit, wire formula, const struct circuit_group *group,
                    wire chosen)
{
    uint32_t rewriting = circuit_new_rewriting(circuit);
    for (uint32_t at = group->first; at; at = circuit->nodes[at].chain)
        circuit_replace(circuit, at << 1, at << 1 == chosen ? WIRE_TRUE : WIRE_FALSE, rewriting);
    circuit->steps += group->count;
    return circuit_rewrite(circuit, formula, rewriting);
}

/* An AND needs the group if one of its inputs does, and an OR if all do. */
static bool needs_group(const struct circuit *circuit, wire formula,
                        const struct circuit_group *group)
{
    uint32_t count = node_at(circuit, formula)->count;
    if (count == 0)
        return !wire_negates(formula) && group_at(circuit, formula) == group;
    bool is_or = wire_negates(formula);
    for (uint32_t i = 0; i < count; i++)
        if (needs_group(circuit, input_of(circuit, formula, i) ^ is_or, group) != is_or)
            return !is_or;
    return is_or;
}

bool claim_alternatives(struct circuit *circuit, wire formula, const struct circuit_group *group,
                        uint32_t stamp, uint32_t owner)
{
    struct circuit_node *node = node_at(circuit, formula);
    if (node->count == 0) {
        bool is_free = node->visit != stamp || node->note == owner;
        node->visit = stamp;
        node->note = owner;
        return is_free && needs_group(circuit, formula, group);
    }
    for (uint32_t i = 0; i < node->count; i++) {
        wire input = input_of(circuit, formula, i);
        if (!wire_negates(formula) && needs_group(circuit, input, group))
            return claim_alternatives(circuit, input, group, stamp, owner);
        if (wire_negates(formula) &&
            !claim_alternatives(circuit, wire_not(input), group, stamp, owner))
            return false;
    }
    return wire_negates(formula);
}

struct group_value {
    wire alternative; /* WIRE_FALSE stands for all that the poll lacks, and for none */
    double weight;
};

struct value_range {
    const struct group_value *values;
    size_t count;
};

struct group_expansion {
    struct circuit *circuit;
    struct case_solver solver;
};

static bool expand_values(const struct group_expansion *expansion, const struct poll *poll,
                          struct value_range range);

/* Rewrites the poll for the cases in `kept`, which make those in `others` false. */
static bool narrow_to(const struct group_expansion *expansion, const struct poll *poll,
                      struct value_range kept, struct value_range others)
{
    struct circuit *circuit = expansion->circuit;
    struct poll left = poll_new(circuit, poll->count, poll->least);
    if (!left.votes)
        return false;
    size_t node_count = circuit->node_count;
    uint32_t rewriting = circuit_new_rewriting(circuit);
    for (size_t i = 0; i < others.count; i++)
        if (others.values[i].alternative != WIRE_FALSE)
            circuit_replace(circuit, others.values[i].alternative, WIRE_FALSE, rewriting);
    if (kept.count == 1 && kept.values->alternative != WIRE_FALSE)
        circuit_replace(circuit, kept.values->alternative, WIRE_TRUE, rewriting);
    circuit->steps += others.count;
    poll_rewrite(circuit, poll, rewriting, &left);
    bool solved = !circuit_is_spent(circuit) && expand_values(expansion, &left, kept);
    free(left.votes);
    if (circuit_trim(circuit, node_count) && expansion->solver.forget)
        expansion->solver.forget(expansion->solver.context);
    return solved;
}

static bool expand_values(const struct group_expansion *expansion, const struct poll *poll,
                          struct value_range range)
{
    if (range.count == 1 || poll->count == 0 || poll->votes[poll->count - 1].wire == WIRE_TRUE) {
        double weight = 0;
        for (size_t i = 0; i < range.count; i++)
            weight += range.values[i].weight;
        return expansion->solver.solve(expansion->solver.context, poll, weight);
    }
    struct value_range first = {range.values, range.count / 2};
    struct value_range second = {first.values + first.count, range.count - first.count};
    return narrow_to(expansion, poll, first, second) && narrow_to(expansion, poll, second, first);
}

bool expand_group(struct circuit *circuit, const struct poll *poll,
                  const struct circuit_group *group, struct case_solver solver)
{
    size_t base = circuit->height;
    poll_list(circuit, poll);
    size_t room = smaller(circuit->height - base, group->count) + 1;
    circuit->height = base;
    struct group_value *values = circuit->failed ? NULL : malloc(room * sizeof *values);
    circuit->failed = !values;
    if (!values)
        return false;
    size_t count = 0;
    double rest = chance_of_met(circuit, group).q;
    if (rest > 0)
        values[count++] = (struct group_value){WIRE_FALSE, rest};
    for (wire at = first_met(circuit, group); at; at = next_met(circuit, at))
        values[count++] = (struct group_value){at, node_at(circuit, at)->chance.p};

    struct group_expansion expansion = {circuit, solver};
    struct value_range all = {values, count};
    bool solved = count == 1 ? narrow_to(&expansion, poll, all, (struct value_range){0})
                             : expand_values(&expansion, poll, all);
    free(values);
    return solved;
}
