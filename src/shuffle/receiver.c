/* A batch's text is the index of its share, and then the chunk. Until a chunk's checksum has been
 * tested, outside the lock, its head is only trusted to be within bounds. */
#include "shuffle/receiver.h"

#include "shuffle/partitioner.h"

static const struct ledger_entry *entry_of(const struct receiver *self, uint32_t index)
{
    return &self->ledger->entries[index][self->side];
}

static bool name_share(const struct receiver *self, uint32_t index, struct sealed_name *out,
                       struct error *err)
{
    return exchange_name_share(self->exchange, self->side, index, entry_of(self, index)->mended,
                               out, err);
}

static bool open_next_share(struct receiver *self, struct error *err)
{
    struct sealed_name name;
    struct partition partition;
    uint64_t at = self->shard * sizeof partition;
    sealed_close(&self->file);
    if (!name_share(self, self->opened++, &name, err) || !sealed_open(&self->file, &name, err))
        return false;
    if (at + sizeof partition > self->file.trailer_size)
        return fail_damaged(self->file.label.text, err);
    if (!sealed_read(&self->file, (char *)&partition, sizeof partition, self->file.data_size + at,
                     err))
        return false;
    self->next = partition.last;
    self->wanted = partition.records;
    return true;
}

static bool read_chunk(struct receiver *self, struct csv_batch *batch, struct error *err)
{
    enum { KEPT_SIZE = 2 * BATCH_TEXT_SIZE };
    struct chunk_link link = self->next;
    struct chunk_head head;
    if (link.size < sizeof head || link.size > self->file.data_size ||
        link.offset > self->file.data_size - link.size)
        return fail_damaged(self->file.label.text, err);
    uint32_t index = self->opened - 1;
    if (batch->text.capacity > KEPT_SIZE)
        buffer_free(&batch->text);
    buffer_clear(&batch->text);
    buffer_append(&batch->text, BYTES_OF(index));
    char *to = buffer_reserve(&batch->text, link.size);
    if (batch->text.failed || !to)
        return fail_memory(err);
    if (!sealed_read(&self->file, to, link.size, link.offset, err))
        return false;
    buffer_end_at(&batch->text, to + link.size);
    memcpy(&head, to, sizeof head);
    if (head.shard != self->shard || head.records == 0 || head.records > self->wanted)
        return fail_damaged(self->file.label.text, err);
    self->next = head.previous;
    self->wanted -= head.records;
    self->records += head.records;
    batch->count = head.records;
    batch->longest = head.longest;
    return true;
}

static bool take(void *context, struct csv_batch *batch, struct error *err)
{
    struct receiver *self = context;
    batch->count = batch->longest = 0;
    while (self->wanted == 0 && self->next.size == 0 && self->opened < self->exchange->count)
        if (!open_next_share(self, err))
            return false;
    if (self->wanted > 0 || self->next.size > 0)
        return read_chunk(self, batch, err);
    return self->records == entry_of(self, self->shard)->records ||
           fail(err,
                "%s: its files have %" PRIu64 " rows for this shard, but the audit counted %" PRIu64
                "; remove the file 'audit' there, and run the steps that the plan then lists",
                show(text_of(self->exchange->folder)).text, self->records,
                entry_of(self, self->shard)->records);
}

static bool finish(void *context, struct csv_batch *batch, struct error *err)
{
    const struct receiver *self = context;
    struct text bytes = buffer_text(&batch->text);
    uint32_t index = 0;
    TAKE_BYTES(&bytes, index);
    if (chunk_is_intact(bytes))
        return chunk_unpack(bytes, entry_of(self, index)->origin, batch) || fail_memory(err);
    struct sealed_name name;
    return name_share(self, index, &name, err) && fail_damaged(show(text_of(name.path)).text, err);
}

struct batch_supply receiver_open(struct receiver *receiver, const struct exchange *exchange,
                                  const struct ledger *ledger, enum side side, uint32_t shard)
{
    *receiver = (struct receiver){exchange, ledger, side, shard, .file.fd = -1};
    return (struct batch_supply){take, finish, receiver};
}

void receiver_close(struct receiver *receiver)
{
    sealed_close(&receiver->file);
}
