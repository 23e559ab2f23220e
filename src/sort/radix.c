/* A most-significant-first radix sort that visits each row as seldom as it can.
 *
 * A row's place in the order is a string of 64-bit words: its key, seven bytes a word, then its
 * start, then its number. For a list of rows that agree up to some depth, we fetch the next word of
 * each into its entry, sort the entries by that word without touching a row, and go deeper only
 * into the groups whose words are equal. Bytes that all keys of a list share are stepped over:
 *
 *   src/join/b.c            "src/" is common        join/b.  \  equal, so one
 *   src/sort/a.c     ->     and costs no pass  ->   join/b.  /  word deeper
 *   src/join/b.h                                    sort/a.     done
 *
 * qsort would fetch two rows from anywhere in memory for each of its n log n comparisons. Here the
 * fetches are a few passes over a list, which can be prefetched. */
#include "sort/radix.h"

#include "base/shrink.h"
#include "base/team.h"

#include <pthread.h>

enum {
    KEY_STEP = 7,        /* a word's eighth byte tells how many of the seven are the key's */
    COMPARED_ROWS = 4,   /* so few are sorted by comparing the rows themselves */
    INSERTED_WORDS = 24, /* and so few words by insertion */
    RADIX_BITS = 11,     /* of one radix pass */
    FETCH_AHEAD = 16,    /* rows */
    CACHED_ROWS = 1024,  /* so many are fetched once, and stay for all deeper passes */
    SHARED_ROWS = 1 << 13,
    POOL_SIZE = 256,
};

enum part { PART_KEY, PART_START_FLOOR, PART_START_FRACTION, PART_NUMBER, PART_NONE };

/* Rows that agree on all before `part`, and on the first `offset` bytes of the key. */
struct group {
    struct sort_list list;
    enum part part;
    size_t offset;
    bool cached;
};

/* Large groups that wait for a thread. */
struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct group groups[POOL_SIZE];
    size_t waiting, running;
};

static void insert_words(struct sort_entry *entries, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        struct sort_entry entry = entries[i];
        size_t at = i;
        for (; at > 0 && entry.word < entries[at - 1].word; at--)
            entries[at] = entries[at - 1];
        entries[at] = entry;
    }
}

static void insert_rows(struct sort_entry *entries, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        struct row *row = entries[i].row;
        size_t at = i;
        for (; at > 0 && row_before(row, entries[at - 1].row); at--)
            entries[at].row = entries[at - 1].row;
        entries[at].row = row;
    }
}

static unsigned bit_length(uint64_t x)
{
    return 64 - (unsigned)__builtin_clzll(x);
}

/* Sorts `from` by word. The passes go back and forth between the two arrays, and the result ends in
 * `from` if `stay`, else in `other`. Each pass takes the highest bits that differ. */
static void sort_words(struct sort_entry *from, struct sort_entry *other, size_t count, bool stay)
{
    uint64_t differing = 0;
    if (count <= SHRUNK(INSERTED_WORDS))
        insert_words(from, count);
    else
        for (size_t i = 1; i < count; i++)
            differing |= from[i].word ^ from[0].word;
    if (differing == 0) {
        if (!stay)
            memcpy(other, from, count * sizeof *from);
        return;
    }

    unsigned most_bits = (unsigned)SHRUNK(RADIX_BITS);
    unsigned bits = bit_length(count) - 1 < most_bits ? bit_length(count) - 1 : most_bits;
    unsigned shift = bit_length(differing) > bits ? bit_length(differing) - bits : 0;
    size_t mask = ((size_t)1 << bits) - 1;
    uint32_t next[1 << RADIX_BITS];
    memset(next, 0, (mask + 1) * sizeof *next);
    for (size_t i = 0; i < count; i++)
        next[from[i].word >> shift & mask]++;
    for (uint32_t bucket = 0, total = 0; bucket <= mask; bucket++) {
        uint32_t size = next[bucket];
        next[bucket] = total;
        total += size;
    }
    for (size_t i = 0; i < count; i++)
        other[next[from[i].word >> shift & mask]++] = from[i];
    for (size_t start = 0; start < count;) {
        size_t end = next[other[start].word >> shift & mask];
        sort_words(other + start, from + start, end - start, !stay);
        start = end;
    }
}

/* How far two keys agree, given that they do up to `from`; at most `limit`. */
static size_t agreement(struct text a, struct text b, size_t from, size_t limit)
{
    limit = a.len < limit ? a.len : limit;
    limit = b.len < limit ? b.len : limit;
    for (size_t at = from; at < limit; at += 8) {
        uint64_t differing = load_word(a.ptr + at) ^ load_word(b.ptr + at);
        if (differing) {
            at += (size_t)__builtin_ctzll(differing) / 8;
            return at < limit ? at : limit;
        }
    }
    return limit;
}

/* The lowest byte is the number of key bytes in the word, or 8 if more follow. */
static uint64_t key_word(struct text key, size_t offset)
{
    size_t left = key.len - offset;
    uint64_t word = __builtin_bswap64(load_word(key.ptr + offset));
    if (left > KEY_STEP)
        return (word & ~(uint64_t)0xFF) | (KEY_STEP + 1);
    return (word & ~(UINT64_MAX >> 8 * left)) | left;
}

