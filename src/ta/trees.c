#include "ta/trees.h"

#include <stdlib.h>

/* adjust(m, k): θ with its sides the other way round. */
static struct adjusting inner_by_outer(adjustment *adjust, const struct pass *pass)
{
    struct adjusting how = {adjust, pass->inner[BRANCH_B], pass->outer, pass->residual};
    how.residual.outer_side = other_side(how.residual.outer_side);
    return how;
}

static bool open_tree(struct tree *tree, const struct pass *pass, struct adjusting right,
                      const struct sort_options *sort, struct error *err)
{
    pairs_init(&tree->pairs, pass->inner[BRANCH_B], pass->residual, err);
    if (!pieces_make(&tree->right, right, sort, err))
        return false;
    cursor_init(&tree->probe, tree->right.table, READ_TO_PROBE, err);
    return true;
}

bool aligned_tree_open(struct tree *tree, const struct pass *pass, const struct sort_options *sort,
                       struct error *err)
{
    return open_tree(tree, pass, inner_by_outer(align, pass), sort, err);
}

/* θ relates k to m, so of all θ only the key's equality can relate m to itself. */
bool normalized_tree_open(struct tree *tree, const struct pass *pass,
                          const struct sort_options *sort, struct error *err)
{
    struct pieces points;
    bool opened = pieces_make_points(&points, inner_by_outer(normalize, pass), sort, err);
    struct adjusting by_itself = {normalize, pass->inner[BRANCH_B], points.table, {0}};
    opened = opened && open_tree(tree, pass, by_itself, sort, err);
    pieces_free(&points);
    return opened;
}

void tree_free(struct tree *tree)
{
    pairs_free(&tree->pairs);
    free(tree->periods.at);
    pieces_free(&tree->right);
    cursor_free(&tree->probe);
    free(tree->tuples);
    free(tree->disjuncts);
    occurrences_free(&tree->occurrences);
    lineage_set_free(&tree->lineages);
}

static bool begin_row(struct tree *tree, adjustment *adjust, const struct row *row)
{
    tree->count = tree->disjunct_count = 0;
    pieces_enter(&tree->right, row);
    return adjust(&tree->pairs, row, &tree->periods);
}

static inline void add_tuple(struct tree *tree, struct tuple tuple)
{
    if (ARRAY_RESERVE(tree->tuples, tree->capacity, tree->count + 1))
        tree->tuples[tree->count++] = tuple;
    else
        fail_memory(tree->pairs.err);
}

static inline void add_disjunct(struct tree *tree, const struct row *row)
{
    if (ARRAY_RESERVE(tree->disjuncts, tree->disjunct_capacity, tree->disjunct_count + 1))
        tree->disjuncts[tree->disjunct_count++] = disjunct_of(row, NULL);
    else
        fail_memory(tree->pairs.err);
}

/* The piece at a position of the right branch, if it has the row's key and starts at `ts`. */
static inline const struct row *piece_at(const struct tree *tree, uint64_t at, decimal ts)
{
    const struct row *piece =
        at < tree->right.key_end ? index_row(&tree->right.table->rows, at) : NULL;
    return piece && row_ts(piece) == ts ? piece : NULL;
}

static inline bool satisfies_theta(struct tree *tree, uint64_t at)
{
    struct window unused;
    cursor_seek(&tree->probe, at);
    return overlap_at(&tree->pairs.overlap, &tree->probe, &unused);
}

/* Two rows may both have been cut to an interval that is only a part of their intersection. TA's
 * absorb operator drops such a pair; with the original intervals at hand, a test does. */
static inline bool is_absorbed(struct piece_interval period, const struct row *k,
                               const struct row *m)
{
    return period.ts != decimal_max(row_ts(k), row_ts(m)) ||
           period.te != decimal_min(row_te(k), row_te(m));
}

static int compare_tuples(const void *a, const void *b)
{
    const struct tuple *x = a;
    const struct tuple *y = b;
    return (x->rank > y->rank) - (x->rank < y->rank);
}

