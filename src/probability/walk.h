/* Walks over a circuit: what its wires share, and what is left of it under an assumption. */
#ifndef TPJOIN_PROBABILITY_WALK_H
#define TPJOIN_PROBABILITY_WALK_H

#include "probability/circuit.h"

struct sharing {
    size_t size; /* wires */
    size_t component_count;
    bool nested; /* one of the given wires also occurs inside another */
    wire pivot;  /* if wires share anything: the variable to expand on, or its group */
};

/* Finds what the wires share, and fills `components`. */
void circuit_find_sharing(struct circuit *circuit, const wire *wires, size_t count,
                          struct sharing *out);
void circuit_gate_sharing(struct circuit *circuit, wire gate, struct sharing *out);

/* Pushes one conjunction for each component of the gate whose sharing was just found. */
void circuit_split(struct circuit *circuit, wire gate);

/* A rewriting: first its replacements are made, then formulas are rewritten. Any other walk ends
 * it. */
static inline uint32_t circuit_new_rewriting(struct circuit *circuit)
{
    return ++circuit->stamp;
}

void circuit_replace(struct circuit *circuit, wire old, wire new, uint32_t rewriting);
wire circuit_rewrite(struct circuit *circuit, wire w, uint32_t rewriting);

/* What is left of a formula where a variable's wire is true. Its rivals stay. */
wire circuit_assume(struct circuit *circuit, wire formula, wire variable);

/* An equivalent of a gate, in which each input is taken as true inside the others. */
wire circuit_propagate(struct circuit *circuit, wire gate);

/* Pushes the nodes from the root down, as wires without negation, each once and after its inputs.
 * A node's `note` becomes its place among them, and a group's its first node. */
void circuit_list(struct circuit *circuit, wire root);
/* Goes on with the list that was just made from `base` up. */
void circuit_list_more(struct circuit *circuit, wire w, size_t base);

#endif
