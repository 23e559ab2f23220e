/* Gives a shard its records of one input, from the files of all shares, with one open at a time.
 * They come in no order, and each has its true number and line. */
#ifndef TPJOIN_SHUFFLE_RECEIVER_H
#define TPJOIN_SHUFFLE_RECEIVER_H

#include "load/load.h"
#include "shuffle/ledger.h"

struct receiver {
    const struct exchange *exchange;
    const struct ledger *ledger;
    enum side side;
    uint32_t shard;

    uint32_t opened; /* the shares so far */
    struct sealed_file file;
    struct chunk_link next;
    uint64_t wanted; /* the records that the file has yet to give */
    uint64_t records;
};

/* The receiver must not move, and receiver_close must follow. */
struct batch_supply receiver_open(struct receiver *receiver, const struct exchange *exchange,
                                  const struct ledger *ledger, enum side side, uint32_t shard);
void receiver_close(struct receiver *receiver);

#endif
