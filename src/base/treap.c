#include "base/treap.h"

#include "base/hash.h"

static bool is_left_of(const struct treap_node *a, const struct treap_node *b)
{
    return a->key != b->key ? a->key < b->key : (uintptr_t)a < (uintptr_t)b;
}

static bool is_above(const struct treap_node *a, const struct treap_node *b)
{
    return hash_mix(a->key) > hash_mix(b->key);
}

static struct treap_node *refreshed(struct treap_node *node, treap_refresh *refresh)
{
    refresh(node);
    return node;
}

/* Parts a tree's nodes into the two sides of a node that is not among them. */
static void split(struct treap_node *root, const struct treap_node *at, struct treap_node **left,
                  struct treap_node **right, treap_refresh *refresh)
{
    if (!root) {
        *left = *right = NULL;
    } else if (is_left_of(root, at)) {
        split(root->right, at, &root->right, right, refresh);
        *left = refreshed(root, refresh);
    } else {
        split(root->left, at, left, &root->left, refresh);
        *right = refreshed(root, refresh);
    }
}

static struct treap_node *join(struct treap_node *left, struct treap_node *right,
                               treap_refresh *refresh)
{
    if (!left || !right)
        return left ? left : right;
    if (is_above(left, right)) {
        left->right = join(left->right, right, refresh);
        return refreshed(left, refresh);
    }
    right->left = join(left, right->left, refresh);
    return refreshed(right, refresh);
}

struct treap_node *treap_add(struct treap_node *root, struct treap_node *node,
                             treap_refresh *refresh)
{
    if (!root || is_above(node, root)) {
        split(root, node, &node->left, &node->right, refresh);
        return refreshed(node, refresh);
    }
    struct treap_node **child = is_left_of(node, root) ? &root->left : &root->right;
    *child = treap_add(*child, node, refresh);
    return refreshed(root, refresh);
}

struct treap_node *treap_remove(struct treap_node *root, const struct treap_node *node,
                                treap_refresh *refresh)
{
    if (root == node)
        return join(root->left, root->right, refresh);
    struct treap_node **child = is_left_of(node, root) ? &root->left : &root->right;
    *child = treap_remove(*child, node, refresh);
    return refreshed(root, refresh);
}
