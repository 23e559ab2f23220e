/* A row as it is sorted, spilled and joined: one block of bytes without pointers, at any address.
 *
 * Memory is what a run pays most for, so a row stores only what it must. The head has 22 bytes, and
 * serves for whole times, a p of four places and short text. What does not fit there has a part of
 * its own, and a flag:
 *
 *   head
 *   times     ROW_TIMES: both bounds in full
 *   chance    ROW_CHANCE
 *   hash      ROW_HASH: unless it is that of the lineage's text
 *   text      all that the output needs, ready-made:
 *     facts     its cells of a result row (facts.h)
 *     lineage   in the output's notation
 *     operands  what θ's residual needs of it
 *     key       unless the key is one of the facts, where key_at points instead
 *     extra     only if extra_at is not 0: a struct row_extra and what that counts
 *   tail      ROW_TAIL: a struct row_tail
 *
 * Rows lie in padded memory. This file reads them, and row_writer.h makes them. */
#ifndef TPJOIN_SORT_ROW_H
#define TPJOIN_SORT_ROW_H

#include "base/chance.h"
#include "base/decimal.h"
#include "base/hash.h"

#define UNALIGNED __attribute__((packed, may_alias))

/* The flag of a part before the text is that part's size. */
enum row_flag {
    ROW_NULL_KEY = 1,
    ROW_ODD_LINEAGE = 2, /* a cell that holds its lineage may need quotes */
    ROW_TAIL = 4,
    ROW_HASH = 8,
    ROW_CHANCE = 16,
    ROW_TIMES = 32,
};

enum {
    ROW_FLAG_BITS = 6,
    ROW_STEP_BITS = 14,
    ROW_START_SHIFT = ROW_FLAG_BITS + ROW_STEP_BITS, /* leaves enough for Unix milliseconds */
    ROW_LENGTH_BITS = 40,
    ROW_STEPS = 10000, /* make a p of 1 */
};

struct UNALIGNED row {
    uint64_t word;   /* from the lowest bit on: the flags, p in steps, and the start */
    uint32_t number; /* in its file, from 1 */
    union UNALIGNED {
        struct UNALIGNED {
            uint8_t size, facts_len, lineage_len, key_at, key_len;
        };
        uint32_t long_size; /* if it has a tail */
    };
    char length[ROW_LENGTH_BITS / 8]; /* te - ts, the lowest byte first */
    char parts[];
};

/* Places count from the start of the text. */
struct UNALIGNED row_tail {
    uint32_t facts_len, lineage_len, key_at, key_len, extra_at;
    uint32_t high_number; /* the bits that the head has no room for */
    uint8_t shape;        /* enum shape; without a tail, that of a variable */
    bool has_alternatives;
};

struct UNALIGNED row_extra {
    uint32_t stand_in_len; /* of a row of S: R's facts where there is no row of R */
    uint32_t full_len;     /* the lineage for the solver, if `lineage` does not say all */
    uint32_t variable_count;
    /* The first so many are not known to be true or false, or to make no difference. */
    uint32_t open_count;
    uint64_t variables[]; /* their hashes; then the two texts */
};

/* Any of them. */
static inline bool row_has(const struct row *row, unsigned flags)
{
    return __builtin_expect((row->word & flags) != 0, 0);
}

static inline const char *row_text(const struct row *row)
{
    return row->parts + (row->word & (ROW_TIMES | ROW_CHANCE | ROW_HASH));
}

/* Of the whole block. The head alone tells it. */
static ALWAYS_INLINE size_t row_size(const struct row *row)
{
    return row_has(row, ROW_TAIL) ? row->long_size : row->size;
}

static inline const struct row_tail *row_tail(const struct row *row)
{
    return (const struct row_tail *)((const char *)row + row->long_size) - 1;
}

static inline decimal row_full_bound(const struct row *row, size_t bound)
{
    decimal time;
    memcpy(&time, row->parts + bound * sizeof time, sizeof time);
    return time;
}

static ALWAYS_INLINE decimal row_ts(const struct row *row)
{
    if (row_has(row, ROW_TIMES))
        return row_full_bound(row, 0);
    return decimal_make((int64_t)row->word >> ROW_START_SHIFT, 0);
}

static ALWAYS_INLINE decimal row_te(const struct row *row)
{
    if (row_has(row, ROW_TIMES))
        return row_full_bound(row, 1);
    uint64_t length = load_word((const char *)(row + 1) - 8) >> (64 - ROW_LENGTH_BITS);
    return decimal_make(((int64_t)row->word >> ROW_START_SHIFT) + (int64_t)length, 0);
}

extern const double step_values[ROW_STEPS + 1]; /* steps / ROW_STEPS */

static inline struct chance chance_of_steps(size_t steps)
{
    return (struct chance){step_values[steps], step_values[ROW_STEPS - steps]};
}

static inline size_t row_steps(const struct row *row)
{
    return row->word >> ROW_FLAG_BITS & ((1U << ROW_STEP_BITS) - 1);
}

static ALWAYS_INLINE struct chance row_chance(const struct row *row)
{
    if (!row_has(row, ROW_CHANCE))
        return chance_of_steps(row_steps(row));
    struct chance chance;
    memcpy(&chance, row->parts + (row->word & ROW_TIMES), sizeof chance);
    return chance;
}

static ALWAYS_INLINE uint64_t row_number(const struct row *row)
{
    return row->number | (row_has(row, ROW_TAIL) ? (uint64_t)row_tail(row)->high_number << 32 : 0);
}

static ALWAYS_INLINE unsigned row_shape(const struct row *row)
{
    return row_has(row, ROW_TAIL) ? row_tail(row)->shape : 0;
}

