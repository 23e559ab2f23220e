/* A chunk is some records of one share for one shard, and becomes one batch there. Each links to
 * the one before it, so a file needs to list only the last chunk of each shard. */
#ifndef TPJOIN_SHUFFLE_CHUNK_H
#define TPJOIN_SHUFFLE_CHUNK_H

#include "csv/batch.h"

struct chunk_link {
    uint64_t offset, size; /* both 0 for none */
};

struct chunk_head {
    uint32_t crc; /* of all that follows */
    uint32_t shard;
    struct chunk_link previous;
    uint32_t records, cells, longest;
    int32_t verbatim; /* as in a batch */
};

/* One that is being filled. A zeroed one is empty. */
struct chunk {
    struct buffer bytes; /* they start with room for the head */
    struct chunk_head head;
};

/* `number` is the record's as a row. False if memory ran out. */
bool chunk_add(struct chunk *chunk, const struct csv_batch *batch, const struct csv_record *record,
               uint64_t number);

/* Completes the bytes of one that is not empty. */
struct text chunk_end(struct chunk *chunk, uint32_t shard, struct chunk_link previous);

/* Of bytes that have been read back, and are at least as long as a head. */
bool chunk_is_intact(struct text bytes);

/* Where a share starts in its input. */
struct share_origin {
    uint64_t rows_before;
    uint64_t first_line; /* as for settle_line */
};

/* Gives a batch the records of an intact chunk, which is in its own text. False if memory ran out.
 */
bool chunk_unpack(struct text bytes, struct share_origin origin, struct csv_batch *batch);

#endif
