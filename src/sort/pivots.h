/* Cuts the order into ranges of about equal size, by a sample, and finds the range of a row.
 *
 * A range begins at a pivot: the first few words (words.h) of a sampled row. Rows that agree in
 * those share a range, however many they are. */
#ifndef TPJOIN_SORT_PIVOTS_H
#define TPJOIN_SORT_PIVOTS_H

#include "sort/radix.h"

enum { FOUND_AT_ONCE = 8 };

struct pivots {
    size_t ranges;      /* a power of two */
    struct text prefix; /* of all the sample's keys; the words begin after it */
    size_t key_words;
    /* A tree in which node n has the children 2n and 2n + 1. Each has the key's words and the
     * start's. */
    uint64_t *tree;
};

/* The sample is sorted, and not empty. The caller frees `tree`. */
bool pivots_choose(struct pivots *pivots, struct sort_list sample, size_t ranges,
                   struct error *err);
/* The searches wait for the same kind of things, so several take hardly longer than one. */
void pivots_find(const struct pivots *pivots, const struct row *const rows[FOUND_AT_ONCE],
                 uint16_t ranges[FOUND_AT_ONCE]);

#endif
