/* Items of one size that come and go by the million, and are freed all at once.
 *
 * They lie side by side in the order of their first use. With malloc, freeing 200,000 that hold
 * together took a quarter of a --count. */
#ifndef TPJOIN_BASE_POOL_H
#define TPJOIN_BASE_POOL_H

#include "base/buffer.h"

/* Zero it, and set `item_size`. */
struct item_pool {
    size_t item_size; /* at least that of a pointer */
    void *unused;
    char **blocks;
    size_t block_count, block_capacity;
    size_t made; /* items */
};

/* An item is zeroed when it is first taken. One that was given back is as it was left, but for its
 * first word. NULL if memory is short. */
void *pool_take(struct item_pool *pool);

static inline void pool_give(struct item_pool *pool, void *item)
{
    memcpy(item, (const void *)&pool->unused, sizeof pool->unused);
    pool->unused = item;
}

/* Frees every item, taken or not, after calling `release` on it unless that is NULL. */
void pool_free(struct item_pool *pool, void (*release)(void *item));

#endif
