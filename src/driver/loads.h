/* The loads of a plan's inputs: what each is to do, and what follows once all are done. */
#ifndef TPJOIN_DRIVER_LOADS_H
#define TPJOIN_DRIVER_LOADS_H

#include "load/load.h"
#include "plan/budget.h"
#include "plan/plan.h"

/* All but its sorter, and what becomes of bad rows. */
struct load load_of(const struct plan *plan, enum side side, struct budget budget,
                    struct stats *stats);

/* Finds the faults that only both inputs together show, and the kind in which times print. */
bool loads_check(const struct plan *plan, const struct load_result loads[SIDES],
                 enum time_kind *times, struct error *err);

/* Gives the warnings, and applies the last rules. */
bool loads_judge(struct plan *plan, const struct load_result loads[SIDES], enum time_kind times,
                 struct error *err);

#endif