static inline bool row_has_alternatives(const struct row *row)
{
    return row_has(row, ROW_TAIL) && row_tail(row)->has_alternatives;
}

static ALWAYS_INLINE struct text row_key(const struct row *row)
{
    if (row_has(row, ROW_TAIL))
        return (struct text){row_text(row) + row_tail(row)->key_at, row_tail(row)->key_len};
    return (struct text){row_text(row) + row->key_at, row->key_len};
}

static ALWAYS_INLINE bool same_key(const struct row *a, const struct row *b)
{
    return padded_equal(row_key(a), row_key(b));
}

static ALWAYS_INLINE struct text row_facts(const struct row *row)
{
    return (struct text){row_text(row),
                         row_has(row, ROW_TAIL) ? row_tail(row)->facts_len : row->facts_len};
}

static ALWAYS_INLINE struct text row_lineage(const struct row *row)
{
    if (row_has(row, ROW_TAIL))
        return (struct text){row_text(row) + row_tail(row)->facts_len, row_tail(row)->lineage_len};
    return (struct text){row_text(row) + row->facts_len, row->lineage_len};
}

static ALWAYS_INLINE const char *row_operands(const struct row *row)
{
    struct text lineage = row_lineage(row);
    return lineage.ptr + lineage.len;
}

/* Whether its lineage is surely one variable, and its text that variable's name. */
static inline bool row_is_named(const struct row *row)
{
    return !row_has(row, ROW_HASH | ROW_TAIL);
}

/* Of its lineage. */
static ALWAYS_INLINE uint64_t row_hash(const struct row *row)
{
    return row_has(row, ROW_HASH) ? load_word(row_text(row) - 8) : hash_padded(row_lineage(row));
}

/* Or NULL. */
static ALWAYS_INLINE const struct row_extra *row_extra(const struct row *row)
{
    if (!row_has(row, ROW_TAIL) || !row_tail(row)->extra_at)
        return NULL;
    return (const struct row_extra *)(row_text(row) + row_tail(row)->extra_at);
}

/* The variables in a row's lineage. A group of alternatives is one variable. */
struct row_variables {
    size_t count;
    size_t open_count; /* through the first so many, its truth may depend on another row's */
    const struct row *row;
    const struct row_extra *extra;
};

static inline struct row_variables row_variables(const struct row *row)
{
    const struct row_extra *extra = row_extra(row);
    if (!extra)
        return (struct row_variables){1, 1, row, NULL};
    return (struct row_variables){extra->variable_count, extra->open_count, row, extra};
}

static inline uint64_t hash_at(const struct row_variables *variables, size_t index)
{
    return variables->extra ? variables->extra->variables[index] : row_hash(variables->row);
}

static inline struct text extra_stand_in(const struct row_extra *extra)
{
    return (struct text){(const char *)(extra + 1) + extra->variable_count * sizeof(uint64_t),
                         extra->stand_in_len};
}

/* Only for a row that was packed with a stand-in. */
static inline struct text row_stand_in(const struct row *row)
{
    return extra_stand_in((const struct row_extra *)(row_text(row) + row_tail(row)->extra_at));
}

/* Its lineage with all the weights that its cell gave. */
static inline struct text row_formula(const struct row *row)
{
    const struct row_extra *extra = row_extra(row);
    if (!extra || extra->full_len == 0)
        return row_lineage(row);
    struct text before = extra_stand_in(extra);
    return (struct text){before.ptr + before.len, extra->full_len};
}

/* Whether two rows are true together and false together, by their lineage and its chance. */
static inline bool same_event(const struct row *a, const struct row *b)
{
    return row_chance(a).p == row_chance(b).p && row_chance(a).q == row_chance(b).q &&
           text_equal(row_formula(a), row_formula(b));
}

/* Equal for such rows. */
static inline uint64_t event_hash(const struct row *row)
{
    struct chance chance = row_chance(row);
    uint64_t bits[2];
    memcpy(bits, &chance, sizeof bits);
    return hash_mix(hash_mix(hash_padded(row_formula(row)) ^ bits[0]) ^ bits[1]);
}

/* Whether it is true, whatever other rows are. An alternative with p = 1 may have a rival with p =
 * 1e-20. */
static ALWAYS_INLINE bool row_is_certain(const struct row *row)
{
    bool certain = row_has(row, ROW_CHANCE) ? row_chance(row).q == 0 : row_steps(row) == ROW_STEPS;
    return certain && !row_has_alternatives(row);
}

/* The order of rows under one key. */
static ALWAYS_INLINE bool row_starts_before(const struct row *a, const struct row *b)
{
    return row_ts(a) != row_ts(b) ? row_ts(a) < row_ts(b) : row_number(a) < row_number(b);
}

/* The sort order: key, start, number. No two rows of an input are equal. */
static inline bool row_before(const struct row *a, const struct row *b)
{
    int order = padded_compare(row_key(a), row_key(b));
    return order ? order < 0 : row_starts_before(a, b);
}

/* Sorted rows are not side by side in memory, so they are fetched so many ahead. */
enum { FETCH_AHEAD = 16 };

static ALWAYS_INLINE void row_fetch(const struct row *row)
{
    for (size_t line = 0; line < 2; line++)
        __builtin_prefetch((const char *)row + 64 * line);
    __asm__ volatile(""); /* or gcc drops a call that only fetches, as having no effect */
}

/* How many threads can work on rows of this size in so much memory. Each has several copies of a
 * row, and the solver needs some twenty bytes for each of a lineage's. */
static inline unsigned threads_for_rows(size_t size, size_t memory, unsigned threads)
{
    size_t fitting = 1 + memory / (24 * size + 1);
    return fitting < threads ? (unsigned)fitting : threads;
}

#endif
