/* Exact probability by a decomposition tree (Olteanu, Huang and Koch). chance_of_gate tries these
 * rules in turn, of which only the last takes exponential time:
 *
 *   - inputs in components that share no variable are multiplied;
 *   - alternatives of one group add up;
 *   - a large gate that is thin, as chains and trees are, goes to eliminate.c;
 *   - an input that recurs inside another is taken as true there: a & (!a | b) is a & b;
 *   - otherwise it is expanded on its most used variable x: P(x) P(F | x) + P(!x) P(F | !x),
 *     or on all the values of x's group.
 *
 * Every result stays in its node, where an equal formula on another branch finds it. The same
 * steps without the numbers prove that a formula is impossible. The budget counts steps and bytes,
 * so that whether a formula fits depends on the formula alone.
 *
 * BuDDy 2.4 was measured in place of this. With its variables in order of appearance and no
 * reordering, it took 80 ms for a chain of 1,000 variables, and passed a million nodes on the same
 * chain shuffled and on a random tree; this code takes 3 ms for each. BuDDy also keeps its nodes in
 * globals, so threads would have to take turns. */
#include "probability/decompose.h"

#include "base/shrink.h"
#include "probability/eliminate.h"
#include "probability/factor.h"
#include "probability/fuse.h"
#include "probability/group_cases.h"

enum {
    DEPTH_MAX = 700, /* past the 400 gates of the deepest formula, and well within the stack */
    LARGE_GATE = 48, /* wires */
    NARROW = 6,
    QUICK_STEPS = 20000,
    QUICK_STEPS_A_WIRE = 100,
    FULL_STEPS = 12000000,
    PROOF_STEPS = 10000000,
};

struct search {
    struct circuit *circuit;
    unsigned depth;
    unsigned width;    /* for eliminate_chance */
    size_t thin_below; /* a gate this large is too like one above it that proved not to be thin */
    bool stopped;      /* from then on, results have no meaning */
};

static struct chance chance_of(struct search *search, wire w);

static struct chance multiply_components(struct search *search, wire gate)
{
    struct circuit *circuit = search->circuit;
    size_t base = circuit->height;
    circuit_split(circuit, gate);
    struct chance product = CHANCE_CERTAIN;
    for (size_t i = base; i < circuit->height && product.p > 0 && !search->stopped; i++)
        product = chance_and(product, chance_of(search, circuit->stack[i]));
    circuit->height = base;
    return product;
}

static struct chance chance_assuming(struct search *search, wire gate, wire variable)
{
    size_t node_count = search->circuit->node_count;
    struct chance chance = chance_of(search, circuit_assume(search->circuit, gate, variable));
    circuit_trim(search->circuit, node_count);
    return chance;
}

static struct chance expand(struct search *search, wire gate, wire variable)
{
    struct chance if_true = chance_assuming(search, gate, variable);
    if (search->stopped)
        return if_true;
    struct chance if_false = chance_assuming(search, gate, wire_not(variable));
    return chance_by_cases(node_at(search->circuit, variable)->chance, if_true, if_false);
}

/* A poll of one formula has no vote if that is false. */
static wire only_vote(const struct poll *poll)
{
    return poll->count ? poll->votes[0].wire : WIRE_FALSE;
}

static bool expand_gate(struct circuit *circuit, wire gate, const struct circuit_group *group,
                        struct case_solver solver)
{
    return expand_group(circuit, &(struct poll){&(struct vote){gate, 1}, 1, 1}, group, solver);
}

struct case_sum {
    struct search *search;
    struct chance sum;
};

static bool add_case(void *context, const struct poll *left, double weight)
{
    struct case_sum *cases = context;
    struct chance chance = chance_of(cases->search, only_vote(left));
    cases->sum.p += chance_times(weight, chance.p);
    cases->sum.q += chance_times(weight, chance.q);
    return !cases->search->stopped;
}

static struct chance expand_alternatives(struct search *search, wire gate,
                                         const struct circuit_group *group)
{
    struct case_sum cases = {search, {0, 0}};
    search->depth += expansion_depth(group);
    if (!expand_gate(search->circuit, gate, group, (struct case_solver){add_case, NULL, &cases}))
        search->stopped = true;
    search->depth -= expansion_depth(group);
    return cases.sum;
}

static struct chance chance_of_gate(struct search *search, wire gate)
{
    struct circuit *circuit = search->circuit;
    struct sharing sharing;
    circuit_gate_sharing(circuit, gate, &sharing);
    if (search->depth > DEPTH_MAX || circuit_is_spent(circuit)) {
        search->stopped = true;
        return CHANCE_IMPOSSIBLE;
    }
    if (sharing.component_count > 1)
        return multiply_components(search, gate);
    const struct circuit_group *group = group_at(circuit, sharing.pivot);
    struct chance chance;
    if (group && chance_within_group(circuit, gate, &chance))
        return chance;
    if (sharing.size >= SHRUNK(LARGE_GATE) && sharing.size < search->thin_below) {
        if (eliminate_chance(circuit, gate, search->width, &chance))
            return chance;
        search->thin_below = sharing.size - sharing.size / 4;
    }
    if (sharing.nested)
        return chance_of(search, circuit_propagate(circuit, gate));
    return group ? expand_alternatives(search, gate, group) : expand(search, gate, sharing.pivot);
}

