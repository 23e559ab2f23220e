/* Making and forgetting a circuit's nodes.
 *
 * Gates are found again through a chained hash table. A gate's hash is a sum over its inputs and
 * equality is tested with marks, so inputs are never sorted. A chain runs from its newest gate to
 * its oldest, which lets the newest nodes be forgotten one by one. */
#include "probability/circuit.h"

#include "base/hash.h"

#include <stdlib.h>

enum { FIRST_BUCKETS = 32, SPARE_BYTES = 3 << 19, GROWTH = 8 };

/* Wires and places in `inputs` must fit 32 bits, and so must twice the stamp, of which each step
 * takes at most one. */
#define ITEMS_MAX ((size_t)1 << 30)
#define STEPS_MAX ((uint64_t)1 << 30)

void circuit_free(struct circuit *circuit)
{
    free(circuit->nodes);
    free(circuit->inputs);
    free(circuit->groups);
    free(circuit->buckets);
    free(circuit->stack);
    free(circuit->components);
}

static wire run_out(struct circuit *circuit)
{
    circuit->failed = true;
    return WIRE_FALSE;
}

static uint32_t *bucket_of(const struct circuit *circuit, uint32_t hash)
{
    return &circuit->buckets[hash & (circuit->bucket_count - 1)];
}

static void link_gate(struct circuit *circuit, uint32_t index)
{
    uint32_t *bucket = bucket_of(circuit, circuit->nodes[index].hash);
    circuit->nodes[index].chain = *bucket;
    *bucket = index;
}

static bool resize_table(struct circuit *circuit, size_t count)
{
    if (!ARRAY_RESERVE(circuit->buckets, circuit->bucket_capacity, count))
        return false;
    circuit->bucket_count = count;
    memset(circuit->buckets, 0, count * sizeof *circuit->buckets);
    for (uint32_t i = 0; i < circuit->node_count; i++)
        if (circuit->nodes[i].count)
            link_gate(circuit, i);
    return true;
}

static bool reserve_nodes(struct circuit *circuit, size_t count)
{
    return count < ITEMS_MAX && ARRAY_RESERVE(circuit->nodes, circuit->node_capacity, count);
}

static wire add_variable(struct circuit *circuit, uint32_t index, bool known, struct chance chance)
{
    circuit->nodes[circuit->node_count] =
        (struct circuit_node){.chance = chance, .first = index, .weighted = known, .solved = known};
    return (wire)circuit->node_count++ << 1;
}

/* Where one alternative must be true, each is false just if another is true. So its q is the sum of
 * those before it and those after it. */
static void link_alternatives(struct circuit *circuit, const struct formula *formula)
{
    for (uint32_t i = (uint32_t)formula->variable_count; i-- > 0;) {
        const struct lineage_variable *variable = &formula->variables[i];
        if (!is_alternative(variable) || formula->groups[variable->group].count == 1)
            continue;
        mass sum = formula->groups[variable->group].sum;
        struct circuit_group *group = &circuit->groups[variable->group];
        struct circuit_node *node = &circuit->nodes[i + 1];
        node->group = variable->group + 1;
        node->chain = group->first;
        group->first = i + 1;
        if (mass_overflows(sum))
            node->chance.p /= mass_value(sum);
        if (mass_is_complete(sum)) {
            struct chance next = circuit->nodes[node->chain].chance;
            node->chance.q = node->chain ? next.p + next.q : 0;
        }
    }
    for (const struct circuit_group *group = circuit->groups;
         group < circuit->groups + formula->group_count; group++) {
        double before = 0;
        for (uint32_t at = group->first; at && group->none == 0; at = circuit->nodes[at].chain) {
            circuit->nodes[at].chance.q += before;
            before += circuit->nodes[at].chance.p;
        }
    }
}

static bool add_groups(struct circuit *circuit, const struct formula *formula)
{
    if (!ARRAY_RESERVE(circuit->groups, circuit->group_capacity, formula->group_count))
        return false;
    for (size_t i = 0; i < formula->group_count; i++) {
        circuit->largest_group = (uint32_t)larger(circuit->largest_group, formula->groups[i].count);
        circuit->groups[i] = (struct circuit_group){.count = formula->groups[i].count,
                                                    .none = mass_left(formula->groups[i].sum)};
    }
    link_alternatives(circuit, formula);
    return true;
}

bool circuit_start(struct circuit *circuit, const struct formula *formula)
{
    circuit->node_count = circuit->input_count = circuit->height = 0;
    circuit->stamp = circuit->largest_group = 0;
    circuit->steps = 0;
    circuit->failed = false;
    if (!resize_table(circuit, FIRST_BUCKETS) ||
        !reserve_nodes(circuit, formula->variable_count + 1))
        return false;
    add_variable(circuit, 0, true, CHANCE_CERTAIN);
    for (uint32_t i = 0; i < formula->variable_count; i++)
        add_variable(circuit, i, formula->variables[i].known, formula->variables[i].chance);
    return !formula_has_rivals(formula) || add_groups(circuit, formula);
}

wire circuit_event(struct circuit *circuit, struct chance chance)
{
    if (chance.p == 0 || chance.q == 0)
        return chance.p == 0 ? WIRE_FALSE : WIRE_TRUE;
    if (!reserve_nodes(circuit, circuit->node_count + 1))
        return run_out(circuit);
    return add_variable(circuit, 0, true, chance);
}

/* Its inputs stand past the end of `inputs`, and their nodes bear its mark. */
struct new_gate {
    uint32_t mark; /* even; a member's has 1 added if its wire negates */
    uint32_t count;
    uint32_t hash;
    bool weighted;
};

