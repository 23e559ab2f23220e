/* The map step of a shuffle (shuffle/exchange.h). */
#ifndef TPJOIN_DRIVER_MAP_STEP_H
#define TPJOIN_DRIVER_MAP_STEP_H

#include "shuffle/exchange.h"

/* Maps the job's share of each input. A fault in its data only goes into its report: it may come
 * of a wrong cut, and has no true line yet. */
bool map_step(const struct plan *plan, const struct exchange *exchange, struct stats *stats,
              struct error *err);

/* Maps one share into that file. A fault in its data goes to `failure`. */
bool map_share(const struct plan *plan, enum side side, const struct share *share,
               const struct exchange *exchange, const struct sealed_name *name, struct stats *stats,
               struct error *failure, struct error *err);

#endif