/* The join condition is θ and equal intervals. */
bool aligned_tree_run(struct tree *tree, const struct row *row)
{
    if (!begin_row(tree, align, row))
        return false;
    uint64_t start = tree->right.from;
    bool in_order = true;
    for (size_t i = 0; i < tree->periods.count; i++) {
        struct piece_interval period = tree->periods.at[i];
        size_t before = tree->count;
        start = pieces_find(&tree->right, start, period.ts);
        const struct row *piece;
        for (uint64_t at = start; (piece = piece_at(tree, at, period.ts)); at++) {
            if (row_te(piece) != period.te || is_absorbed(period, row, piece_origin(piece)) ||
                !satisfies_theta(tree, at))
                continue;
            in_order &= tree->count == 0 || tree->tuples[tree->count - 1].rank < 2 * at + 1;
            add_tuple(tree, (struct tuple){WINDOW_OVERLAPPING, period, tree->disjunct_count, 1,
                                           2 * at + 1});
            add_disjunct(tree, piece_origin(piece));
        }
        if (tree->count == before)
            add_tuple(tree, (struct tuple){WINDOW_UNMATCHED, period, 0, 0, 2 * start});
    }
    if (!in_order)
        qsort(tree->tuples, tree->count, sizeof *tree->tuples, compare_tuples);
    return tree->pairs.err->kind == ERROR_NONE;
}

static bool have_same_lineages(struct tree *tree, const struct tuple *a, const struct tuple *b)
{
    enum { IN_A = 1, IN_B = 2 };
    struct lineage_set *set = &tree->lineages;
    if (!lineage_set_reset(set, a->count + b->count))
        return fail_memory(tree->pairs.err);
    for (size_t i = 0; i < a->count; i++)
        lineage_set_add(set, tree->disjuncts[a->first + i].row)->marks |= IN_A;
    for (size_t i = 0; i < b->count; i++)
        lineage_set_add(set, tree->disjuncts[b->first + i].row)->marks |= IN_B;
    for (size_t i = 0; i < set->size; i++)
        if (set->entries[i].row && set->entries[i].marks != (IN_A | IN_B))
            return false;
    for (size_t i = 0; i < b->count; i++) {
        const struct row *row = tree->disjuncts[b->first + i].row;
        if (!rows_agree(lineage_set_add(set, row)->row, row, tree->pairs.err))
            return false;
    }
    return true;
}

/* Where a row hands over to another of the same lineage, normalize cuts and the result must not. */
static void coalesce(struct tree *tree)
{
    size_t kept = 1;
    for (size_t i = 1; i < tree->count; i++) {
        struct tuple *last = &tree->tuples[kept - 1];
        if (have_same_lineages(tree, last, &tree->tuples[i]))
            last->period.te = tree->tuples[i].period.te;
        else
            tree->tuples[kept++] = tree->tuples[i];
    }
    tree->count = kept;
}

/* The join condition is θ and equal starts, and the partners of a piece of k are ORed. Equal ends
 * would be too much to ask: under a θ such as r.x <> s.x, m is also cut by rows that do not match
 * this row of k. But every row of m that holds during the piece has been cut at its start. */
bool normalized_tree_run(struct tree *tree, const struct row *row)
{
    if (!begin_row(tree, normalize, row))
        return false;
    occurrences_clear(&tree->occurrences);
    bool counted = occurrences_add(&tree->occurrences, row);
    uint64_t at = tree->right.from;
    for (size_t i = 0; i < tree->periods.count; i++) {
        struct piece_interval period = tree->periods.at[i];
        size_t first = tree->disjunct_count;
        at = pieces_find(&tree->right, at, period.ts);
        for (const struct row *piece; (piece = piece_at(tree, at, period.ts)); at++) {
            if (!satisfies_theta(tree, at))
                continue;
            const struct row *partner = piece_origin(piece);
            add_disjunct(tree, partner);
            if (i == 0 || row_ts(partner) == period.ts) /* once for each partner */
                counted &= occurrences_add(&tree->occurrences, partner);
        }
        size_t count = tree->disjunct_count - first;
        add_tuple(tree, (struct tuple){count ? WINDOW_NEGATING : WINDOW_UNMATCHED, period, first,
                                       count, 0});
    }
    if (!counted)
        fail_memory(tree->pairs.err);
    if (tree->pairs.err->kind != ERROR_NONE)
        return false;
    for (size_t i = 0; i < tree->disjunct_count; i++)
        tree->disjuncts[i].next = &tree->disjuncts[i + 1];
    tree->independent = tree->occurrences.repeats == 0;
    if (!tree->independent)
        coalesce(tree);
    return tree->pairs.err->kind == ERROR_NONE;
}
