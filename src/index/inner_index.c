#include "index/inner_index.h"

#include "base/shrink.h"
#include "index/entries.h"

/* In tests of the residual. */
enum {
    SEARCH_COST = 128,
    MATCH_COST = 8,
    ENTRY_COST = 16,
};

void inner_index_init(struct inner_index *index, const struct table *inner,
                      const struct table *outer, struct box_shape shape, struct spill *spill,
                      size_t memory)
{
    *index = (struct inner_index){.inner = inner,
                                  .outer = outer,
                                  .shape = shape,
                                  .spill = spill,
                                  .memory = memory,
                                  .lock = PTHREAD_MUTEX_INITIALIZER};
}

void inner_index_free(struct inner_index *index)
{
    const struct table *entries = index->tree.entries;
    if (entries && entries->spill)
        spill_release(entries->spill, entries->span);
    box_tree_free(&index->tree);
    sorter_free(index->sorter);
}

static bool build(struct inner_index *index, struct error *err)
{
    double start = clock_seconds();
    index->sorter = sorter_new(&(struct sort_options){index->spill, index->memory / 4 * 3, 1}, err);
    bool built = index->sorter &&
                 entries_sort(index->sorter, &index->shape, index->inner, index->outer, err) &&
                 box_tree_build(&index->tree, index->shape, sorter_table(index->sorter),
                                index->memory - sorter_memory(index->sorter), err);
    index->seconds = clock_seconds() - start;
    return built;
}

void inner_index_note_walk(struct inner_index *index, uint64_t tests, uint64_t matches,
                           struct error *err)
{
    uint64_t cost = SHRUNK(SEARCH_COST) + smaller(MATCH_COST, SHRUNK(SEARCH_COST)) * matches;
    if (tests <= cost || inner_index_is_ready(index))
        return;
    uint64_t waste = atomic_fetch_add(&index->waste, tests - cost) + tests - cost;
    if (waste <= SHRUNK(ENTRY_COST) * index->inner->count)
        return;
    pthread_mutex_lock(&index->lock);
    if (!index->sorter && index->err.kind == ERROR_NONE && build(index, &index->err))
        atomic_store_explicit(&index->ready, true, memory_order_release);
    if (index->err.kind != ERROR_NONE && err->kind == ERROR_NONE)
        *err = index->err;
    pthread_mutex_unlock(&index->lock);
}
