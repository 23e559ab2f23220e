/* The chance that any of a changing set of independent rows holds, in O(log n) a change. */
#ifndef TPJOIN_ACTIVE_CHANCE_TREE_H
#define TPJOIN_ACTIVE_CHANCE_TREE_H
#include "base/chance.h"
#include "base/treap.h"

struct chance_node {
    struct treap_node node; /* first, so that its address is this node's */
    struct chance own, any;
};

/* Both return the new root; NULL is the empty tree. The caller owns the nodes, and gives a tree's
 * different keys. */
struct chance_node *chance_tree_add(struct chance_node *root, struct chance_node *node,
                                    uint64_t key, struct chance chance);
struct chance_node *chance_tree_remove(struct chance_node *root, const struct chance_node *node);

#endif
