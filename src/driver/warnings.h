/* The warnings that need all rows of the inputs. Those that a sample can give are sniff/'s. */
#ifndef TPJOIN_DRIVER_WARNINGS_H
#define TPJOIN_DRIVER_WARNINGS_H

#include "load/loader.h"
#include "plan/plan.h"

/* Of rows that were left out, and of variables that may stand for two rows. */
void warn_of_rows(const struct plan *plan, const struct load_result loads[SIDES]);

/* Sorted inputs without a common key mostly mean a wrong column, or keys spelled in two ways. */
bool warn_of_keys(const struct plan *plan, struct sorter *const sorters[SIDES],
                  const struct load_result loads[SIDES], struct error *err);

#endif
