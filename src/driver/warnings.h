/* The warnings about what loading has met. Those that rest on a guess are sniff/'s. */
#ifndef TPJOIN_DRIVER_WARNINGS_H
#define TPJOIN_DRIVER_WARNINGS_H

#include "load/loader.h"
#include "plan/plan.h"

/* Of rows that were left out, and of variables that may stand for two rows. */
void warn_of_rows(const struct plan *plan, const struct load_result loads[SIDES]);

/* The one among those that needs whole groups. */
void warn_of_superseded(const struct plan *plan, const struct load_result loads[SIDES]);

#endif
