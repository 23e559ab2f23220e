/* Makes a row (row.h) in its smallest form: row_begin, then write the text, then row_end. */
#ifndef TPJOIN_SORT_ROW_WRITER_H
#define TPJOIN_SORT_ROW_WRITER_H

#include "sort/row.h"

/* The most that a row takes besides its text. */
enum {
    ROW_OVERHEAD_MAX =
        sizeof(struct row) + ROW_TIMES + ROW_CHANCE + ROW_HASH + sizeof(struct row_tail)
};

/* All of a row but its text. */
struct row_heading {
    decimal ts, te;
    struct chance chance;
    uint64_t number;
    uint64_t hash;  /* only with ROW_HASH */
    unsigned flags; /* any of ROW_NULL_KEY, ROW_ODD_LINEAGE and ROW_HASH */
};

static inline bool bounds_fit_head(decimal ts, decimal te)
{
    uint64_t start = (uint64_t)decimal_floor(ts);
    uint64_t length = (uint64_t)decimal_floor(te) - start;
    uint64_t from_least = start + ((uint64_t)1 << (63 - ROW_START_SHIFT));
    return (decimal_fraction(ts) | decimal_fraction(te) | length >> ROW_LENGTH_BITS |
            from_least >> (64 - ROW_START_SHIFT)) == 0;
}

/* Whether row_set_bounds can give the row these. */
static inline bool row_takes_bounds(const struct row *row, decimal ts, decimal te)
{
    return row_has(row, ROW_TIMES) || bounds_fit_head(ts, te);
}

static inline void row_set_bounds(struct row *row, decimal ts, decimal te)
{
    if (row_has(row, ROW_TIMES)) {
        memcpy(mempcpy(row->parts, &ts, sizeof ts), &te, sizeof te);
        return;
    }
    char length[8];
    store_word(length, (uint64_t)(decimal_floor(te) - decimal_floor(ts)));
    memcpy(row->length, length, sizeof row->length);
    row->word = (row->word & ((1U << ROW_START_SHIFT) - 1)) | (uint64_t)decimal_floor(ts)
                                                                  << ROW_START_SHIFT;
}

/* Returns the place for the text. */
static inline char *row_begin(struct row *row, const struct row_heading *heading)
{
    unsigned flags = heading->flags | (bounds_fit_head(heading->ts, heading->te) ? 0 : ROW_TIMES);
    char *out = row->parts + (flags & ROW_TIMES);
    size_t steps = smaller((uint64_t)(int64_t)(heading->chance.p * ROW_STEPS + 0.5), ROW_STEPS);
    struct chance stepped = chance_of_steps(steps);
    if (stepped.p != heading->chance.p || stepped.q != heading->chance.q) {
        flags |= ROW_CHANCE;
        out = mempcpy(out, &heading->chance, sizeof heading->chance);
    }
    if (flags & ROW_HASH) {
        store_word(out, heading->hash);
        out += 8;
    }
    row->word = flags | steps << ROW_FLAG_BITS;
    row->number = (uint32_t)heading->number;
    row_set_bounds(row, heading->ts, heading->te);
    return out;
}

/* `end` is that of the text, and `tail` says what is where in it, whether or not it is stored. */
static inline void row_end(struct row *row, const struct row_heading *heading, char *end,
                           struct row_tail tail)
{
    size_t size = (size_t)(end - (char *)row);
    tail.high_number = (uint32_t)(heading->number >> 32);
    if (size > UINT8_MAX || tail.extra_at || tail.high_number || tail.shape ||
        tail.has_alternatives) {
        *(struct row_tail *)end = tail;
        row->word |= ROW_TAIL;
        row->long_size = (uint32_t)(size + sizeof tail);
        return;
    }
    row->size = (uint8_t)size;
    row->facts_len = (uint8_t)tail.facts_len;
    row->lineage_len = (uint8_t)tail.lineage_len;
    row->key_at = (uint8_t)tail.key_at;
    row->key_len = (uint8_t)tail.key_len;
}

/* All that lies between the row's numbers and its tail. */
static inline struct text row_whole_text(const struct row *row)
{
    return text_between(row_text(row), row_has(row, ROW_TAIL) ? (const char *)row_tail(row)
                                                              : (const char *)row + row->size);
}

/* A copy with other bounds, another number and more text is at most so much larger, besides that.
 */
enum { ROW_GROWTH_MAX = ROW_TIMES + sizeof(struct row_tail) };

/* Writes such a copy. */
void row_recast(struct row *to, const struct row *from, decimal ts, decimal te, uint64_t number,
                struct text more);

#endif
