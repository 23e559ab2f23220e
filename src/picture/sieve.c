#include "picture/sieve.h"

#define ALL_PICKS ((double)SIEVE_WORDS * 64 * 64 * 64 * 64)

static uint64_t bits_of(uint64_t hash)
{
    const uint64_t one = 1;
    return one << (hash >> 58) | one << (hash >> 52 & 63) | one << (hash >> 46 & 63) |
           one << (hash >> 40 & 63);
}

static uint64_t picks_in(uint64_t word)
{
    uint64_t set = (uint64_t)__builtin_popcountll(word);
    return set * set * set * set;
}

/* The chance that a new hash is known for new. */
static double clearance(const struct sieve *sieve)
{
    return 1 - (double)sieve->clogged / ALL_PICKS;
}

bool sieve_holds(const struct sieve *sieve, uint64_t hash)
{
    return (bits_of(hash) & ~sieve->words[hash % SIEVE_WORDS]) == 0;
}

bool sieve_is_full(const struct sieve *sieve)
{
    return clearance(sieve) < 0.001;
}

/* Each hash that got through stands for those too that did not. */
void sieve_add(struct sieve *sieve, uint64_t hash)
{
    uint64_t *word = &sieve->words[hash % SIEVE_WORDS];
    sieve->count += sieve_is_full(sieve) ? 1 : 1 / clearance(sieve);
    sieve->clogged += picks_in(*word | bits_of(hash)) - picks_in(*word);
    *word |= bits_of(hash);
}
