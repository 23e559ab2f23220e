/* Sorts rows in memory, one range of the order at a time, so that each is sorted within the cache.
 *
 * Rows come in any order, and to visit one that lies anywhere in a large memory costs as much as
 * to parse it. So each segment of about a MiB is first arranged by range. A range is then one piece
 * of each segment, which its sort, and later the join, fetch whole:
 *
 *   segments as loaded   b a c a c b | c c a b a b
 *   arranged             a a b b c c | a a b b c c
 *   range a              ^^^           ^^^
 *
 * Threads share the segments, and then the ranges. */
#ifndef TPJOIN_SORT_RANGES_H
#define TPJOIN_SORT_RANGES_H

#include "sort/radix.h"
#include "sort/row_index.h"

/* Rows that lie one after the other. */
struct row_heap {
    char *data; /* padded */
    size_t size, count;
    size_t *marks; /* where some rows begin: the first, then one in about MARK_STRIDE bytes */
    size_t mark_count, mark_capacity;
};

enum { MARK_STRIDE = 16 << 10, SCRATCH_A_ROW = 2 * sizeof(struct sort_entry) };

struct range_sort {
    const struct row_heap *const *heaps;
    size_t heap_count;
    char
        *scratch; /* SCRATCH_A_ROW for each row, padded, aligned, and clear of the heaps' padding */
    struct row_index out;
    unsigned threads;
};

/* Moves the rows within their heaps, and lists them in `out`. */
bool ranges_sort(const struct range_sort *sort, struct error *err);

#endif
