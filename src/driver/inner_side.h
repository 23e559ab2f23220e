/* Readies the inner table of a join's pass, so that an outer row meets few rows that do not matter:
 * it leaves out those that can match nothing, fuses the certain ones, and provides for an index. */
#ifndef TPJOIN_DRIVER_INNER_SIDE_H
#define TPJOIN_DRIVER_INNER_SIDE_H

#include "driver/tables.h"
#include "index/admitted.h"
#include "join/sweep.h"

/* It starts zeroed, and must stay at its address. */
struct inner_side {
    struct admitted admitted;
    struct inner_index index;
};

/* Completes a pass that has its outer table and its residual. */
bool inner_side_open(struct inner_side *side, struct pass *pass, const struct plan *plan,
                     struct tables *tables, struct error *err);
void inner_side_close(struct inner_side *side);

#endif
