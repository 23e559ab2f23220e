/* A shuffle divides all the work of a job among N map tasks and N shards. They are processes that
 * meet only in a folder, the exchange:
 *
 *   step    writes               what it does
 *   plan    plan                 signs the job: its command, its files and its guesses
 *   map     map-I.r, map-I.s     loads a share of each input (input/share.h), only to see what it
 *                                holds, and deals its records out by key (partitioner.h)
 *   audit   audit, mended-I.r    goes through the maps' reports in order, and so learns where each
 *                                share starts (ledger.h); maps again one that started wrongly
 *   reduce  its shard            receives its records, with their true numbers and lines
 *                                (receiver.h), and runs as any job does
 *
 * Records travel as cells, not as sorted rows, since a row's variable needs its true number. Every
 * step derives the guesses from the same samples, and the signature proves that they came out
 * alike.
 */
#ifndef TPJOIN_SHUFFLE_EXCHANGE_H
#define TPJOIN_SHUFFLE_EXCHANGE_H

#include "plan/plan.h"
#include "shuffle/sealed.h"

struct exchange {
    const char *folder;
    uint64_t signature;
    uint32_t count; /* N */
};

/* For a plan that has read no row yet. The step plan:N first makes the folder and the plan file,
 * unless they are there. */
bool exchange_open(struct exchange *exchange, const struct plan *plan, struct error *err);

/* The file of one share, whose index is from 0. */
bool exchange_name_share(const struct exchange *exchange, enum side side, uint32_t index,
                         bool mended, struct sealed_name *out, struct error *err);

#endif
