/* Scratch memory to find the rows of a window that have the same lineage. */
#ifndef TPJOIN_ACTIVE_LINEAGE_SET_H
#define TPJOIN_ACTIVE_LINEAGE_SET_H

#include "sort/row.h"

struct lineage_entry {
    const struct row *row; /* the first with this lineage; NULL in an empty place */
    unsigned marks;        /* the caller's; 0 at first */
};

/* A zeroed set needs lineage_set_reset before use. */
struct lineage_set {
    struct lineage_entry *entries;
    size_t size, capacity;
};

/* Empties the set and makes room for `count` rows. */
bool lineage_set_reset(struct lineage_set *set, size_t count);
/* The entry for the row's lineage, which is added if it is new. */
struct lineage_entry *lineage_set_add(struct lineage_set *set, const struct row *row);
void lineage_set_free(struct lineage_set *set);

/* Fails if two rows with the same lineage differ in its probability, or in a weight. */
bool rows_agree(const struct row *a, const struct row *b, struct error *err);

#endif
