/* One of the parts into which --shard splits a result. */
#ifndef TPJOIN_BASE_SHARD_H
#define TPJOIN_BASE_SHARD_H

#include "base/hash.h"

/* Part `index`, from 0, of `count`. A zeroed shard is the whole. */
struct shard {
    uint32_t index, count;
};

/* One that has nothing. */
#define NO_SHARD ((struct shard){2, 2})

/* Divides by a hash, which keeps the parts even whatever pattern the numbers follow. */
static inline uint32_t shard_of(uint64_t number, uint32_t count)
{
    return (uint32_t)(hash_mix(number) % count);
}

static inline bool shard_has(struct shard shard, uint64_t number)
{
    return shard.count <= 1 || shard_of(number, shard.count) == shard.index;
}

#endif
