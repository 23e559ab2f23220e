/* Remembers hashes in fixed memory, and counts them: a Bloom filter with a hash's bits in one word.
 * It never forgets one, but as it fills up it takes ever more new ones for known. */
#ifndef TPJOIN_PICTURE_SIEVE_H
#define TPJOIN_PICTURE_SIEVE_H

#include "base/text.h"

enum { SIEVE_WORDS = 1 << 17 };

/* A zeroed sieve is empty. */
struct sieve {
    double count;     /* an estimate, which is as good as exact up to a thousand */
    uint64_t clogged; /* of all the ways to pick a word and its bits, those that are all set */
    uint64_t words[SIEVE_WORDS];
};

bool sieve_holds(const struct sieve *sieve, uint64_t hash);
/* Of a hash that was not added before. */
void sieve_add(struct sieve *sieve, uint64_t hash);
/* Whether so few hashes pass for new that the count is only a lower bound. */
bool sieve_is_full(const struct sieve *sieve);

#endif
