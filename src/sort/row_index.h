/* An array of rows' addresses, each in as few bytes as the rows' spread needs: mostly four.
 *
 * It may also know the largest end in each block of rows, so that a walk can pass over those that
 * have ended. */
#ifndef TPJOIN_SORT_ROW_INDEX_H
#define TPJOIN_SORT_ROW_INDEX_H

#include "base/shrink.h"
#include "sort/row.h"

enum { INDEX_BLOCK_BITS = 6 };

struct row_index {
    char *entries; /* padded */
    uintptr_t base;
    size_t width;
    uint64_t mask;
    decimal *ends; /* or NULL: no row of a block ends later */
};

/* For rows that start from `first` to `last`. The caller gives it its entries, or calls
 * index_place. */
static inline struct row_index index_for(uintptr_t first, uintptr_t last)
{
    size_t width = 4;
    while (width < 8 && (uint64_t)(last - first) >> 8 * width)
        width++;
    return (struct row_index){
        .base = first, .width = width, .mask = UINT64_MAX >> (64 - 8 * width)};
}

static inline size_t index_block_rows(void)
{
    return (size_t)1 << SHRUNK(INDEX_BLOCK_BITS);
}

static inline size_t index_blocks(uint64_t count)
{
    return (count >> SHRUNK(INDEX_BLOCK_BITS)) + 1;
}

static inline size_t index_size(const struct row_index *index, uint64_t count)
{
    return index_blocks(count) * sizeof *index->ends + count * index->width;
}

/* Gives it padded and aligned memory of that size, for its entries and their ends. */
static inline void index_place(struct row_index *index, char *memory, uint64_t count)
{
    index->ends = (decimal *)(void *)memory;
    index->entries = memory + index_blocks(count) * sizeof *index->ends;
    for (size_t block = 0; block < index_blocks(count); block++)
        index->ends[block] = DECIMAL_INFINITY;
}

static inline struct row *index_row(const struct row_index *index, uint64_t at)
{
    uint64_t offset = load_word(index->entries + at * index->width) & index->mask;
    return (struct row *)(index->base + offset); /* NOLINT(performance-no-int-to-ptr) */
}

/* Touches no other entry, so threads may fill an index side by side. It leaves the ends to them. */
static inline void index_set(const struct row_index *index, uint64_t at, const struct row *row)
{
    char bytes[8];
    char *entry = index->entries + at * index->width;
    store_word(bytes, (uintptr_t)row - index->base);
    memcpy(entry, bytes, 4);
    memcpy(entry + index->width - 4, bytes + index->width - 4, 4);
}

/* For one who fills it from the start, perhaps anew: `at` is the number of rows so far. */
static inline void index_append(const struct row_index *index, uint64_t at, const struct row *row)
{
    index_set(index, at, row);
    decimal *end = &index->ends[at >> SHRUNK(INDEX_BLOCK_BITS)];
    *end = at & (index_block_rows() - 1) ? decimal_max(*end, row_te(row)) : row_te(row);
}

#endif
