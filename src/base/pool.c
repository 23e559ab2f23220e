#include "base/pool.h"

#include <stdlib.h>

enum { BLOCK_ITEMS = 128, ITEM_ALIGNMENT = 8 };

static size_t stride_of(const struct item_pool *pool)
{
    return (pool->item_size + ITEM_ALIGNMENT - 1) / ITEM_ALIGNMENT * ITEM_ALIGNMENT;
}

static void *item_at(const struct item_pool *pool, size_t index)
{
    return pool->blocks[index / BLOCK_ITEMS] + index % BLOCK_ITEMS * stride_of(pool);
}

static bool add_block(struct item_pool *pool)
{
    if (pool->block_count == pool->block_capacity &&
        !array_grow((void *)&pool->blocks, &pool->block_capacity, pool->block_count + 1,
                    sizeof(char *)))
        return false;
    char *block = pool->blocks[pool->block_count] = calloc(BLOCK_ITEMS, stride_of(pool));
    pool->block_count += block != NULL;
    return block != NULL;
}

void *pool_take(struct item_pool *pool)
{
    void *item = pool->unused;
    if (item)
        memcpy((void *)&pool->unused, item, sizeof pool->unused);
    else if (pool->made < pool->block_count * BLOCK_ITEMS || add_block(pool))
        item = item_at(pool, pool->made++);
    return item;
}

void pool_free(struct item_pool *pool, void (*release)(void *item))
{
    for (size_t i = 0; release && i < pool->made; i++)
        release(item_at(pool, i));
    for (size_t i = 0; i < pool->block_count; i++)
        free(pool->blocks[i]);
    free((void *)pool->blocks);
}
