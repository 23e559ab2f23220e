/* How each step of a shuffle (shuffle/exchange.h) begins, and which of them gives a warning: the
 * plan gives those about the samples, and the audit those of the maps. */
#ifndef TPJOIN_DRIVER_STEPS_H
#define TPJOIN_DRIVER_STEPS_H

#include "shuffle/exchange.h"

/* Makes the plan, and opens its exchange. It changes the job's warnings as the step needs, so the
 * job is the caller's copy. plan_free must follow, even after a failure. */
bool step_open(struct plan *plan, struct job *job, struct exchange *exchange, struct error *err);

/* Any step but a shard. */
bool step_run(const struct job *given, struct stats *stats, struct error *err);

#endif
