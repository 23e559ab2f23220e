/* A disjunct that shares no variable with the others is an event with its row's chance. If some
 * variable then still lacks a weight, logic takes over, in steps that each keep the probability and
 * may leave more disjuncts on their own:
 *
 *   1. a contradiction or a tautology needs no numbers;
 *   2. a disjunct with p = 0 or p = 1 is a constant;
 *   3. a disjunct that makes no difference is dropped: (a & b) | a is just a;
 *   4. disjuncts of one disjunction that exclude each other add up. That is tried
 *      first where each needs its own alternatives of one group, which needs no proof;
 *   5. a variable that makes no difference needs no weight.
 *
 * Where the true parts are counted, 3 and 5 are left out, and 4 needs parts that count alike.
 *
 * Nothing is derived from rows' chances by division or subtraction, since they have been rounded.
 * A claim that cannot be proven within the budget counts as false, which can only end in a request
 * for weights. */
#include "probability/reduce.h"

#include "probability/decompose.h"
#include "probability/group_cases.h"

/* How far past 1 rounded chances may add up. */
#define SUM_SLACK 1e-9

enum { GROUPS_TRIED = 8 };

struct range {
    size_t begin, end;
};

static struct range side_of(const struct combination *all, bool second)
{
    return second ? (struct range){all->first_count, all->count}
                  : (struct range){0, all->first_count};
}

static wire any_of(const struct combination *all, struct range range)
{
    size_t base = all->circuit->height;
    for (size_t i = range.begin; i < range.end; i++)
        circuit_push(all->circuit, wire_not(all->parts[i].wire));
    return wire_not(circuit_and(all->circuit, base));
}

static wire whole(const struct combination *all)
{
    wire a = any_of(all, side_of(all, false));
    wire b = any_of(all, side_of(all, true));
    if (all->connective == CONNECT_OR)
        return wire_not(circuit_both(all->circuit, wire_not(a), wire_not(b)));
    return circuit_both(all->circuit, a, all->connective == CONNECT_AND ? b : wire_not(b));
}

static bool is_weighted(const struct combination *all, wire w)
{
    return node_at(all->circuit, w)->weighted || all->circuit->failed;
}

static bool exclude_each_other(struct circuit *circuit, wire a, wire b)
{
    size_t node_count = circuit->node_count;
    bool refuted = decompose_refutes(circuit, circuit_both(circuit, a, b));
    circuit_release(circuit, node_count);
    return refuted;
}

/* Tells each part its component, which so outlasts later walks. */
static void find_components(const struct combination *all)
{
    struct circuit *circuit = all->circuit;
    size_t base = circuit->height;
    for (size_t i = 0; i < all->count; i++)
        circuit_push(circuit, all->parts[i].wire);
    circuit->height = base;
    if (circuit->failed || all->count == 0)
        return;
    struct sharing sharing;
    circuit_find_sharing(circuit, circuit->stack + base, all->count, &sharing);
    for (size_t i = 0; i < all->count && !circuit->failed; i++)
        all->parts[i].in = circuit->components[i];
}

static void for_each_component(const struct combination *all,
                               void (*visit)(const struct combination *all, uint32_t leader))
{
    find_components(all);
    for (uint32_t i = 0; i < all->count && !all->circuit->failed; i++)
        if (all->parts[i].in.leader == i && all->parts[i].wire > WIRE_FALSE)
            visit(all, i);
}

/* If the component is one formula, perhaps repeated or negated, makes that an event. */
static void isolate_component(const struct combination *all, uint32_t leader)
{
    struct window_part *parts = all->parts;
    wire formula = parts[leader].wire;
    const struct circuit_node *node = node_at(all->circuit, formula);
    if (node->solved || (node->weighted && !parts[leader].exact))
        return;
    for (uint32_t at = parts[leader].in.next; at; at = parts[at].in.next)
        if (parts[at].wire >> 1 != formula >> 1)
            return;
    wire event = circuit_event(all->circuit, parts[leader].chance);
    parts[leader].wire = event;
    for (uint32_t at = parts[leader].in.next; at; at = parts[at].in.next)
        parts[at].wire = parts[at].wire == formula ? event : wire_not(event);
}

static wire isolate(const struct combination *all)
{
    for_each_component(all, isolate_component);
    return whole(all);
}

static void settle_certain_parts(const struct combination *all)
{
    for (struct window_part *part = all->parts; part < all->parts + all->count; part++)
        if (!is_weighted(all, part->wire) && (part->chance.p == 0 || part->chance.q == 0))
            part->wire = part->chance.p == 0 ? WIRE_FALSE : WIRE_TRUE;
}