/* False if the gate has the opposite input already. */
static bool admit(struct circuit *circuit, struct new_gate *new, wire input)
{
    struct circuit_node *node = node_at(circuit, input);
    uint32_t mark = new->mark | (input & 1);
    if ((node->member & ~1U) == new->mark)
        return node->member == mark;
    node->member = mark;
    circuit->inputs[circuit->input_count + new->count++] = input;
    new->hash += (uint32_t)hash_mix(input);
    new->weighted &= node->weighted;
    return true;
}

/* Admits a wire, or a gate's inputs in its place. False if the conjunction is. */
static bool admit_flat(struct circuit *circuit, struct new_gate *new, wire input)
{
    if (input <= WIRE_FALSE)
        return input == WIRE_TRUE;
    uint32_t inner = and_width(circuit, input);
    size_t needed = circuit->input_count + new->count + inner + 1;
    if (needed >= ITEMS_MAX || !ARRAY_RESERVE(circuit->inputs, circuit->input_capacity, needed)) {
        circuit->failed = true;
        return false;
    }
    circuit->steps += inner;
    for (uint32_t i = 0; i < inner; i++)
        if (!admit(circuit, new, input_of(circuit, input, i)))
            return false;
    return inner || admit(circuit, new, input);
}

static bool matches(const struct circuit *circuit, const struct circuit_node *gate,
                    const struct new_gate *new)
{
    if (gate->hash != new->hash || gate->count != new->count)
        return false;
    for (uint32_t i = 0; i < gate->count; i++) {
        wire input = circuit->inputs[gate->first + i];
        if (node_at(circuit, input)->member != (new->mark | (input & 1)))
            return false;
    }
    return true;
}

static wire find_or_add(struct circuit *circuit, const struct new_gate *new)
{
    for (uint32_t at = *bucket_of(circuit, new->hash); at; at = circuit->nodes[at].chain)
        if (matches(circuit, &circuit->nodes[at], new))
            return at << 1;
    uint32_t index = (uint32_t)circuit->node_count;
    if (!reserve_nodes(circuit, circuit->node_count + 1) ||
        (index > circuit->bucket_count && !resize_table(circuit, 4 * circuit->bucket_count)))
        return run_out(circuit);
    circuit->nodes[circuit->node_count++] = (struct circuit_node){
        .first = (uint32_t)circuit->input_count,
        .count = new->count,
        .hash = new->hash,
        .weighted = new->weighted,
    };
    circuit->input_count += new->count;
    link_gate(circuit, index);
    return index << 1;
}

wire circuit_and(struct circuit *circuit, size_t base)
{
    size_t top = circuit->height;
    circuit->height = base;
    if (top - base == 1)
        return circuit->stack[base];
    circuit->steps += top - base + 1;
    struct new_gate new = {.mark = ++circuit->stamp << 1, .weighted = true};
    for (size_t i = base; i < top; i++)
        if (!admit_flat(circuit, &new, circuit->stack[i]))
            return WIRE_FALSE;
    if (new.count < 2)
        return new.count ? circuit->inputs[circuit->input_count] : WIRE_TRUE;
    return find_or_add(circuit, &new);
}

wire circuit_both(struct circuit *circuit, wire a, wire b)
{
    size_t base = circuit->height;
    circuit_push(circuit, a);
    circuit_push(circuit, b);
    return circuit_and(circuit, base);
}

uint32_t circuit_hash_without(const struct circuit *circuit, wire gate, wire input)
{
    return node_at(circuit, gate)->hash - (uint32_t)hash_mix(input);
}

wire circuit_import(struct circuit *circuit, const struct formula *formula, uint32_t term)
{
    enum shape shape = formula->terms[term].shape;
    uint32_t first = formula->terms[term].first;
    if (shape == SHAPE_VARIABLE) {
        const struct lineage_variable *variable = &formula->variables[first];
        wire own = (first + 1) << 1;
        if (variable->known && variable->chance.p == 0)
            return WIRE_FALSE;
        return variable->known && variable->chance.q == 0 && !group_at(circuit, own) ? WIRE_TRUE
                                                                                     : own;
    }
    if (shape == SHAPE_NOT)
        return wire_not(circuit_import(circuit, formula, first));
    wire negation = shape == SHAPE_OR;
    size_t base = circuit->height;
    for (uint32_t at = first; at != NO_TERM; at = formula->terms[at].next)
        circuit_push(circuit, circuit_import(circuit, formula, at) ^ negation);
    return circuit_and(circuit, base) ^ negation;
}

static size_t circuit_bytes(const struct circuit *circuit)
{
    return circuit->node_count * sizeof(struct circuit_node) + circuit->input_count * sizeof(wire);
}

void circuit_allow(struct circuit *circuit, uint64_t steps)
{
    circuit->step_limit = circuit->steps + steps < STEPS_MAX ? circuit->steps + steps : STEPS_MAX;
    circuit->byte_limit = SPARE_BYTES + GROWTH * circuit_bytes(circuit);
}

bool circuit_is_spent(const struct circuit *circuit)
{
    return circuit->failed || circuit->steps > circuit->step_limit ||
           circuit_bytes(circuit) > circuit->byte_limit;
}

void circuit_release(struct circuit *circuit, size_t node_count)
{
    while (circuit->node_count > node_count) {
        const struct circuit_node *node = &circuit->nodes[--circuit->node_count];
        if (node->count) {
            *bucket_of(circuit, node->hash) = node->chain;
            circuit->input_count = node->first;
        }
    }
}

bool circuit_trim(struct circuit *circuit, size_t node_count)
{
    if (circuit->node_count == node_count)
        return false;
    size_t before =
        node_count * sizeof(struct circuit_node) + circuit->nodes[node_count].first * sizeof(wire);
    if (before + 4 * (circuit_bytes(circuit) - before) <= circuit->byte_limit)
        return false;
    circuit_release(circuit, node_count);
    return true;
}
