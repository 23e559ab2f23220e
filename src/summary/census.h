/* Finds out in bounded memory whether an open variable occurs twice among any number of rows, by
 * sorting the variables' hashes. Two that collide only look shared, as in active/occurrences.h. */
#ifndef TPJOIN_SUMMARY_CENSUS_H
#define TPJOIN_SUMMARY_CENSUS_H

#include "sort/sorter.h"

/* Zero it, and set `directory`, where it may spill. It must stay at its address. */
struct census {
    const char *directory;
    struct spill spill;
    struct sorter *sorter; /* NULL while it is empty */
    uint64_t count;
};

bool census_add(struct census *census, const struct row *row, struct error *err);
/* Leaves the census to be cleared. */
bool census_find_repeat(struct census *census, bool *found, struct error *err);
/* Also frees it. */
void census_clear(struct census *census);

#endif
