/* A plan's inputs as sorted tables: reading, bad rows and the sort. */
#ifndef TPJOIN_DRIVER_TABLES_H
#define TPJOIN_DRIVER_TABLES_H

#include "load/loader.h"
#include "plan/budget.h"
#include "shuffle/ledger.h"

struct tables {
    struct spill spill;
    struct sorter *sorters[SIDES];
    struct load_result loads[SIDES];
    enum time_kind times;
    unsigned threads; /* that there is memory to sweep them with */
};

/* Where a shard finds its rows. */
struct shuffled {
    struct exchange exchange;
    struct ledger ledger;
};

/* Reads the inputs' files if `shuffled` is NULL. `tables` must stay at its address. tables_free
 * must follow, even after a failure. */
bool tables_make(struct tables *tables, struct plan *plan, const struct shuffled *shuffled,
                 struct budget budget, struct stats *stats, struct error *err);
void tables_free(struct tables *tables);

#endif
