/* An array of rows' addresses, each in as few bytes as the rows' spread needs: mostly four. */
#ifndef TPJOIN_SORT_ROW_INDEX_H
#define TPJOIN_SORT_ROW_INDEX_H

#include "sort/row.h"

struct row_index {
    char *entries; /* padded */
    uintptr_t base;
    size_t width;
    uint64_t mask;
};

/* For rows that start from `first` to `last`. The caller gives it its entries. */
static inline struct row_index index_for(uintptr_t first, uintptr_t last)
{
    size_t width = 4;
    while (width < 8 && (uint64_t)(last - first) >> 8 * width)
        width++;
    return (struct row_index){
        .base = first, .width = width, .mask = UINT64_MAX >> (64 - 8 * width)};
}

static inline struct row *index_row(const struct row_index *index, uint64_t at)
{
    uint64_t offset = load_word(index->entries + at * index->width) & index->mask;
    return (struct row *)(index->base + offset); /* NOLINT(performance-no-int-to-ptr) */
}

/* Touches no other entry, so threads may fill an index side by side. */
static inline void index_set(const struct row_index *index, uint64_t at, const struct row *row)
{
    char bytes[8];
    char *entry = index->entries + at * index->width;
    store_word(bytes, (uintptr_t)row - index->base);
    memcpy(entry, bytes, 4);
    memcpy(entry + index->width - 4, bytes + index->width - 4, 4);
}

#endif