/* The worlds in which the result depends on this side. */
static wire where_side_matters(const struct combination *all, bool second)
{
    wire other = any_of(all, side_of(all, !second));
    bool as_it_is =
        all->connective == CONNECT_AND || (all->connective == CONNECT_AND_NOT && second);
    return as_it_is ? other : wire_not(other);
}

/* Makes the side a constant if it is one wherever it matters. */
static bool settle_side(const struct combination *all, struct range side, wire matters)
{
    wire any = any_of(all, side);
    bool never = exclude_each_other(all->circuit, matters, any);
    if (!never && !exclude_each_other(all->circuit, matters, wire_not(any)))
        return false;
    for (size_t i = side.begin; i < side.end; i++)
        all->parts[i].wire = never ? WIRE_FALSE : WIRE_TRUE;
    return true;
}

static void drop_if_needless(const struct combination *all, struct range side, wire matters,
                             struct window_part *part)
{
    struct circuit *circuit = all->circuit;
    size_t node_count = circuit->node_count;
    wire own = part->wire;
    part->wire = WIRE_FALSE;
    wire decides = circuit_both(circuit, matters, wire_not(any_of(all, side)));
    if (!exclude_each_other(circuit, own, decides))
        part->wire = own;
    circuit_release(circuit, node_count);
}

static void drop_from_side(const struct combination *all, bool second)
{
    struct range side = side_of(all, second);
    wire matters = where_side_matters(all, second);
    if (settle_side(all, side, matters) || side.end - side.begin == 1)
        return;
    for (size_t i = side.begin; i < side.end && !circuit_is_spent(all->circuit); i++)
        if (all->parts[i].wire > WIRE_FALSE &&
            (all->parts[i].in.leader != i || all->parts[i].in.next))
            drop_if_needless(all, side, matters, &all->parts[i]);
}

static void drop_needless_parts(const struct combination *all)
{
    find_components(all);
    drop_from_side(all, true);
    drop_from_side(all, false);
}

/* Whether two parts lie in one disjunction, and count equally often. */
static bool counts_alike(const struct combination *all, uint32_t a, uint32_t b)
{
    return (all->connective == CONNECT_OR || (a < all->first_count) == (b < all->first_count)) &&
           all->parts[a].times == all->parts[b].times;
}

/* Makes an event of a component whose parts count alike and exclude each other. If they do so as
 * `rivals`, a sum next to 1 is 1, as that of their alternatives is. */
static void add_up_component(const struct combination *all, uint32_t leader, bool rivals)
{
    struct circuit *circuit = all->circuit;
    struct window_part *parts = all->parts;
    bool second = leader >= all->first_count;
    size_t base = circuit->height;
    circuit_push(circuit, wire_not(parts[leader].wire));
    double sum = parts[leader].chance.p;
    mass exact_sum = mass_of(parts[leader].chance);
    for (uint32_t at = parts[leader].in.next; at; at = parts[at].in.next) {
        circuit_push(circuit, wire_not(parts[at].wire));
        sum += parts[at].chance.p;
        exact_sum += mass_of(parts[at].chance);
    }
    wire any = wire_not(circuit_and(circuit, base));
    if (is_weighted(all, any))
        return;
    bool certain = (rivals && mass_is_complete(exact_sum) && !mass_overflows(exact_sum)) ||
                   decompose_refutes(circuit, wire_not(any));
    bool negated = second && all->connective == CONNECT_AND_NOT;
    if (!certain && sum > (negated ? 1 - LEAST_REMAINDER : 1 + SUM_SLACK))
        return;
    struct chance chance =
        sum < 1 ? (struct chance){sum, 1 - sum} : (struct chance){1, CHANCE_FLOOR};
    parts[leader].wire = circuit_event(circuit, certain ? CHANCE_CERTAIN : chance);
    for (uint32_t at = parts[leader].in.next; at; at = parts[at].in.next)
        parts[at].wire = WIRE_FALSE;
}

static void add_up_if_proven(const struct combination *all, uint32_t leader)
{
    struct circuit *circuit = all->circuit;
    const struct window_part *parts = all->parts;
    wire any = parts[leader].wire;
    for (uint32_t at = parts[leader].in.next; at; at = parts[at].in.next) {
        if (!counts_alike(all, leader, at) || !exclude_each_other(circuit, any, parts[at].wire))
            return;
        any = wire_not(circuit_both(circuit, wire_not(any), wire_not(parts[at].wire)));
    }
    add_up_component(all, leader, false);
}

static void add_up_exclusive_parts(const struct combination *all)
{
    for_each_component(all, add_up_if_proven);
}

static bool need_rivals(const struct combination *all, uint32_t leader,
                        const struct circuit_group *group)
{
    uint32_t claims = ++all->circuit->stamp;
    uint32_t at = leader;
    do {
        if (!counts_alike(all, leader, at) ||
            !claim_alternatives(all->circuit, all->parts[at].wire, group, claims, at))
            return false;
        at = all->parts[at].in.next;
    } while (at);
    return true;
}

