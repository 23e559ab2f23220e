/* When a shuffle cannot help, and the shards read the inputs themselves. Each choice of that kind
 * comes with a warning. */
#ifndef TPJOIN_SHUFFLE_FALLBACK_H
#define TPJOIN_SHUFFLE_FALLBACK_H

#include "shuffle/ledger.h"

/* By the job alone: it needs a key to deal by, which keeps each group together. */
enum route route_of_plan(const struct plan *plan, const struct warnings *warnings);

/* By the sizes of the shards, which the ledger has. */
enum route route_of_sizes(const struct plan *plan, const struct exchange *exchange,
                          const struct ledger *ledger);

/* For any other reason, given in words. */
enum route route_direct(const struct warnings *warnings, const char *reason);

#endif
