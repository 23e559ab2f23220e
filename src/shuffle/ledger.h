/* What the audit leaves for the shards: where each share starts, and what only all of them show. */
#ifndef TPJOIN_SHUFFLE_LEDGER_H
#define TPJOIN_SHUFFLE_LEDGER_H

#include "shuffle/chunk.h"
#include "shuffle/exchange.h"

/* Where the shards get their rows. */
enum route {
    ROUTE_SHUFFLED,
    ROUTE_DIRECT, /* each reads the inputs, as without --shuffle */
    ROUTE_BY_ROW, /* the same, under --shard-by=row */
};

/* Of share I and of shard I, for one input. */
struct ledger_entry {
    struct share_origin origin;
    uint64_t mended;  /* 1 if the share's records are in that file */
    uint64_t records; /* that all shares have for the shard */
};

struct ledger {
    struct ledger_head {
        enum route route;
        unsigned time_kinds[SIDES];
    } head;
    struct ledger_entry (*entries)[SIDES];
};

/* Both make `entries`, which the caller frees even after a failure. */
bool ledger_init(struct ledger *ledger, const struct exchange *exchange, struct error *err);
bool ledger_read(struct ledger *ledger, const struct exchange *exchange, struct error *err);

bool ledger_write(const struct ledger *ledger, const struct exchange *exchange, struct error *err);

#endif
