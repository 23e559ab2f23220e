/* The chance that any of a changing set of independent rows holds, in O(log n) a change.
 *
 * Dividing a running product by a row that leaves would let rounding errors depend on where a
 * thread began. This is a treap whose shape follows from the set alone, with each subtree's chance
 * at its root, so the same set always gives the same bits. */
#ifndef TPJOIN_ACTIVE_CHANCE_TREE_H
#define TPJOIN_ACTIVE_CHANCE_TREE_H

#include "sort/row.h"

struct chance_node {
    const struct row *row; /* a tree's rows have different numbers */
    struct chance_node *left, *right;
    struct chance any;
};

/* Both return the new root; NULL is the empty tree. The caller owns the nodes. */
struct chance_node *chance_tree_add(struct chance_node *root, struct chance_node *node,
                                    const struct row *row);
struct chance_node *chance_tree_remove(struct chance_node *root, const struct chance_node *node);

#endif
