/* A 64-bit hash that is the same on every machine and in every release: --shard depends on it.
 * It is inline and hand-written because most of its inputs are one or two words long. */
#ifndef TPJOIN_BASE_HASH_H
#define TPJOIN_BASE_HASH_H

#include "base/text.h"

/* A bijection that spreads every bit of x over the result. */
static ALWAYS_INLINE uint64_t hash_mix(uint64_t x)
{
    x = (x ^ x >> 32) * 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 29) * 0xBF58476D1CE4E5B9U;
    return x ^ x >> 32;
}

/* The text must be padded. */
static ALWAYS_INLINE uint64_t hash_padded(struct text text)
{
    uint64_t hash = text.len * 0x9E3779B97F4A7C15U;
    size_t at = 0;
    for (; at + 8 <= text.len; at += 8)
        hash = hash_mix(hash ^ load_word(text.ptr + at));
    uint64_t tail = ((uint64_t)1 << 8 * (text.len - at)) - 1;
    return hash_mix(hash ^ (load_word(text.ptr + at) & tail));
}

#endif
