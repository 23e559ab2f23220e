#include "shuffle/partitioner.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { CHUNK_SIZE = 64 << 10 };

/* One thread's. */
struct dealer {
    struct theta_reader *theta;
    struct chunk *chunks; /* one for each shard */
};

struct partitioner {
    const struct sealed_name *name;
    uint32_t shards;
    size_t chunk_size;
    bool keeps_groups; /* so even the rows of a NULL key stay together */

    pthread_mutex_t lock; /* of these three */
    struct outfile *file;
    uint64_t size;
    struct partition *partitions;

    unsigned threads;
    struct dealer dealers[];
};

struct partitioner *partitioner_open(const struct sealed_name *name, const struct load *load,
                                     uint32_t shards, size_t memory, struct error *err)
{
    struct partitioner *self = allocate(sizeof *self + load->threads * sizeof(struct dealer), err);
    if (!self)
        return NULL;
    self->name = name;
    self->shards = shards;
    self->chunk_size = smaller(SHRUNK(CHUNK_SIZE), memory / 2 / load->threads / shards);
    self->keeps_groups = shaping_has_groups(input_shaping(load->input));
    self->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    self->threads = load->threads;
    self->partitions = allocate(shards * sizeof *self->partitions, err);
    bool opened = self->partitions != NULL;
    for (struct dealer *dealer = self->dealers; opened && dealer < self->dealers + self->threads;
         dealer++) {
        dealer->chunks = allocate(shards * sizeof *dealer->chunks, err);
        dealer->theta = dealer->chunks ? theta_reader_new(load->theta, load->side, err) : NULL;
        opened = dealer->theta != NULL;
    }
    self->file = opened ? outfile_open(name->path, err) : NULL;
    if (self->file)
        return self;
    partitioner_close(self);
    return NULL;
}

void partitioner_close(struct partitioner *partitioner)
{
    if (!partitioner)
        return;
    for (unsigned i = 0; i < partitioner->threads; i++) {
        struct dealer *dealer = &partitioner->dealers[i];
        for (uint32_t shard = 0; dealer->chunks && shard < partitioner->shards; shard++)
            buffer_free(&dealer->chunks[shard].bytes);
        free(dealer->chunks);
        theta_reader_finish(NULL, dealer->theta);
    }
    outfile_close(partitioner->file);
    free(partitioner->partitions);
    free(partitioner);
}

static bool write_chunk(struct partitioner *self, struct chunk *chunk, uint32_t shard,
                        struct error *err)
{
    pthread_mutex_lock(&self->lock);
    struct partition *partition = &self->partitions[shard];
    struct text bytes = chunk_end(chunk, shard, partition->last);
    bool written = outfile_write(self->file, bytes, err);
    partition->last = (struct chunk_link){self->size, bytes.len};
    partition->records += chunk->head.records;
    self->size += bytes.len;
    pthread_mutex_unlock(&self->lock);
    if (chunk->bytes.capacity > 2 * self->chunk_size) /* a long record's memory is not kept */
        buffer_free(&chunk->bytes);
    buffer_clear(&chunk->bytes);
    chunk->head = (struct chunk_head){0};
    return written;
}

/* The shard is the one that --shard gives the key. A NULL key matches nothing, and may go anywhere.
 */
bool partitioner_add(void *partitioner, unsigned thread, const struct csv_batch *batch,
                     uint64_t rows_before, struct error *err)
{
    struct partitioner *self = partitioner;
    const struct dealer *dealer = &self->dealers[thread];
    for (size_t i = 0; i < batch->count; i++) {
        const struct csv_record *record = &batch->records[i];
        uint64_t number = rows_before + i + 1;
        struct theta_row row;
        if (record->count == 0)
            continue;
        if (!theta_find_key(dealer->theta, batch->cells + record->first, &row, err))
            return false;
        bool anywhere = row.null_key && !self->keeps_groups;
        uint32_t shard = shard_of(anywhere ? number : hash_padded(row.key), self->shards);
        struct chunk *chunk = &dealer->chunks[shard];
        if (!chunk_add(chunk, batch, record, number))
            return fail_memory(err);
        if (chunk->bytes.len >= self->chunk_size && !write_chunk(self, chunk, shard, err))
            return false;
    }
    return true;
}

bool partitioner_commit(struct partitioner *partitioner, struct text report, struct error *err)
{
    for (uint32_t shard = 0; shard < partitioner->shards; shard++)
        for (unsigned i = 0; i < partitioner->threads; i++) {
            struct chunk *chunk = &partitioner->dealers[i].chunks[shard];
            if (chunk->head.records > 0 && !write_chunk(partitioner, chunk, shard, err))
                return false;
        }
    struct buffer trailer = {0};
    for (uint32_t shard = 0; shard < partitioner->shards; shard++)
        buffer_append(&trailer, BYTES_OF(partitioner->partitions[shard]));
    buffer_append(&trailer, report);
    bool committed =
        sealed_commit(partitioner->file, partitioner->name, partitioner->size, &trailer, err);
    buffer_free(&trailer);
    return committed;
}
