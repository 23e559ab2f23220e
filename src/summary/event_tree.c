#include "summary/event_tree.h"

#include "probability/distribution.h"

#include <stdlib.h>

enum { OWN_SHARES_MAX = 16 };

struct event_fork {
    struct event_node node;
    struct event_node *children[2];
    bool stale; /* then so are the forks above */
    uint32_t top, capacity;
    double *shares; /* `own`, while they fit there */
    double own[];
};

static struct event_fork *as_fork(struct event_node *node)
{
    return (struct event_fork *)node;
}

static bool is_event(const struct event_node *node)
{
    return node->bit < 0;
}

static uint32_t own_shares(const struct event_tree *tree)
{
    return (uint32_t)smaller(tree->least + 1, OWN_SHARES_MAX);
}

static void free_shares(void *item)
{
    struct event_fork *fork = item;
    if (fork->shares != fork->own)
        free(fork->shares);
    fork->shares = fork->own;
}

static void use_own_shares(const struct event_tree *tree, struct event_fork *fork)
{
    free_shares(fork);
    fork->capacity = own_shares(tree);
}

void event_tree_init(struct event_tree *tree, size_t least)
{
    *tree = (struct event_tree){.least = least};
    tree->forks.item_size = sizeof(struct event_fork) + own_shares(tree) * sizeof(double);
}

void event_tree_free(struct event_tree *tree)
{
    pool_free(&tree->forks, tree->least < OWN_SHARES_MAX ? NULL : free_shares);
}

struct event *event_tree_nearest(const struct event_tree *tree, uint64_t key)
{
    struct event_node *node = tree->root;
    while (node && !is_event(node))
        node = as_fork(node)->children[key >> node->bit & 1];
    return (struct event *)node;
}

static void mark_stale(struct event_fork *fork)
{
    for (; fork && !fork->stale; fork = fork->node.parent)
        fork->stale = true;
}

void event_tree_touch(struct event *event)
{
    mark_stale(event->node.parent);
}

static void replace(struct event_tree *tree, const struct event_node *old, struct event_node *node)
{
    struct event_fork *parent = node->parent = old->parent;
    *(parent ? &parent->children[parent->children[1] == old] : &tree->root) = node;
    mark_stale(parent);
}

bool event_tree_add(struct event_tree *tree, struct event *event, struct event *nearest)
{
    event->node = (struct event_node){NULL, -1};
    if (!nearest) {
        tree->root = &event->node;
        return true;
    }
    struct event_fork *fork = pool_take(&tree->forks);
    if (!fork)
        return false;
    use_own_shares(tree, fork);
    int bit = fork->node.bit = 63 - __builtin_clzll(event->key ^ nearest->key);
    struct event_node *sibling = &nearest->node;
    while (sibling->parent && sibling->parent->node.bit < bit)
        sibling = &sibling->parent->node;
    replace(tree, sibling, &fork->node);
    size_t side = event->key >> bit & 1;
    fork->children[side] = &event->node;
    fork->children[!side] = sibling;
    fork->stale = true;
    event->node.parent = sibling->parent = fork;
    return true;
}

void event_tree_remove(struct event_tree *tree, struct event *event)
{
    struct event_fork *fork = event->node.parent;
    if (!fork) {
        tree->root = NULL;
        return;
    }
    replace(tree, &fork->node, fork->children[fork->children[0] == &event->node]);
    free_shares(fork);
    pool_give(&tree->forks, fork);
}

static struct event *first_below(struct event_node *node)
{
    while (node && !is_event(node))
        node = as_fork(node)->children[0];
    return (struct event *)node;
}

struct event *event_tree_first(const struct event_tree *tree)
{
    return first_below(tree->root);
}

struct event *event_tree_next(const struct event *event)
{
    const struct event_node *node = &event->node;
    while (node->parent && node->parent->children[1] == node)
        node = &node->parent->node;
    return node->parent ? first_below(node->parent->children[1]) : NULL;
}

static size_t top_of(const struct event_tree *tree, struct event_node *node)
{
    return is_event(node) ? distribution_top(0, ((struct event *)node)->times, tree->least)
                          : as_fork(node)->top;
}

static size_t add_event(const struct event_tree *tree, double *shares, size_t top,
                        const struct event_node *node)
{
    const struct event *event = (const struct event *)node;
    return event->times ? distribution_add(shares, top, event->chance, event->times, tree->least)
                        : top;
}

static bool make_room(const struct event_tree *tree, struct event_fork *fork)
{
    if (fork->top < fork->capacity)
        return true;
    use_own_shares(tree, fork);
    size_t capacity = smaller(2 * (size_t)fork->top, tree->least + 1);
    double *shares = malloc(capacity * sizeof *shares);
    if (shares) {
        fork->shares = shares;
        fork->capacity = (uint32_t)capacity;
    }
    return shares != NULL;
}

static bool refresh(const struct event_tree *tree, struct event_fork *fork)
{
    struct event_node *first = fork->children[is_event(fork->children[0])];
    struct event_node *second =
        fork->children[!is_event(fork->children[0])]; /* an event, if any is */
    if ((!is_event(first) && as_fork(first)->stale && !refresh(tree, as_fork(first))) ||
        (!is_event(second) && as_fork(second)->stale && !refresh(tree, as_fork(second))))
        return false;
    size_t top = top_of(tree, first);
    fork->top = (uint32_t)distribution_top(top, top_of(tree, second), tree->least);
    if (!make_room(tree, fork))
        return false;
    fork->stale = false;
    if (!is_event(second)) {
        distribution_convolve(as_fork(first)->shares, top, as_fork(second)->shares,
                              as_fork(second)->top, tree->least, fork->shares);
        return true;
    }
    fork->shares[0] = 1;
    if (is_event(first))
        add_event(tree, fork->shares, 0, first);
    else
        memcpy(fork->shares, as_fork(first)->shares, (top + 1) * sizeof(double));
    add_event(tree, fork->shares, top, second);
    return true;
}

bool event_tree_at_least(struct event_tree *tree, size_t k, struct chance *out)
{
    struct event_fork *fork = as_fork(tree->root);
    if (is_event(tree->root))
        *out = ((struct event *)tree->root)->chance;
    else if (fork->stale && !refresh(tree, fork))
        return false;
    else
        *out = distribution_at_least(fork->shares, fork->top, k);
    return true;
}
