/* One of the parts into which --shard splits a result. */
#ifndef TPJOIN_BASE_SHARD_H
#define TPJOIN_BASE_SHARD_H

#include "base/hash.h"

/* Part `index`, from 0, of `count`. A zeroed shard is the whole. */
struct shard {
    uint32_t index, count;
};

/* Divides by a hash, which keeps the parts even whatever pattern the numbers follow. */
static inline bool shard_has(struct shard shard, uint64_t number)
{
    return shard.count <= 1 || hash_mix(number) % shard.count == shard.index;
}

#endif
