/* A most-significant-first radix sort that visits each row as seldom as it can.
 *
 * A row's place in the order is a string of words (words.h). For a list of rows that agree up to
 * some depth, we fetch the next word of each into its entry, sort the entries by that word without
 * touching a row, and go deeper only into the buckets whose words are equal. Bytes that all keys of
 * a list share are stepped over:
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
#include "sort/words.h"

#include <pthread.h>

enum {
    COMPARED_ROWS = 4,   /* so few are sorted by comparing the rows themselves */
    INSERTED_WORDS = 24, /* and so few words by insertion */
    RADIX_BITS = 13,     /* of one radix pass */
    CACHED_ROWS = 1024,  /* so many are fetched once, and stay for all deeper passes */
    SHARED_ROWS = 1 << 13,
    POOL_SIZE = 256,
};

enum sort_field { FIELD_KEY, FIELD_START_FLOOR, FIELD_START_FRACTION, FIELD_NUMBER, FIELD_NONE };

/* Rows that agree on all before `field`, and on the first `offset` bytes of the key. */
struct radix_bucket {
    struct sort_list list;
    enum sort_field field;
    size_t offset;
    bool cached;
};

/* Large buckets that wait for a thread. */
struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    struct radix_bucket buckets[POOL_SIZE];
    size_t waiting, running;
};

/* Sorts `from` by insertion, in place if `stay`, else into `other`. */
static void finish_words(struct sort_entry *from, struct sort_entry *other, size_t count, bool stay)
{
    struct sort_entry *to = stay ? from : other;
    for (size_t i = 0; i < count; i++) {
        struct sort_entry entry = from[i];
        size_t at = i;
        for (; at > 0 && entry.word < to[at - 1].word; at--)
            to[at] = to[at - 1];
        to[at] = entry;
    }
}

static inline bool precedes(const struct radix_bucket *bucket, const struct row *a,
                            const struct row *b)
{
    int order = 0;
    if (bucket->field == FIELD_KEY) {
        size_t known = bucket->offset;
        order = padded_compare((struct text){row_key(a).ptr + known, row_key(a).len - known},
                               (struct text){row_key(b).ptr + known, row_key(b).len - known});
    }
    return order ? order < 0 : row_starts_before(a, b);
}

