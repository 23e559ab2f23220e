/* TA's two query trees in the paper, for an outer relation k and an inner one m:
 *
 *    W_O ∪ W_U                        W_N ∪ W_U
 *    left join                        left join
 *    ├── align(k, m)                  ├── normalize(k, m)
 *    └── align(m, k)                  └── normalize(m, normalize(m, k))
 *
 * The right branch is built and sorted once. The left one streams, a row of k at a time, and looks
 * its partners up by key and start, so no join is a nested loop. */
#ifndef TPJOIN_TA_TREES_H
#define TPJOIN_TA_TREES_H

#include "active/lineage_set.h"
#include "active/occurrences.h"
#include "join/sweep.h"
#include "ta/pieces.h"

/* A window of the current row of k. */
struct tuple {
    enum window_kind kind;
    struct piece_interval period;
    size_t first, count; /* its rows of m, among the tree's disjuncts */
    uint64_t rank;       /* in the first tree: odd at a piece of m, even between two */
};

/* A zeroed tree has no tuples, and may be freed. */
struct tree {
    struct pairs pairs; /* of the left branch, which `periods` come from */
    struct periods periods;
    struct pieces right;
    struct cursor probe;

    /* The result for one row of k, in the order of the output. */
    struct tuple *tuples;
    size_t count, capacity;
    struct disjunct *disjuncts; /* each points to the next */
    size_t disjunct_count, disjunct_capacity;
    bool independent; /* no variable occurs twice among the row and its partners */
    struct occurrences occurrences;
    struct lineage_set lineages;
};

/* Both build the right branch. The tree must stay at its address, and `err` takes later failures.
 */
bool aligned_tree_open(struct tree *tree, const struct pass *pass, const struct sort_options *sort,
                       struct error *err);
bool normalized_tree_open(struct tree *tree, const struct pass *pass,
                          const struct sort_options *sort, struct error *err);
/* Both replace the tree's tuples with those of a row of k. Rows come in their table's order. */
bool aligned_tree_run(struct tree *tree, const struct row *row);
bool normalized_tree_run(struct tree *tree, const struct row *row);
void tree_free(struct tree *tree);

#endif
