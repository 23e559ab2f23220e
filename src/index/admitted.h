/* An inner table without the rows that fail a conjunct on their side alone.
 *
 * That conjunct was decided when each row was read. The rows that fail it are still sorted, since
 * their keys count for the warnings, and an outer join prints them. But no outer row visits them.
 */
#ifndef TPJOIN_INDEX_ADMITTED_H
#define TPJOIN_INDEX_ADMITTED_H

#include "sort/table.h"
#include "theta/theta.h"

/* Empty if zeroed. In memory, it shares its rows and its annex with the whole table. */
struct admitted {
    struct table table;
    struct pages entries;
};

/* admitted_free must follow, whatever fails. */
bool admitted_select(struct admitted *admitted, const struct table *whole,
                     const struct theta *theta, enum side side, struct error *err);
void admitted_free(struct admitted *admitted);

#endif
