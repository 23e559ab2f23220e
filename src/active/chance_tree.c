#include "active/chance_tree.h"

#include "base/hash.h"

static bool is_left_of(const struct chance_node *a, const struct chance_node *b)
{
    return (uint64_t)a->row->number < (uint64_t)b->row->number;
}

static bool is_above(const struct chance_node *a, const struct chance_node *b)
{
    return hash_mix(a->row->number) > hash_mix(b->row->number);
}

static struct chance_node *refresh(struct chance_node *node)
{
    node->any = node->row->chance;
    if (node->left)
        node->any = chance_or(node->left->any, node->any);
    if (node->right)
        node->any = chance_or(node->any, node->right->any);
    return node;
}

/* Parts a tree's nodes into the two sides of a node that is not among them. */
static void split(struct chance_node *root, const struct chance_node *at, struct chance_node **left,
                  struct chance_node **right)
{
    if (!root) {
        *left = *right = NULL;
    } else if (is_left_of(root, at)) {
        split(root->right, at, &root->right, right);
        *left = refresh(root);
    } else {
        split(root->left, at, left, &root->left);
        *right = refresh(root);
    }
}

static struct chance_node *join(struct chance_node *left, struct chance_node *right)
{
    if (!left || !right)
        return left ? left : right;
    if (is_above(left, right)) {
        left->right = join(left->right, right);
        return refresh(left);
    }
    right->left = join(left, right->left);
    return refresh(right);
}

struct chance_node *chance_tree_add(struct chance_node *root, struct chance_node *node,
                                    const struct row *row)
{
    node->row = row;
    if (!root || is_above(node, root)) {
        split(root, node, &node->left, &node->right);
        return refresh(node);
    }
    struct chance_node **child = is_left_of(node, root) ? &root->left : &root->right;
    *child = chance_tree_add(*child, node, row);
    return refresh(root);
}

struct chance_node *chance_tree_remove(struct chance_node *root, const struct chance_node *node)
{
    if (root == node)
        return join(root->left, root->right);
    struct chance_node **child = is_left_of(node, root) ? &root->left : &root->right;
    *child = chance_tree_remove(*child, node);
    return refresh(root);
}
