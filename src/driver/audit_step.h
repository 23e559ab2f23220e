/* The audit of a shuffle (shuffle/exchange.h). It fails and warns as a single run does once it has
 * read its inputs, and writes the ledger. */
#ifndef TPJOIN_DRIVER_AUDIT_STEP_H
#define TPJOIN_DRIVER_AUDIT_STEP_H

#include "shuffle/exchange.h"

bool audit_step(struct plan *plan, const struct exchange *exchange, struct stats *stats,
                struct error *err);

#endif