static struct chance chance_of(struct search *search, wire w)
{
    if (!node_at(search->circuit, w)->solved) {
        size_t thin_below = search->thin_below;
        search->depth++;
        struct chance chance = chance_of_gate(search, w & ~1U);
        search->depth--;
        search->thin_below = thin_below;
        node_at(search->circuit, w)->chance = chance;
        node_at(search->circuit, w)->solved = !search->stopped;
    }
    return wire_chance(search->circuit, w);
}

bool decompose_within_budget(struct circuit *circuit, wire root, unsigned width, struct chance *out)
{
    size_t node_count = circuit->node_count;
    struct search search = {.circuit = circuit, .width = width, .thin_below = SIZE_MAX};
    *out = chance_of(&search, root);
    circuit_release(circuit, node_count);
    return !search.stopped && !circuit->failed;
}

/* A wire with the root's probability, which is the root itself unless that factors. */
static wire simplify(struct circuit *circuit, wire root)
{
    struct poll poll = {&(struct vote){factor_products(circuit, root), 1}, 1, 1};
    if (poll.votes->wire == root || poll.votes->wire <= WIRE_FALSE)
        return poll.votes->wire;
    fuse_variables(circuit, &poll);
    return only_vote(&poll);
}

/* Wide potentials are slow, and a dense formula often falls apart after a few expansions. So a
 * short attempt with narrow ones comes first. Factoring can hide the variable on which a formula
 * would fall apart, so the root as it was written gets its own attempts. */
bool decompose_chance(struct circuit *circuit, wire root, struct chance *out)
{
    const struct {
        uint64_t steps;
        unsigned width;
    } attempts[] = {
        {SHRUNK(QUICK_STEPS) + SHRUNK(QUICK_STEPS_A_WIRE) * circuit->input_count,
         (unsigned)SHRUNK(NARROW)},
        {FULL_STEPS + steps_for_groups(circuit), WIDTH_MAX},
    };
    const wire forms[] = {simplify(circuit, root), root};
    for (size_t i = 0; i < COUNT_OF(attempts); i++) {
        for (size_t form = forms[0] == root; form < COUNT_OF(forms) && !circuit->failed; form++) {
            circuit_allow(circuit, attempts[i].steps);
            if (decompose_within_budget(circuit, forms[form], attempts[i].width, out))
                return true;
        }
    }
    return false;
}

void decompose_allow_proofs(struct circuit *circuit)
{
    circuit_allow(circuit, PROOF_STEPS + (uint64_t)QUICK_STEPS_A_WIRE * circuit->input_count);
}

static bool refutes(struct circuit *circuit, wire claim, unsigned depth);

static bool refutes_every_disjunct(struct circuit *circuit, wire negated_gate, unsigned depth)
{
    for (uint32_t i = 0; i < node_at(circuit, negated_gate)->count; i++)
        if (!refutes(circuit, wire_not(input_of(circuit, negated_gate, i)), depth))
            return false;
    return true;
}

static bool refutes_a_component(struct circuit *circuit, wire gate, unsigned depth)
{
    size_t base = circuit->height;
    circuit_split(circuit, gate);
    bool refuted = false;
    for (size_t i = base; i < circuit->height && !refuted; i++)
        refuted = refutes(circuit, circuit->stack[i], depth);
    circuit->height = base;
    return refuted;
}

static bool refutes_assuming(struct circuit *circuit, wire gate, wire variable, unsigned depth)
{
    size_t node_count = circuit->node_count;
    bool refuted = refutes(circuit, circuit_assume(circuit, gate, variable), depth);
    circuit_trim(circuit, node_count);
    return refuted;
}

struct case_proof {
    struct circuit *circuit;
    unsigned depth;
};

static bool refutes_case(void *context, const struct poll *left, double weight)
{
    const struct case_proof *proof = context;
    (void)weight;
    return refutes(proof->circuit, only_vote(left), proof->depth);
}

static bool refutes_gate(struct circuit *circuit, wire gate, unsigned depth)
{
    struct sharing sharing;
    circuit_gate_sharing(circuit, gate, &sharing);
    if (circuit->failed)
        return false;
    if (sharing.nested)
        return refutes(circuit, circuit_propagate(circuit, gate), depth);
    if (sharing.component_count > 1)
        return refutes_a_component(circuit, gate, depth);
    const struct circuit_group *group = group_at(circuit, sharing.pivot);
    if (group) {
        struct case_proof proof = {circuit, depth + expansion_depth(group)};
        return expand_gate(circuit, gate, group, (struct case_solver){refutes_case, NULL, &proof});
    }
    return refutes_assuming(circuit, gate, wire_not(sharing.pivot), depth) &&
           refutes_assuming(circuit, gate, sharing.pivot, depth);
}

static bool refutes(struct circuit *circuit, wire claim, unsigned depth)
{
    if (node_at(circuit, claim)->count == 0)
        return claim == WIRE_FALSE;
    enum verdict verdict = node_at(circuit, claim)->verdicts[claim & 1];
    if (verdict != VERDICT_NONE)
        return verdict == VERDICT_REFUTED;
    if (depth > DEPTH_MAX || circuit_is_spent(circuit))
        return false;
    bool refuted = wire_negates(claim) ? refutes_every_disjunct(circuit, claim, depth + 1)
                                       : refutes_gate(circuit, claim, depth + 1);
    node_at(circuit, claim)->verdicts[claim & 1] = refuted ? VERDICT_REFUTED : VERDICT_UNREFUTED;
    return refuted;
}

bool decompose_refutes(struct circuit *circuit, wire claim)
{
    size_t node_count = circuit->node_count;
    bool refuted = refutes(circuit, claim, 0);
    circuit_release(circuit, node_count);
    return refuted && !circuit->failed;
}