static void insert_rows(const struct radix_bucket *bucket)
{
    struct sort_entry *entries = bucket->list.entries;
    for (size_t i = 1; i < bucket->list.count; i++) {
        struct row *row = entries[i].row;
        size_t at = i;
        for (; at > 0 && precedes(bucket, row, entries[at - 1].row); at--)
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
    if (count > SHRUNK(INSERTED_WORDS))
        for (size_t i = 1; i < count; i++)
            differing |= from[i].word ^ from[0].word;
    if (differing == 0) {
        finish_words(from, other, count, stay);
        return;
    }

    unsigned most_bits = (unsigned)SHRUNK(RADIX_BITS);
    unsigned bits = bit_length(count) - 1 < most_bits ? bit_length(count) - 1 : most_bits;
    unsigned shift = bit_length(differing) > bits ? bit_length(differing) - bits : 0;
    size_t mask = ((size_t)1 << bits) - 1;
    uint32_t next[mask + 1]; /* no larger, as many small passes may be on the stack */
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
    /* Small buckets are finished together, by one insertion that has little to move. */
    size_t unfinished = 0;
    for (size_t bucket = 0, start = 0; bucket <= mask && shift > 0; start = next[bucket++]) {
        if (next[bucket] - start <= SHRUNK(INSERTED_WORDS))
            continue;
        finish_words(other + unfinished, from + unfinished, start - unfinished, !stay);
        sort_words(other + start, from + start, next[bucket] - start, !stay);
        unfinished = next[bucket];
    }
    finish_words(other + unfinished, from + unfinished, count - unfinished, !stay);
}

/* How far two keys agree, given that they do up to `from`; at most `limit`. */
static size_t agreement(struct text a, struct text b, size_t from, size_t limit)
{
    limit = smaller(a.len, limit);
    limit = smaller(b.len, limit);
    return smaller(from + padded_mismatch(a.ptr + from, b.ptr + from, limit - from), limit);
}

/* Fetches the words at `offset` if all keys agree up to there, and returns how far they do. */
static size_t try_key_words(const struct radix_bucket *bucket, size_t offset)
{
    struct sort_entry *entries = bucket->list.entries;
    struct text first = row_key(entries[0].row);
    size_t count = bucket->list.count;
    size_t known = bucket->offset;
    size_t fetched = bucket->cached ? 0 : count - smaller(count, FETCH_AHEAD);
    for (size_t i = 0; i < count; i++) {
        if (i < fetched)
            row_fetch(entries[i + FETCH_AHEAD].row);
        struct text key = row_key(entries[i].row);
        if (offset > known)
            offset = agreement(first, key, known, offset);
        entries[i].word = key_word(key, offset);
    }
    return offset;
}

/* A sample suggests how far the keys agree, so that one pass mostly both checks and fetches. */
static void fetch_key_words(struct radix_bucket *bucket)
{
    const struct sort_entry *entries = bucket->list.entries;
    size_t guess = SIZE_MAX;
    for (size_t i = bucket->list.count - 1; i > 0 && guess > bucket->offset; i /= 2)
        guess = agreement(row_key(entries[0].row), row_key(entries[i].row), bucket->offset, guess);
    size_t offset = try_key_words(bucket, guess);
    if (offset < guess)
        try_key_words(bucket, offset);
    bucket->offset = offset;
}

static void fetch_words(struct radix_bucket *bucket)
{
    if (bucket->field == FIELD_KEY) {
        fetch_key_words(bucket);
        return;
    }
    struct sort_entry *entries = bucket->list.entries;
    for (size_t i = 0; i < bucket->list.count; i++) {
        if (!bucket->cached && i + FETCH_AHEAD < bucket->list.count)
            __builtin_prefetch(entries[i + FETCH_AHEAD].row);
        const struct row *row = entries[i].row;
        if (bucket->field == FIELD_START_FLOOR)
            entries[i].word = start_word(row);
        else
            entries[i].word =
                bucket->field == FIELD_NUMBER ? row_number(row) : (uint64_t)row_ts(row);
    }
}

/* The rows of a sorted bucket from `start` on whose words are equal, one word deeper. */
static struct radix_bucket subbucket(const struct radix_bucket *bucket, size_t start)
{
    struct sort_entry *first = bucket->list.entries + start;
    size_t count = 1;
    while (start + count < bucket->list.count && first[count].word == first->word)
        count++;
    struct radix_bucket deeper = {.list = {first, bucket->list.spare + start, count},
                                  .field = bucket->field,
                                  .cached = bucket->cached};
    if (bucket->field == FIELD_KEY && key_goes_on(first->word))
        deeper.offset = bucket->offset + KEY_STEP;
    else
        deeper.field++;
    return deeper;
}

static bool pool_offer(struct pool *pool, struct radix_bucket bucket)
{
    pthread_mutex_lock(&pool->lock);
    bool taken = pool->waiting < SHRUNK(POOL_SIZE);
    if (taken) {
        pool->buckets[pool->waiting++] = bucket;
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

/* Loops on a subbucket of over half the rows and recurs on the others, to bound the depth. */
static void sort_bucket(struct pool *pool, struct radix_bucket bucket)
{
    while (bucket.list.count > SHRUNK(COMPARED_ROWS) && bucket.field != FIELD_NONE) {
        if (!bucket.cached && bucket.list.count <= SHRUNK(CACHED_ROWS)) {
            fetch_rows(bucket.list.entries, bucket.list.count);
            bucket.cached = true;
        }
        fetch_words(&bucket);
        sort_words(bucket.list.entries, bucket.list.spare, bucket.list.count, true);
        struct radix_bucket most = {.list.count = 0};
        for (size_t start = 0; start < bucket.list.count;) {
            struct radix_bucket deeper = subbucket(&bucket, start);
            size_t count = deeper.list.count;
            if (count > bucket.list.count / 2)
                most = deeper;
            else if (count > 1 &&
                     (!pool || count < SHRUNK(SHARED_ROWS) || !pool_offer(pool, deeper)))
                sort_bucket(pool, deeper);
            start += count;
        }
        bucket = most;
    }
    insert_rows(&bucket);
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
        struct radix_bucket bucket = pool->buckets[--pool->waiting];
        pool->running++;
        pthread_mutex_unlock(&pool->lock);
        sort_bucket(pool, bucket);
        pthread_mutex_lock(&pool->lock);
        if (--pool->running == 0)
            pthread_cond_broadcast(&pool->changed);
    }
    pthread_mutex_unlock(&pool->lock);
}

void radix_sort(struct sort_list list, bool cached, unsigned threads)
{
    struct radix_bucket all = {.list = list, .field = FIELD_KEY, .cached = cached};
    if (threads == 1 || list.count < SHRUNK(SHARED_ROWS)) {
        sort_bucket(NULL, all);
        return;
    }
    struct pool pool = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    pool.buckets[pool.waiting++] = all;
    team_run(threads, sort_pool, &pool);
}
