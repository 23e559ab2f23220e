/* The report of a check, and the one way in which it searches: sort, then compare neighbours. */
#ifndef TPJOIN_CHECK_FINDINGS_H
#define TPJOIN_CHECK_FINDINGS_H

#include "file/outfile.h"
#include "sort/sorter.h"

struct findings {
    struct outfile *file;
    struct buffer text; /* not yet written */
    uint64_t faults;
    size_t memory; /* of each sort */
    struct stats *stats;
    struct error *err;
};

bool findings_flush(struct findings *findings);

/* Says whether `row` should take the place of `earlier`, which has the same key. For the first
 * of a key, that is NULL and the answer makes no difference. */
typedef bool row_comparison(void *context, const struct row *earlier, const struct row *row);

/* Sorts the rows, and compares each with an earlier one. */
bool findings_search(struct findings *findings, struct sorter *sorter, row_comparison *compare,
                     void *context);

#endif
