/* The chance that any of a changing set of independent rows holds, in O(log n) a change. */
#ifndef TPJOIN_ACTIVE_CHANCE_TREE_H
#define TPJOIN_ACTIVE_CHANCE_TREE_H
#include "base/treap.h"
#include "sort/row.h"

struct chance_node {
    struct treap_node node; /* its key is the row's number, so a tree's rows have different ones */
    struct chance own, any;
};

/* Both return the new root; NULL is the empty tree. The caller owns the nodes. */
struct chance_node *chance_tree_add(struct chance_node *root, struct chance_node *node,
                                    const struct row *row);
struct chance_node *chance_tree_remove(struct chance_node *root, const struct chance_node *node);

#endif
