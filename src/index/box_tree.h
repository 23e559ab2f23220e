/* A tree over the entries of an index, in their order. Each node bounds the keys, the times and the
 * operands of the entries below it. It stays in memory even if they do not, so its leaves grow
 * where it would be too large. */
#ifndef TPJOIN_INDEX_BOX_TREE_H
#define TPJOIN_INDEX_BOX_TREE_H

#include "sort/table.h"
#include "theta/box.h"

enum { BOX_FAN_OUT = 4, MAX_BOX_LEVELS = 32 };

struct box_node {
    uint64_t first_group, last_group;
    decimal first_start, last_end;
    uint64_t begin; /* where its entries do */
    char box[];
};

struct box_tree {
    struct box_shape shape;
    const struct table *entries;
    uint64_t leaf_rows;
    /* Level 0 has the leaves, and the last one node. There is none if there is no entry. */
    struct box_level {
        size_t first, count;
    } levels[MAX_BOX_LEVELS];
    size_t level_count;
    struct pages nodes;
};

/* box_tree_free must follow, whatever fails. */
bool box_tree_build(struct box_tree *tree, struct box_shape shape, const struct table *entries,
                    size_t memory, struct error *err);

static inline void box_tree_free(struct box_tree *tree)
{
    pages_free(&tree->nodes);
}

/* Its children are those from BOX_FAN_OUT * index on, in the level below. */
static inline struct box_node *box_tree_node(const struct box_tree *tree, size_t level,
                                             size_t index)
{
    size_t size = sizeof(struct box_node) + tree->shape.size;
    return (struct box_node *)(void *)(tree->nodes.data +
                                       (tree->levels[level].first + index) * size);
}

#endif