/* Fetches the words at `offset` if all keys agree up to there, and returns how far they do. */
static size_t try_key_words(const struct group *group, size_t offset)
{
    struct sort_entry *entries = group->list.entries;
    struct text first = row_key(entries[0].row);
    size_t count = group->list.count;
    size_t ahead = entries[0].row->key_at + offset;
    for (size_t i = 0; i < count; i++) {
        if (!group->cached && i + FETCH_AHEAD < count) {
            __builtin_prefetch(&entries[i + FETCH_AHEAD].row->key_at);
            __builtin_prefetch(entries[i + FETCH_AHEAD].row->data + ahead);
        }
        struct text key = row_key(entries[i].row);
        offset = agreement(first, key, group->offset, offset);
        entries[i].word = key_word(key, offset);
    }
    return offset;
}

/* A sample suggests how far the keys agree, so that one pass mostly both checks and fetches. */
static void fetch_key_words(struct group *group)
{
    const struct sort_entry *entries = group->list.entries;
    size_t guess = SIZE_MAX;
    for (size_t i = group->list.count - 1; i > 0 && guess > group->offset; i /= 2)
        guess = agreement(row_key(entries[0].row), row_key(entries[i].row), group->offset, guess);
    size_t offset = try_key_words(group, guess);
    if (offset < guess)
        try_key_words(group, offset);
    group->offset = offset;
}

static void fetch_words(struct group *group)
{
    if (group->part == PART_KEY) {
        fetch_key_words(group);
        return;
    }
    struct sort_entry *entries = group->list.entries;
    for (size_t i = 0; i < group->list.count; i++) {
        if (!group->cached && i + FETCH_AHEAD < group->list.count)
            __builtin_prefetch(entries[i + FETCH_AHEAD].row);
        const struct row *row = entries[i].row;
        if (group->part == PART_START_FLOOR)
            entries[i].word = (uint64_t)decimal_floor(row->ts) ^ (uint64_t)1 << 63;
        else
            entries[i].word = group->part == PART_NUMBER ? row->number : (uint64_t)row->ts;
    }
}

/* The rows of a sorted group from `start` on whose words are equal, one word deeper. */
static struct group subgroup(const struct group *group, size_t start)
{
    struct sort_entry *first = group->list.entries + start;
    size_t count = 1;
    while (start + count < group->list.count && first[count].word == first->word)
        count++;
    struct group deeper = {.list = {first, group->list.spare + start, count},
                           .part = group->part,
                           .cached = group->cached};
    if (group->part == PART_KEY && (first->word & 0xFF) > KEY_STEP)
        deeper.offset = group->offset + KEY_STEP;
    else
        deeper.part++;
    return deeper;
}

static bool pool_offer(struct pool *pool, struct group group)
{
    pthread_mutex_lock(&pool->lock);
    bool taken = pool->waiting < SHRUNK(POOL_SIZE);
    if (taken) {
        pool->groups[pool->waiting++] = group;
        pthread_cond_signal(&pool->changed);
    }
    pthread_mutex_unlock(&pool->lock);
    return taken;
}

static void fetch_rows(const struct sort_entry *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        row_fetch(entries[i].row);
}

/* Loops on a subgroup of over half the rows and recurs on the others, to bound the depth. */
static void sort_group(struct pool *pool, struct group group)
{
    while (group.list.count > SHRUNK(COMPARED_ROWS) && group.part != PART_NONE) {
        if (!group.cached && group.list.count <= SHRUNK(CACHED_ROWS)) {
            fetch_rows(group.list.entries, group.list.count);
            group.cached = true;
        }
        fetch_words(&group);
        sort_words(group.list.entries, group.list.spare, group.list.count, true);
        struct group most = {.list.count = 0};
        for (size_t start = 0; start < group.list.count;) {
            struct group deeper = subgroup(&group, start);
            size_t count = deeper.list.count;
            if (count > group.list.count / 2)
                most = deeper;
            else if (count > 1 && (count < SHRUNK(SHARED_ROWS) || !pool_offer(pool, deeper)))
                sort_group(pool, deeper);
            start += count;
        }
        group = most;
    }
    insert_rows(group.list.entries, group.list.count);
}

static void sort_pool(void *context, unsigned member)
{
    (void)member;
    struct pool *pool = context;
    pthread_mutex_lock(&pool->lock);
    while (pool->waiting > 0 || pool->running > 0) {
        if (pool->waiting == 0) {
            pthread_cond_wait(&pool->changed, &pool->lock);
            continue;
        }
        struct group group = pool->groups[--pool->waiting];
        pool->running++;
        pthread_mutex_unlock(&pool->lock);
        sort_group(pool, group);
        pthread_mutex_lock(&pool->lock);
        if (--pool->running == 0)
            pthread_cond_broadcast(&pool->changed);
    }
    pthread_mutex_unlock(&pool->lock);
}

void radix_sort(const struct sort_list *lists, size_t count, unsigned threads)
{
    struct pool pool = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    size_t rows = 0;
    for (size_t i = 0; i < count; i++) {
        pool.groups[pool.waiting++] = (struct group){.list = lists[i], .part = PART_KEY};
        rows += lists[i].count;
    }
    team_run(rows < SHRUNK(SHARED_ROWS) ? 1 : threads, sort_pool, &pool);
}
