/* A chained hash table whose chains run from new to old, so the newest entry is always a head. */
#include "probability/poll_memo.h"

#include "base/hash.h"

#include <stdlib.h>

enum { BUCKETS = 1 << 12, ROOM = 2 << 20 };

struct solved_poll {
    struct solved_poll *chain, *older;
    uint64_t hash;
    size_t bytes;
    size_t count;
    struct histogram histogram;
    struct vote votes[]; /* followed by the shares */
};

static uint64_t hash_poll(const struct poll *poll)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < poll->count; i++)
        hash += hash_mix((uint64_t)poll->votes[i].times << 32 | poll->votes[i].wire);
    return hash;
}

const struct histogram *memo_find(const struct poll_memo *memo, const struct poll *poll)
{
    if (!memo->newest)
        return NULL;
    uint64_t hash = hash_poll(poll);
    for (const struct solved_poll *at = memo->buckets[hash % BUCKETS]; at; at = at->chain)
        if (at->hash == hash && at->count == poll->count &&
            memcmp(at->votes, poll->votes, poll->count * sizeof *poll->votes) == 0)
            return &at->histogram;
    return NULL;
}

bool memo_add(struct poll_memo *memo, const struct poll *poll, const struct histogram *histogram)
{
    size_t vote_bytes = poll->count * sizeof *poll->votes;
    size_t share_bytes = histogram->end * sizeof *histogram->shares;
    size_t bytes = sizeof(struct solved_poll) + vote_bytes + share_bytes;
    if (memo->bytes + bytes > ROOM)
        return true;
    if (!memo->buckets)
        memo->buckets = calloc(BUCKETS, sizeof(struct solved_poll *));
    struct solved_poll *entry = memo->buckets ? malloc(bytes) : NULL;
    if (!entry)
        return false;
    uint64_t hash = hash_poll(poll);
    struct solved_poll **bucket = &memo->buckets[hash % BUCKETS];
    *entry = (struct solved_poll){*bucket, memo->newest, hash, bytes, poll->count, *histogram};
    entry->histogram.shares =
        memcpy(mempcpy(entry->votes, poll->votes, vote_bytes), histogram->shares, share_bytes);
    *bucket = memo->newest = entry;
    memo->bytes += bytes;
    return true;
}

void memo_release(struct poll_memo *memo, size_t bytes)
{
    while (memo->bytes > bytes) {
        struct solved_poll *entry = memo->newest;
        memo->buckets[entry->hash % BUCKETS] = entry->chain;
        memo->newest = entry->older;
        memo->bytes -= entry->bytes;
        free(entry);
    }
}

void memo_trim(struct poll_memo *memo, size_t bytes)
{
    if (bytes + 2 * (memo->bytes - bytes) > ROOM)
        memo_release(memo, bytes);
}

void memo_free(struct poll_memo *memo)
{
    memo_release(memo, 0);
    free(memo->buckets);
}
