/* An index of a join's inner rows on the residual, which all threads share.
 *
 * Most joins meet few rows at a time, or match most of those, and need none. So the outer rows
 * begin by walking, and the index is built once they have wasted about as much time as that takes.
 * It only proposes rows, so no result shows when that was. */
#ifndef TPJOIN_INDEX_INNER_INDEX_H
#define TPJOIN_INDEX_INNER_INDEX_H

#include "index/box_tree.h"
#include "sort/sorter.h"

#include <stdatomic.h>

struct inner_index {
    const struct table *inner, *outer;
    struct box_shape shape;
    struct spill *spill;
    size_t memory;
    atomic_uint_fast64_t waste; /* tests of the residual that it would have saved */
    atomic_bool ready;          /* the tree may be read, without the lock */
    pthread_mutex_t lock;       /* of all below */
    struct sorter *sorter;
    struct box_tree tree;
    struct error err;
    double seconds; /* that it took to build */
};

/* `shape` is that of the inner side. What does not fit in `memory` is spilled. */
void inner_index_init(struct inner_index *index, const struct table *inner,
                      const struct table *outer, struct box_shape shape, struct spill *spill,
                      size_t memory);
void inner_index_free(struct inner_index *index);

/* Takes note of one outer row's walk, and may build the index or wait for it. */
void inner_index_note_walk(struct inner_index *index, uint64_t tests, uint64_t matches,
                           struct error *err);

/* `index` may be NULL. */
static inline bool inner_index_is_ready(const struct inner_index *index)
{
    return index && atomic_load_explicit(&index->ready, memory_order_acquire);
}

#endif
