/* Deals a share's records out to the shards of their keys, as chunks in the share's file. */
#ifndef TPJOIN_SHUFFLE_PARTITIONER_H
#define TPJOIN_SHUFFLE_PARTITIONER_H

#include "load/load.h"
#include "shuffle/chunk.h"
#include "shuffle/sealed.h"

/* What a share's file has for one shard. Its trailer starts with one of these for each. */
struct partition {
    struct chunk_link last;
    uint64_t records;
};

struct partitioner;

/* For the load's input, θ and threads. It uses about `memory` bytes. The name must outlive it. */
struct partitioner *partitioner_open(const struct sealed_name *name, const struct load *load,
                                     uint32_t shards, size_t memory, struct error *err);

/* A batch_observer. */
bool partitioner_add(void *partitioner, unsigned thread, const struct csv_batch *batch,
                     uint64_t rows_before, struct error *err);

/* The report ends the trailer. */
bool partitioner_commit(struct partitioner *partitioner, struct text report, struct error *err);

/* Discards the file unless it was committed. */
void partitioner_close(struct partitioner *partitioner);

#endif
