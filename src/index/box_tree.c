#include "index/box_tree.h"

#include "base/shrink.h"
#include "index/entries.h"

enum { LEAF_ROWS = 8 };

static void widen(struct box_node *node, const struct box_node *by, bool is_empty)
{
    if (is_empty)
        *node = *by;
    node->last_group = by->last_group;
    node->first_start = decimal_min(node->first_start, by->first_start);
    node->last_end = decimal_max(node->last_end, by->last_end);
}

static bool fill_leaves(struct box_tree *tree, struct error *err)
{
    struct cursor cursor;
    cursor_init(&cursor, tree->entries, READ_TO_SCAN, err);
    cursor_seek(&cursor, tree->entries->span.begin);
    for (size_t index = 0; cursor.row; index++) {
        struct box_node *leaf = box_tree_node(tree, 0, index);
        for (uint64_t i = 0; i < tree->leaf_rows && cursor.row; i++, cursor_next(&cursor)) {
            const struct row *entry = cursor.row;
            uint64_t group = entry_group(entry);
            struct box_node bounds = {group, group, row_ts(entry), row_te(entry), cursor.at};
            widen(leaf, &bounds, i == 0);
            box_add_row(&tree->shape, (struct box *)leaf->box, row_operands(entry));
        }
    }
    cursor_free(&cursor);
    return err->kind == ERROR_NONE;
}

static void fill_parents(struct box_tree *tree, size_t level)
{
    for (size_t index = 0; index < tree->levels[level].count; index++) {
        const struct box_node *child = box_tree_node(tree, level, index);
        struct box_node *parent = box_tree_node(tree, level + 1, index / BOX_FAN_OUT);
        widen(parent, child, index % BOX_FAN_OUT == 0);
        box_add_box(&tree->shape, (struct box *)parent->box, (const struct box *)child->box);
    }
}

bool box_tree_build(struct box_tree *tree, struct box_shape shape, const struct table *entries,
                    size_t memory, struct error *err)
{
    *tree = (struct box_tree){.shape = shape, .entries = entries};
    if (entries->count == 0)
        return true;
    size_t node_size = sizeof(struct box_node) + shape.size;
    size_t most_leaves = 1 + memory / node_size / BOX_FAN_OUT * (BOX_FAN_OUT - 1);
    tree->leaf_rows = larger(SHRUNK(LEAF_ROWS), (entries->count + most_leaves - 1) / most_leaves);
    size_t count = (entries->count + tree->leaf_rows - 1) / tree->leaf_rows;
    size_t total = 0;
    for (bool has_root = false; !has_root; count = (count + BOX_FAN_OUT - 1) / BOX_FAN_OUT) {
        tree->levels[tree->level_count++] = (struct box_level){total, count};
        total += count;
        has_root = count == 1;
    }
    if (!pages_new(&tree->nodes, total * node_size))
        return fail_memory(err);
    if (!fill_leaves(tree, err))
        return false;
    for (size_t level = 0; level + 1 < tree->level_count; level++)
        fill_parents(tree, level);
    return true;
}
