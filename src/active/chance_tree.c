#include "active/chance_tree.h"

static struct chance_node *as_chance_node(struct treap_node *node)
{
    return (struct chance_node *)node;
}

static void refresh(struct treap_node *node)
{
    struct chance any = as_chance_node(node)->own;
    if (node->left)
        any = chance_or(as_chance_node(node->left)->any, any);
    if (node->right)
        any = chance_or(any, as_chance_node(node->right)->any);
    as_chance_node(node)->any = any;
}

struct chance_node *chance_tree_add(struct chance_node *root, struct chance_node *node,
                                    uint64_t key, struct chance chance)
{
    node->node.key = key;
    node->own = chance;
    return as_chance_node(treap_add((struct treap_node *)root, &node->node, refresh));
}

struct chance_node *chance_tree_remove(struct chance_node *root, const struct chance_node *node)
{
    return as_chance_node(treap_remove((struct treap_node *)root, &node->node, refresh));
}
