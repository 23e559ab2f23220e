/* A row as it is sorted, spilled and joined: one block of bytes without pointers.
 *
 * All that the output needs of it is ready-made text. After the header:
 *
 *   facts     its cells of a result row (facts.h)
 *   lineage   in the output's notation
 *   operands  what θ's residual needs of it
 *   key       unless the key is one of the facts, where key_at points instead
 *   extra     only if extra_at is not 0: a struct row_extra and what that counts
 *
 * Rows lie in padded memory, 8-aligned. */
#ifndef TPJOIN_SORT_ROW_H
#define TPJOIN_SORT_ROW_H

#include "base/chance.h"
#include "base/decimal.h"
#include "base/hash.h"

struct row {
    decimal ts, te;
    struct chance chance;
    uint64_t hash;        /* of its lineage */
    uint64_t number : 56; /* in its file, from 1 */
    uint64_t shape : 2;   /* enum shape */
    uint64_t has_alternatives : 1;
    uint64_t null_key : 1;
    uint64_t odd_lineage : 1; /* a cell that holds its lineage may need quotes */
    uint32_t size;            /* of the whole block; a multiple of 8 */
    uint32_t key_at, key_len;
    uint32_t facts_len, lineage_len;
    uint32_t extra_at; /* a multiple of 8 */
    char data[];
};

struct row_extra {
    uint32_t stand_in_len; /* of a row of S: R's facts where there is no row of R */
    uint32_t full_len;     /* the lineage for the solver, if `lineage` does not say all */
    uint32_t variable_count;
    /* The first so many are not known to be true or false, or to make no difference. */
    uint32_t open_count;
    uint64_t variables[]; /* their hashes; then the two texts */
};

static inline size_t row_align(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

/* Sorted rows lie anywhere in memory, so they are fetched ahead, and in bursts: a fetch waits for
 * its page's address, and only fetches that are close together wait at the same time. */
enum { FETCH_BURST = 32 };

static inline void row_fetch(const struct row *row)
{
    for (size_t line = 0; line < 3; line++)
        __builtin_prefetch((const char *)row + 64 * line);
    __asm__ volatile(""); /* or gcc drops a call that only fetches, as having no effect */
}

/* How many threads can work on rows of this size in so much memory. Each has several copies of a
 * row, and the solver needs some twenty bytes for each of a lineage's. */
static inline unsigned threads_for_rows(size_t row_size, size_t memory, unsigned threads)
{
    size_t fitting = 1 + memory / (24 * row_size + 1);
    return fitting < threads ? (unsigned)fitting : threads;
}

static inline struct text row_key(const struct row *row)
{
    return (struct text){row->data + row->key_at, row->key_len};
}

static inline bool same_key(const struct row *a, const struct row *b)
{
    return text_equal(row_key(a), row_key(b));
}

static inline struct text row_facts(const struct row *row)
{
    return (struct text){row->data, row->facts_len};
}

static inline struct text row_lineage(const struct row *row)
{
    return (struct text){row->data + row->facts_len, row->lineage_len};
}

static inline const char *row_operands(const struct row *row)
{
    return row->data + row->facts_len + row->lineage_len;
}

static inline const struct row_extra *row_extra(const struct row *row)
{
    return (const struct row_extra *)(const void *)(row->data + row->extra_at);
}

/* The hashes of the variables in its lineage. A group of alternatives is one variable. */
static inline const uint64_t *row_variables(const struct row *row, size_t *count)
{
    *count = row->extra_at ? row_extra(row)->variable_count : 1;
    return row->extra_at ? row_extra(row)->variables : &row->hash;
}

/* Those through which its truth may depend on another row's. */
static inline const uint64_t *row_open_variables(const struct row *row, size_t *count)
{
    const uint64_t *hashes = row_variables(row, count);
    *count = row->extra_at ? row_extra(row)->open_count : 1;
    return hashes;
}

/* Only for a row that was packed with a stand-in. */
static inline struct text row_stand_in(const struct row *row)
{
    const struct row_extra *extra = row_extra(row);
    return (struct text){(const char *)(extra->variables + extra->variable_count),
                         extra->stand_in_len};
}

/* Its lineage with all the weights that its cell gave. */
static inline struct text row_formula(const struct row *row)
{
    if (!row->extra_at || row_extra(row)->full_len == 0)
        return row_lineage(row);
    struct text before = row_stand_in(row);
    return (struct text){before.ptr + before.len, row_extra(row)->full_len};
}

/* Whether two rows are true together and false together, by their lineage and its chance. */
static inline bool same_event(const struct row *a, const struct row *b)
{
    return a->chance.p == b->chance.p && a->chance.q == b->chance.q &&
           text_equal(row_formula(a), row_formula(b));
}

/* Equal for such rows. */
static inline uint64_t event_hash(const struct row *row)
{
    uint64_t bits[2];
    memcpy(bits, &row->chance, sizeof bits);
    return hash_mix(hash_mix(hash_padded(row_formula(row)) ^ bits[0]) ^ bits[1]);
}

/* Whether it is true, whatever other rows are. An alternative with p = 1 may have a rival with p =
 * 1e-20. */
static inline bool row_is_certain(const struct row *row)
{
    return row->chance.q == 0 && !row->has_alternatives;
}

/* The order of rows under one key. */
static inline bool row_starts_before(const struct row *a, const struct row *b)
{
    return a->ts != b->ts ? a->ts < b->ts : a->number < b->number;
}

/* The sort order: key, start, number. No two rows of an input are equal. */
static inline bool row_before(const struct row *a, const struct row *b)
{
    int order = text_compare(row_key(a), row_key(b));
    return order ? order < 0 : row_starts_before(a, b);
}

#endif
