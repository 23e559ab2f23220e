#include "index/lookup.h"

#include "base/shrink.h"
#include "index/entries.h"

#include <stdlib.h>

enum { MAX_ROWS_FOUND = 32 << 10, MAX_LEAF_READ = 64 << 10 };

/* In tests of the residual. */
enum { NODE_COST = 4, FETCH_COST = 2, READ_COST = 32 };
enum { SEARCH_SHARE = 64 }; /* shrunk, it makes searches seem cheap enough for a few rows */

static uint64_t cost_to_reach(const struct table *table)
{
    return table->spill ? READ_COST : FETCH_COST;
}

void lookup_init(struct lookup *lookup, const struct table *inner, struct error *err)
{
    *lookup = (struct lookup){.err = err};
    cursor_init(&lookup->rows, inner, READ_TO_PROBE, err);
}

void lookup_free(struct lookup *lookup)
{
    free(lookup->positions);
    cursor_free(&lookup->rows);
    cursor_free(&lookup->entries);
}

/* It may narrow as the search goes on. */
struct box_query {
    struct lookup *lookup;
    const struct box_tree *tree;
    enum matches_wanted wanted;
    uint64_t group;
    decimal ts, te;
    decimal outer_te;
    const char *operands;
};

static enum theta_verdict judge(const struct box_query *query, const struct row *entry)
{
    if (row_te(entry) <= query->ts || row_ts(entry) >= query->te ||
        entry_group(entry) != query->group)
        return THETA_NO;
    const struct box_shape *shape = &query->tree->shape;
    const char *r = shape->side == SIDE_R ? row_operands(entry) : query->operands;
    const char *s = shape->side == SIDE_R ? query->operands : row_operands(entry);
    return theta_match(shape->theta, r, s);
}

static bool list_position(struct lookup *lookup, uint64_t position)
{
    if (lookup->count == SHRUNK(MAX_ROWS_FOUND))
        return false;
    if (!ARRAY_RESERVE(lookup->positions, lookup->capacity, lookup->count + 1))
        return fail_memory(lookup->err);
    lookup->positions[lookup->count++] = position;
    return true;
}

/* These return whether the search goes on. */
static bool visit_entry(struct box_query *query, const struct row *entry)
{
    enum theta_verdict verdict = judge(query, entry);
    if (verdict == THETA_NO)
        return true;
    bool is_certain = verdict == THETA_YES && row_is_certain(entry);
    if (is_certain && query->wanted == UNLESS_CERTAIN) {
        query->ts = query->outer_te;
        return false;
    }
    if (query->wanted != PAST_CERTAIN)
        return list_position(query->lookup, entry_position(entry));
    if (is_certain && (query->ts = row_te(entry)) < query->outer_te)
        query->te = query->ts + 1;
    return query->ts < query->outer_te;
}

static bool search_leaf(struct box_query *query, const struct box_node *leaf)
{
    struct cursor *cursor = &query->lookup->entries;
    const struct table *entries = query->tree->entries;
    uint64_t end = smaller(leaf->begin + query->tree->leaf_rows, entries->span.end);
    query->lookup->cost += cost_to_reach(entries) + query->tree->leaf_rows;
    for (uint64_t at = leaf->begin; !entries->spill && at < end; at++)
        row_fetch(index_row(&entries->rows, at));
    for (uint64_t i = 0, at = leaf->begin; i < query->tree->leaf_rows; i++) {
        cursor_seek(cursor, at);
        if (!cursor->row)
            break;
        if (!visit_entry(query, cursor->row))
            return false;
        at += entries->spill ? row_size(cursor->row) : 1; /* cursor_next would fetch far ahead */
    }
    return true;
}

static inline bool may_have_wanted(const struct box_query *query, const struct box_node *node)
{
    return node->first_group <= query->group && query->group <= node->last_group &&
           node->first_start < query->te && query->ts < node->last_end &&
           box_may_match(&query->tree->shape, (const struct box *)node->box, query->operands);
}

/* Searches the nodes of a level that have one parent. */
static bool search_nodes(struct box_query *query, size_t level, size_t first)
{
    const struct box_tree *tree = query->tree;
    size_t last = smaller(first + BOX_FAN_OUT, tree->levels[level].count) - 1;
    const char *end = (const char *)box_tree_node(tree, level, last + 1);
    for (const char *at = (const char *)box_tree_node(tree, level, first); at < end; at += 64)
        __builtin_prefetch(at);
    query->lookup->cost += NODE_COST * (last - first + 1);
    /* Where the operand rises with time, a cover would else grow row by row. */
    bool backwards =
        query->wanted == PAST_CERTAIN &&
        box_tree_node(tree, level, last)->last_end > box_tree_node(tree, level, first)->last_end;
    for (size_t i = 0; i <= last - first; i++) {
        size_t index = backwards ? last - i : first + i;
        const struct box_node *node = box_tree_node(tree, level, index);
        if (may_have_wanted(query, node) &&
            !(level == 0 ? search_leaf(query, node)
                         : search_nodes(query, level - 1, index * BOX_FAN_OUT)))
            return false;
    }
    return true;
}

static bool search_tree(struct box_query *query)
{
    return search_nodes(query, query->tree->level_count - 1, 0);
}

/* The query is for one instant, which moves to the end of each certain match that holds then. */
static decimal find_end_of_cover(struct box_query query)
{
    query.te = query.ts + 1;
    for (decimal before = query.ts; search_tree(&query) && query.ts > before;)
        before = query.ts;
    return query.ts;
}

static int compare_positions(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a;
    uint64_t second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

/* One read is to fetch a whole leaf. */
static void open_entries(struct lookup *lookup, const struct box_tree *tree)
{
    struct extent span = tree->entries->span;
    size_t leaf_size = (span.end - span.begin) / tree->levels[0].count;
    cursor_init(&lookup->entries, tree->entries, READ_TO_PROBE, lookup->err);
    lookup->entries.read_size += smaller(leaf_size, MAX_LEAF_READ);
}

bool lookup_rows(struct lookup *lookup, const struct box_tree *tree, uint64_t group,
                 const struct row *outer, enum matches_wanted wanted)
{
    lookup->count = lookup->cost = 0;
    lookup->ts = row_ts(outer);
    if (tree->level_count == 0)
        return true;
    if (!lookup->entries.table)
        open_entries(lookup, tree);
    struct box_query query = {.lookup = lookup,
                              .tree = tree,
                              .wanted = wanted,
                              .group = group,
                              .ts = row_ts(outer),
                              .te = row_te(outer),
                              .outer_te = row_te(outer),
                              .operands = row_operands(outer)};
    if (wanted == PAST_CERTAIN) {
        query.ts = find_end_of_cover(query);
        query.wanted = ALL_MATCHES;
    }
    bool listed = query.ts < query.te && search_tree(&query);
    lookup->ts = query.ts;
    lookup->cost += lookup->count * cost_to_reach(lookup->rows.table);
    lookup->cost = lookup->cost * SHRUNK(SEARCH_SHARE) / SEARCH_SHARE;
    if (!listed) {
        lookup->count = 0;
        return query.ts >= query.te;
    }
    if (lookup->count > 1)
        qsort(lookup->positions, lookup->count, sizeof *lookup->positions, compare_positions);
    return true;
}

size_t lookup_rank(const struct lookup *lookup, uint64_t position)
{
    size_t low = 0;
    for (size_t high = lookup->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (lookup->positions[middle] <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
