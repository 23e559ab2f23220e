/* A search tree whose shape follows from its set of keys alone, with O(log n) a change.
 *
 * Its user keeps some product of each subtree at the subtree's root. Dividing a running product by
 * a factor that leaves would let rounding errors depend on where a thread began; here the same set
 * always gives the same bits. */
#ifndef TPJOIN_BASE_TREAP_H
#define TPJOIN_BASE_TREAP_H
#include <stdint.h>

/* The first member of the user's node, which the user owns. */
struct treap_node {
    struct treap_node *left, *right;
    uint64_t key; /* equal ones go by their addresses */
};

/* Works out a node's product from its own factor and its children's products. */
typedef void treap_refresh(struct treap_node *node);

/* Both return the new root; NULL is the empty tree. */
struct treap_node *treap_add(struct treap_node *root, struct treap_node *node,
                             treap_refresh *refresh);
struct treap_node *treap_remove(struct treap_node *root, const struct treap_node *node,
                                treap_refresh *refresh);

#endif
