/* The entries of an index: for each inner row, a row with only its interval, its operands, its
 * position and whether it is certain. They are sorted by key, by slab, and within a slab by one
 * operand. */
#ifndef TPJOIN_INDEX_ENTRIES_H
#define TPJOIN_INDEX_ENTRIES_H

#include "sort/sorter.h"
#include "theta/box.h"

/* Fills an empty sorter and sorts it. */
bool entries_sort(struct sorter *sorter, const struct box_shape *shape, const struct table *inner,
                  const struct table *outer, struct error *err);

/* The position of the first inner row with its key. */
static inline uint64_t entry_group(const struct row *entry)
{
    return __builtin_bswap64(load_word(row_key(entry).ptr));
}

static inline uint64_t entry_position(const struct row *entry)
{
    return row_number(entry);
}

#endif