static void add_up_if_rivals(const struct combination *all, uint32_t leader)
{
    struct circuit *circuit = all->circuit;
    const struct circuit_group *groups[GROUPS_TRIED];
    size_t count = 0;
    size_t base = circuit->height;
    circuit_list(circuit, all->parts[leader].wire);
    for (size_t i = base; i < circuit->height && count < GROUPS_TRIED; i++)
        if (leads_group(circuit, circuit->stack[i]))
            groups[count++] = group_at(circuit, circuit->stack[i]);
    circuit->height = base;
    for (size_t i = 0; i < count; i++) {
        if (need_rivals(all, leader, groups[i])) {
            add_up_component(all, leader, true);
            return;
        }
    }
}

static void add_up_rival_parts(const struct combination *all)
{
    if (all->circuit->largest_group > 0)
        for_each_component(all, add_up_if_rivals);
}

static wire first_unweighted_variable(const struct circuit *circuit, wire w)
{
    while (node_at(circuit, w)->count) {
        uint32_t i = 0;
        while (node_at(circuit, input_of(circuit, w, i))->weighted)
            i++;
        w = input_of(circuit, w, i);
    }
    return w & ~1U;
}

static wire drop_needless_variables(const struct combination *all, wire root, uint32_t *missing)
{
    struct circuit *circuit = all->circuit;
    while (!is_weighted(all, root)) {
        wire variable = first_unweighted_variable(circuit, root);
        *missing = node_at(circuit, variable)->first;
        /* An alternative makes no difference if it is as good as none of its group. */
        const struct circuit_group *group = group_at(circuit, variable);
        wire without = circuit_assume(circuit, root, wire_not(variable));
        wire if_true = group ? circuit_choose(circuit, root, group, variable)
                             : circuit_assume(circuit, root, variable);
        wire if_false = group ? circuit_choose(circuit, root, group, WIRE_FALSE) : without;
        if (circuit_is_spent(circuit) ||
            !exclude_each_other(circuit, if_true, wire_not(if_false)) ||
            !exclude_each_other(circuit, if_false, wire_not(if_true)))
            break;
        root = without;
    }
    return root;
}

wire reduce_combination(const struct combination *combination, uint32_t *missing)
{
    static void (*const steps[])(const struct combination *) = {
        settle_certain_parts,
        add_up_rival_parts,
        drop_needless_parts,
        add_up_exclusive_parts,
    };
    struct circuit *circuit = combination->circuit;
    wire root = isolate(combination);
    if (is_weighted(combination, root))
        return root;
    decompose_allow_proofs(circuit);
    if (decompose_refutes(circuit, root))
        return WIRE_FALSE;
    if (decompose_refutes(circuit, wire_not(root)))
        return WIRE_TRUE;
    for (size_t i = 0; i < COUNT_OF(steps) && !is_weighted(combination, root); i++) {
        steps[i](combination);
        root = isolate(combination);
    }
    return drop_needless_variables(combination, root, missing);
}

static void settle_provable_parts(const struct combination *all)
{
    for (struct window_part *part = all->parts; part < all->parts + all->count; part++) {
        if (!is_weighted(all, part->wire) && decompose_refutes(all->circuit, part->wire))
            part->wire = WIRE_FALSE;
        if (!is_weighted(all, part->wire) && decompose_refutes(all->circuit, wire_not(part->wire)))
            part->wire = WIRE_TRUE;
    }
}

static bool fill_poll(const struct combination *all, struct poll *poll, uint32_t *missing)
{
    struct circuit *circuit = all->circuit;
    for_each_component(all, isolate_component);
    poll->count = 0;
    for (size_t i = 0; i < all->count; i++)
        poll_add(poll, all->parts[i].wire, all->parts[i].times);
    poll_tidy(circuit, poll);
    for (size_t i = 0; i < poll->count; i++) {
        if (!is_weighted(all, poll->votes[i].wire)) {
            *missing =
                node_at(circuit, first_unweighted_variable(circuit, poll->votes[i].wire))->first;
            return false;
        }
    }
    return true;
}

bool reduce_poll(const struct combination *combination, struct poll *poll, uint32_t *missing)
{
    static void (*const steps[])(const struct combination *) = {
        settle_certain_parts,
        add_up_rival_parts,
        settle_provable_parts,
        add_up_exclusive_parts,
    };
    bool weighted = fill_poll(combination, poll, missing);
    decompose_allow_proofs(combination->circuit);
    for (size_t i = 0; i < COUNT_OF(steps) && !weighted; i++) {
        steps[i](combination);
        weighted = fill_poll(combination, poll, missing);
    }
    return weighted;
}
