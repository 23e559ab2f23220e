/* Sorts rows in memory, into the order of row_before. */
#ifndef TPJOIN_SORT_RADIX_H
#define TPJOIN_SORT_RADIX_H

#include "sort/row.h"

struct sort_entry {
    uint64_t word; /* the sort's own */
    struct row *row;
};

/* `spare` has room for as many entries as there are to sort: fewer than 2^32. */
struct sort_list {
    struct sort_entry *entries, *spare;
    size_t count;
};

/* `cached` says that the rows are in the processor's cache. Allocates nothing. */
void radix_sort(struct sort_list list, bool cached, unsigned threads);

#endif
