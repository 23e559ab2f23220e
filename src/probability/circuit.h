/* Formulas in the form in which they are reasoned about.
 *
 * A circuit has variables and AND gates, joined by wires that may negate; an OR is a negated AND of
 * negations. Equal gates are one node, whatever the order of their inputs, so what is learnt about
 * a formula is stored in its node and found again. A gate has two inputs or more, all older than
 * itself and on different nodes; none is a constant or a gate without negation.
 *
 * Variables are independent, except for the alternatives of a group. Those are the values of one
 * random variable: at most one is true, and whatever holds any of them shares that variable.
 *
 * Running out of memory sets `failed`, after which results are valid wires of no meaning. */
#ifndef TPJOIN_PROBABILITY_CIRCUIT_H
#define TPJOIN_PROBABILITY_CIRCUIT_H

#include "lineage/formula.h"

/* Twice a node's index, plus 1 if negated. Node 0 is the constant. */
typedef uint32_t wire;
enum { WIRE_TRUE, WIRE_FALSE };

enum verdict { VERDICT_NONE, VERDICT_REFUTED, VERDICT_UNREFUTED };

struct circuit_node {
    struct chance chance; /* if `solved` */
    uint32_t first;       /* a gate's place in `inputs`; a variable's index in the formula */
    uint32_t count;       /* of inputs; 0 for a variable */
    uint32_t hash, chain; /* the table of gates; an alternative's chain is the next one, or 0 */
    uint32_t group;       /* 1 + its index, for an alternative that has rivals; else 0 */
    uint32_t member;      /* circuit_and's mark */
    uint32_t visit;       /* the walk that last came by, to which the next two belong */
    uint32_t note, uses;
    bool weighted; /* every variable below has a probability */
    bool solved;
    uint8_t verdicts[2]; /* on the node and on its negation */
};

struct circuit_group {
    uint32_t first, count;      /* of its alternatives' nodes */
    double none;                /* the chance that no weighted one is true */
    uint32_t visit, note, uses; /* as a node's */
};

/* Where a wire belongs, after circuit_find_sharing. Different components share no variable. */
struct membership {
    uint32_t leader; /* the component's first wire */
    uint32_t next;   /* its next one, or 0 */
};

/* A zeroed circuit is ready for circuit_start. */
struct circuit {
    struct circuit_node *nodes;
    size_t node_count, node_capacity;
    wire *inputs;
    size_t input_count, input_capacity;
    struct circuit_group *groups;
    size_t group_capacity;
    uint32_t largest_group; /* its count; 0 without groups */
    uint32_t *buckets;
    size_t bucket_count, bucket_capacity;
    uint32_t *stack; /* whoever pushes, pops */
    size_t height, stack_capacity;
    struct membership *components;
    size_t component_capacity;
    uint32_t stamp;
    uint64_t steps, step_limit; /* the work budget; a step is about one wire visited */
    size_t byte_limit;
    double epsilon; /* of an estimate that may stand in past the budget; or 0 */
    bool failed;
};

static inline wire wire_not(wire w)
{
    return w ^ 1;
}

static inline bool wire_negates(wire w)
{
    return w & 1;
}

/* Making a node moves the others. */
static inline struct circuit_node *node_at(const struct circuit *circuit, wire w)
{
    return &circuit->nodes[w >> 1];
}

static inline wire input_of(const struct circuit *circuit, wire gate, uint32_t i)
{
    return circuit->inputs[node_at(circuit, gate)->first + i];
}

/* The inputs of an AND; 0 for any other formula. */
static inline uint32_t and_width(const struct circuit *circuit, wire formula)
{
    return wire_negates(formula) ? 0 : node_at(circuit, formula)->count;
}

/* The same, but any other formula is its own one conjunct. */
static inline uint32_t conjunct_count(const struct circuit *circuit, wire formula)
{
    return and_width(circuit, formula) ? and_width(circuit, formula) : 1;
}

static inline wire conjunct_of(const struct circuit *circuit, wire formula, uint32_t i)
{
    return and_width(circuit, formula) ? input_of(circuit, formula, i) : formula;
}

/* NULL unless the wire is an alternative with rivals. */
static inline struct circuit_group *group_at(const struct circuit *circuit, wire w)
{
    uint32_t group = node_at(circuit, w)->group;
    return group ? &circuit->groups[group - 1] : NULL;
}

/* Of a solved node. */
static inline struct chance wire_chance(const struct circuit *circuit, wire w)
{
    return wire_negates(w) ? chance_not(node_at(circuit, w)->chance) : node_at(circuit, w)->chance;
}

static inline void circuit_push(struct circuit *circuit, uint32_t item)
{
    if (ARRAY_RESERVE(circuit->stack, circuit->stack_capacity, circuit->height + 1))
        circuit->stack[circuit->height++] = item;
    else
        circuit->failed = true;
}

/* Empties the circuit and adds the formula's variables and groups. False if memory ran out. */
bool circuit_start(struct circuit *circuit, const struct formula *formula);
void circuit_free(struct circuit *circuit);

/* A term of the formula that the circuit was started with. Variables that are impossible, or
 * certain and without rivals, become constants. */
wire circuit_import(struct circuit *circuit, const struct formula *formula, uint32_t term);

/* An event that is independent of all others. */
wire circuit_event(struct circuit *circuit, struct chance chance);

/* Pops the wires from `base` up, and gives their conjunction. */
wire circuit_and(struct circuit *circuit, size_t base);
wire circuit_both(struct circuit *circuit, wire a, wire b);

/* Equal for two gates that differ only in the inputs that are left out. */
uint32_t circuit_hash_without(const struct circuit *circuit, wire gate, wire input);

/* Allows so many more steps, and memory in proportion to what the circuit holds now. */
void circuit_allow(struct circuit *circuit, uint64_t steps);
bool circuit_is_spent(const struct circuit *circuit);

/* Forgets every node but the first `node_count`. */
void circuit_release(struct circuit *circuit, size_t node_count);

/* The same, but only if those nodes fill much of the room that they found. So a search keeps what
 * it has learnt while it can, and its deeper levels always have room to learn. Returns whether it
 * forgot. */
bool circuit_trim(struct circuit *circuit, size_t node_count);

#endif
