/* A search tree whose shape follows from its set of keys alone, with O(log n) a change.
 *
 * Its user keeps some product of each subtree at the subtree's root. Dividing a running product by
 * a factor that leaves would let rounding errors depend on where a thread began; here the same set
 * always gives the same bits. It is inline so that each user's copy calls its own function
 * directly. */
#ifndef TPJOIN_BASE_TREAP_H
#define TPJOIN_BASE_TREAP_H
#include "base/hash.h"

/* The first member of the user's node, which the user owns. */
struct treap_node {
    struct treap_node *left, *right;
    uint64_t key; /* equal ones go by their addresses */
};

/* Works out a node's product from its own factor and its children's products. */
typedef void treap_refresh(struct treap_node *node);

static inline bool treap_is_left(const struct treap_node *a, const struct treap_node *b)
{
    return a->key != b->key ? a->key < b->key : (uintptr_t)a < (uintptr_t)b;
}

static inline bool treap_is_above(const struct treap_node *a, const struct treap_node *b)
{
    return hash_mix(a->key) > hash_mix(b->key);
}

static inline struct treap_node *treap_refreshed(struct treap_node *node, treap_refresh *refresh)
{
    refresh(node);
    return node;
}

/* Parts a tree's nodes into the two sides of a node that is not among them. */
static inline void treap_split(struct treap_node *root, const struct treap_node *at,
                               struct treap_node **left, struct treap_node **right,
                               treap_refresh *refresh)
{
    if (!root) {
        *left = *right = NULL;
    } else if (treap_is_left(root, at)) {
        treap_split(root->right, at, &root->right, right, refresh);
        *left = treap_refreshed(root, refresh);
    } else {
        treap_split(root->left, at, left, &root->left, refresh);
        *right = treap_refreshed(root, refresh);
    }
}

static inline struct treap_node *treap_join(struct treap_node *left, struct treap_node *right,
                                            treap_refresh *refresh)
{
    if (!left || !right)
        return left ? left : right;
    if (treap_is_above(left, right)) {
        left->right = treap_join(left->right, right, refresh);
        return treap_refreshed(left, refresh);
    }
    right->left = treap_join(left, right->left, refresh);
    return treap_refreshed(right, refresh);
}

/* These two return the new root; NULL is the empty tree. */
static inline struct treap_node *treap_add(struct treap_node *root, struct treap_node *node,
                                           treap_refresh *refresh)
{
    if (!root || treap_is_above(node, root)) {
        treap_split(root, node, &node->left, &node->right, refresh);
        return treap_refreshed(node, refresh);
    }
    struct treap_node **child = treap_is_left(node, root) ? &root->left : &root->right;
    *child = treap_add(*child, node, refresh);
    return treap_refreshed(root, refresh);
}

static inline struct treap_node *treap_remove(struct treap_node *root,
                                              const struct treap_node *node, treap_refresh *refresh)
{
    if (root == node)
        return treap_join(root->left, root->right, refresh);
    struct treap_node **child = treap_is_left(node, root) ? &root->left : &root->right;
    *child = treap_remove(*child, node, refresh);
    return treap_refreshed(root, refresh);
}

#endif
