/* The order in which eliminate.c sums out a circuit's nodes. */
#ifndef TPJOIN_PROBABILITY_ORDER_H
#define TPJOIN_PROBABILITY_ORDER_H

#include "probability/circuit.h"

enum { WIDTH_MAX = 14 };

/* `nodes` is what circuit_list gave, and order[] gets places in it. The root stays last. False if
 * there is no order within the width and the budget. */
bool order_nodes(struct circuit *circuit, const wire *nodes, uint32_t root, size_t wires,
                 unsigned width, uint32_t *order);

#endif
