/* The rows of an anti join are r1 & !s1 & !s2 & ..., r2 & !s1 & !s2 & ..., and all that matters of
 * the s is whether none is true. Variables can be fused if they are inputs of just the same gates,
 * each always with one sign. Alternatives only can if all of their group are, as negations.
 *
 * At first all variables are in one class. Each gate then moves its inputs from their classes to
 * new ones, so those that stay together have met the same gates. */
#include "probability/fuse.h"

#include "probability/group_cases.h"

#include <stdlib.h>

/* Fusing all inputs of a gate makes it a variable, which the next round may fuse in its turn. */
enum { ROUNDS = 6 };
enum { PLAIN = 1, NEGATED = 2 };

struct class_member {
    uint32_t class;
    uint8_t signs;        /* with which it occurs; both for a vote, which must stay as it is */
    struct chance chance; /* that a variable adds to its class */
};

struct class
{
    uint32_t gate, successor; /* 1 + the last gate to take members away, and where they went */
    uint32_t size;
    wire first;
    struct chance all;
};

struct fusion {
    struct circuit *circuit;
    const wire *nodes; /* from poll_list */
    uint32_t count;
    struct class_member *members; /* one for each of the nodes */
    struct class *classes;
    uint32_t class_count;
};

static void move_inputs(struct fusion *fusion, uint32_t gate)
{
    const struct circuit *circuit = fusion->circuit;
    for (uint32_t i = 0; i < node_at(circuit, fusion->nodes[gate])->count; i++) {
        wire input = input_of(circuit, fusion->nodes[gate], i);
        struct class_member *member = &fusion->members[node_at(circuit, input)->note];
        struct class *class = &fusion->classes[member->class];
        if (class->gate != gate + 1)
            *class = (struct class){.gate = gate + 1, .successor = ++fusion->class_count};
        member->class = class->successor;
        member->signs |= wire_negates(input) ? NEGATED : PLAIN;
    }
}

/* The first alternative bears the chance of them all. */
static void weigh_group(struct fusion *fusion, const struct circuit_group *group)
{
    struct circuit *circuit = fusion->circuit;
    wire first = first_met(circuit, group);
    if (!next_met(circuit, first))
        return;
    struct class_member *bearer = &fusion->members[node_at(circuit, first)->note];
    bool together = true;
    for (wire at = first; at; at = next_met(circuit, at)) {
        const struct class_member *member = &fusion->members[node_at(circuit, at)->note];
        together &= member->class == bearer->class && member->signs == NEGATED;
    }
    for (wire at = first; at; at = next_met(circuit, at)) {
        struct class_member *member = &fusion->members[node_at(circuit, at)->note];
        member->signs = together ? NEGATED : PLAIN | NEGATED;
        member->chance = CHANCE_CERTAIN;
    }
    bearer->chance = chance_not(chance_of_met(circuit, group));
}

static void weigh_members(struct fusion *fusion)
{
    const struct circuit *circuit = fusion->circuit;
    for (uint32_t i = 0; i < fusion->count; i++)
        fusion->members[i].chance =
            wire_chance(circuit, fusion->nodes[i] | (fusion->members[i].signs == NEGATED));
    for (uint32_t i = 0; i < fusion->count; i++)
        if (leads_group(circuit, fusion->nodes[i]))
            weigh_group(fusion, group_at(circuit, fusion->nodes[i]));
}

/* Replaces the first variable of each class by the event that all hold, and the others by truth.
 * False if no class has two. */
static bool replace_classes(struct fusion *fusion, uint32_t rewriting)
{
    struct circuit *circuit = fusion->circuit;
    for (uint32_t i = 0; i < fusion->count; i++) {
        struct class_member member = fusion->members[i];
        if (node_at(circuit, fusion->nodes[i])->count || member.signs == (PLAIN | NEGATED))
            continue;
        wire literal = fusion->nodes[i] | (member.signs == NEGATED);
        struct class *class = &fusion->classes[member.class];
        if (class->size++ == 0) {
            class->first = literal;
            class->all = member.chance;
        } else {
            class->all = chance_and(class->all, member.chance);
            circuit_replace(circuit, literal, WIRE_TRUE, rewriting);
        }
    }
    bool fused = false;
    for (const struct class *at = fusion->classes; at <= fusion->classes + fusion->class_count;
         at++) {
        if (at->size > 1) {
            circuit_replace(circuit, at->first, circuit_event(circuit, at->all), rewriting);
            fused = true;
        }
    }
    return fused;
}

static bool fuse_listed(struct fusion *fusion, struct poll *poll)
{
    struct circuit *circuit = fusion->circuit;
    for (size_t i = 0; i < poll->count; i++)
        fusion->members[node_at(circuit, poll->votes[i].wire)->note].signs = PLAIN | NEGATED;
    for (uint32_t gate = 0; gate < fusion->count; gate++)
        move_inputs(fusion, gate);
    weigh_members(fusion);
    uint32_t rewriting = circuit_new_rewriting(circuit);
    if (!replace_classes(fusion, rewriting))
        return false;
    poll_rewrite(circuit, poll, rewriting, poll);
    return true;
}

static bool fuse_once(struct circuit *circuit, struct poll *poll)
{
    size_t base = circuit->height;
    poll_list(circuit, poll);
    struct fusion fusion = {circuit, circuit->stack + base,
                            .count = (uint32_t)(circuit->height - base)};
    circuit->height = base;
    if (circuit->failed)
        return false;
    size_t wires = 0;
    for (uint32_t i = 0; i < fusion.count; i++)
        wires += node_at(circuit, fusion.nodes[i])->count;
    fusion.members = calloc((size_t)fusion.count + 1, sizeof *fusion.members);
    fusion.classes = calloc(wires + 1, sizeof *fusion.classes);
    circuit->failed = !fusion.members || !fusion.classes;
    bool fused = !circuit->failed && fuse_listed(&fusion, poll);
    free(fusion.members);
    free(fusion.classes);
    return fused;
}

void fuse_variables(struct circuit *circuit, struct poll *poll)
{
    unsigned round = 0;
    while (round < ROUNDS && poll->count > 0 && fuse_once(circuit, poll))
        round++;
}
