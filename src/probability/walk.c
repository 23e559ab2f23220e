/* Each walk takes a new stamp, and so visits a shared node once. Walks recurse no deeper than the
 * formula is nested, and only factor.c makes a circuit deeper, by a bounded amount. */
#include "probability/walk.h"

struct sharing_walk {
    struct circuit *circuit;
    uint32_t owner; /* the given wire that the walk is in */
    uint32_t most_uses;
    struct sharing *sharing;
};

static uint32_t find_leader(struct membership *components, uint32_t at)
{
    while (components[at].leader != at) {
        components[at].leader = components[components[at].leader].leader;
        at = components[at].leader;
    }
    return at;
}

static void unite(struct membership *components, uint32_t a, uint32_t b)
{
    a = find_leader(components, a);
    b = find_leader(components, b);
    components[a > b ? a : b].leader = a < b ? a : b;
}

static void visit_again(struct sharing_walk *walk, wire w, uint32_t owner, uint32_t uses)
{
    unite(walk->circuit->components, owner, walk->owner);
    if (uses > walk->most_uses) {
        walk->most_uses = uses;
        walk->sharing->pivot = w;
    }
}

static void visit_group(struct sharing_walk *walk, wire alternative)
{
    struct circuit_group *group = group_at(walk->circuit, alternative);
    if (group->visit == walk->circuit->stamp) {
        visit_again(walk, alternative, group->note, ++group->uses);
        return;
    }
    group->visit = walk->circuit->stamp;
    group->note = walk->owner;
    group->uses = 1;
}

static void visit_wire(struct sharing_walk *walk, wire w)
{
    struct circuit *circuit = walk->circuit;
    struct circuit_node *node = node_at(circuit, w);
    if (node->group)
        visit_group(walk, w);
    if (node->visit == circuit->stamp) {
        visit_again(walk, w, node->note, ++node->uses);
        return;
    }
    node->visit = circuit->stamp;
    node->note = walk->owner;
    node->uses = 1;
    walk->sharing->size += node->count;
    for (uint32_t i = 0; i < node->count; i++)
        visit_wire(walk, circuit->inputs[node->first + i]);
}

/* Goes down from the most used node to a variable, by the most used inputs. */
static wire busiest_variable(const struct circuit *circuit, wire w)
{
    while (node_at(circuit, w)->count) {
        wire best = input_of(circuit, w, 0);
        for (uint32_t i = 1; i < node_at(circuit, w)->count; i++)
            if (node_at(circuit, input_of(circuit, w, i))->uses > node_at(circuit, best)->uses)
                best = input_of(circuit, w, i);
        w = best;
    }
    return w & ~1U;
}

void circuit_find_sharing(struct circuit *circuit, const wire *wires, size_t count,
                          struct sharing *out)
{
    *out = (struct sharing){.size = count};
    if (!ARRAY_RESERVE(circuit->components, circuit->component_capacity, count)) {
        circuit->failed = true;
        return;
    }
    struct membership *components = circuit->components;
    circuit->stamp++;
    struct sharing_walk walk = {.circuit = circuit, .sharing = out};
    for (; walk.owner < count; walk.owner++) {
        components[walk.owner] = (struct membership){walk.owner, 0};
        visit_wire(&walk, wires[walk.owner]);
    }
    for (uint32_t i = (uint32_t)count; i-- > 0;) {
        uint32_t leader = components[i].leader = find_leader(components, i);
        if (leader == i) {
            out->component_count++;
        } else {
            components[i].next = components[leader].next;
            components[leader].next = i;
        }
        out->nested |= node_at(circuit, wires[i])->uses > 1;
    }
    out->pivot = busiest_variable(circuit, out->pivot);
    circuit->steps += out->size + 1;
}

void circuit_gate_sharing(struct circuit *circuit, wire gate, struct sharing *out)
{
    const struct circuit_node *node = node_at(circuit, gate);
    circuit_find_sharing(circuit, &circuit->inputs[node->first], node->count, out);
}

void circuit_split(struct circuit *circuit, wire gate)
{
    uint32_t count = node_at(circuit, gate)->count;
    for (uint32_t leader = 0; leader < count; leader++) {
        if (circuit->components[leader].leader != leader)
            continue;
        size_t base = circuit->height;
        circuit_push(circuit, input_of(circuit, gate, leader));
        for (uint32_t at = circuit->components[leader].next; at; at = circuit->components[at].next)
            circuit_push(circuit, input_of(circuit, gate, at));
        circuit_push(circuit, circuit_and(circuit, base));
    }
}

/* In a rewriting, a visited node's note is the wire that replaces it. */
void circuit_replace(struct circuit *circuit, wire old, wire new, uint32_t rewriting)
{
    node_at(circuit, old)->visit = rewriting;
    node_at(circuit, old)->note = new ^ (old & 1);
}

static wire rewrite_inputs(struct circuit *circuit, wire w, uint32_t rewriting)
{
    uint32_t count = node_at(circuit, w)->count;
    size_t base = circuit->height;
    bool changed = false;
    circuit->steps += count;
    for (uint32_t i = 0; i < count; i++) {
        wire old = input_of(circuit, w, i);
        wire new = circuit_rewrite(circuit, old, rewriting);
        if (new == WIRE_FALSE) {
            circuit->height = base;
            return WIRE_FALSE ^ (w & 1);
        }
        changed |= new != old;
        circuit_push(circuit, new);
    }
    if (changed)
        return circuit_and(circuit, base) ^ (w & 1);
    circuit->height = base;
    return w;
}

wire circuit_rewrite(struct circuit *circuit, wire w, uint32_t rewriting)
{
    const struct circuit_node *node = node_at(circuit, w);
    if (node->visit == rewriting)
        return node->note ^ (w & 1);
    if (node->count == 0)
        return w;
    wire new = rewrite_inputs(circuit, w, rewriting);
    circuit_replace(circuit, w, new, rewriting);
    return new;
}

wire circuit_assume(struct circuit *circuit, wire formula, wire variable)
{
    uint32_t rewriting = circuit_new_rewriting(circuit);
    circuit->steps++;
    circuit_replace(circuit, variable, WIRE_TRUE, rewriting);
    return circuit_rewrite(circuit, formula, rewriting);
}

wire circuit_propagate(struct circuit *circuit, wire gate)
{
    uint32_t rewriting = circuit_new_rewriting(circuit);
    uint32_t count = node_at(circuit, gate)->count;
    for (uint32_t i = 0; i < count; i++)
        circuit_replace(circuit, input_of(circuit, gate, i), WIRE_TRUE, rewriting);
    size_t base = circuit->height;
    for (uint32_t i = 0; i < count; i++)
        circuit_push(circuit, rewrite_inputs(circuit, input_of(circuit, gate, i), rewriting));
    return circuit_and(circuit, base);
}

void circuit_list_more(struct circuit *circuit, wire w, size_t base)
{
    struct circuit_node *node = node_at(circuit, w);
    if (node->visit == circuit->stamp)
        return;
    node->visit = circuit->stamp;
    circuit->steps += node->count + 1;
    struct circuit_group *group = group_at(circuit, w);
    if (group && group->visit != circuit->stamp) {
        group->visit = circuit->stamp;
        group->note = w >> 1;
    }
    for (uint32_t i = 0; i < node->count; i++)
        circuit_list_more(circuit, circuit->inputs[node->first + i], base);
    node->note = (uint32_t)(circuit->height - base);
    circuit_push(circuit, w & ~1U);
}

void circuit_list(struct circuit *circuit, wire root)
{
    circuit->stamp++;
    circuit_list_more(circuit, root, circuit->height);
}
