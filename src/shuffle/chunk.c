/* A record is its number, its line, its count of cells, and its text with its length. Then each
 * cell is 1 + its offset in that text and its length or, if it is not in there, 0, its length and
 * its bytes. Numbers are varints. */
#include "shuffle/chunk.h"

#include "base/file_list.h"
#include "base/varint.h"
#include "shuffle/sealed.h"

static inline char *put_counted(char *out, struct text text)
{
    out = put_varint(out, text.len);
    return text.len ? put_padded(out, text) : out;
}

static inline char *put_cell_of(char *out, struct text cell, struct text raw)
{
    size_t offset = (uintptr_t)cell.ptr - (uintptr_t)raw.ptr;
    if (offset <= raw.len && cell.len <= raw.len - offset)
        return put_varint(put_varint(out, 1 + offset), cell.len);
    return put_counted(put_varint(out, 0), cell);
}

bool chunk_add(struct chunk *chunk, const struct csv_batch *batch, const struct csv_record *record,
               uint64_t number)
{
    struct chunk_head *head = &chunk->head;
    const struct text *cells = batch->cells + record->first;
    size_t size = sizeof *head + record->raw.len + (size_t)(4 + 2 * record->count) * VARINT_MAX;
    for (size_t i = 0; !batch->verbatim && i < record->count; i++)
        size += cells[i].len;
    char *out = buffer_reserve(&chunk->bytes, size);
    if (!out)
        return false;
    if (head->records++ == 0) {
        out += sizeof *head;
        head->verbatim = (unsigned char)batch->verbatim;
    } else if (head->verbatim != (unsigned char)batch->verbatim) {
        head->verbatim = 0;
    }
    head->cells += record->count;
    head->longest = (uint32_t)larger(head->longest, record->raw.len);
    out = put_varint(put_varint(put_varint(out, number), record->line), record->count);
    out = put_counted(out, record->raw);
    for (size_t i = 0; i < record->count; i++)
        out = put_cell_of(out, cells[i], record->raw);
    buffer_end_at(&chunk->bytes, out);
    return true;
}

static uint32_t crc_after_its_place(struct text bytes)
{
    drop_bytes(&bytes, sizeof(uint32_t));
    return crc_of(bytes);
}

struct text chunk_end(struct chunk *chunk, uint32_t shard, struct chunk_link previous)
{
    struct chunk_head head = chunk->head;
    head.shard = shard;
    head.previous = previous;
    memcpy(chunk->bytes.data, &head, sizeof head);
    head.crc = crc_after_its_place(buffer_text(&chunk->bytes));
    memcpy(chunk->bytes.data, &head.crc, sizeof head.crc);
    return buffer_text(&chunk->bytes);
}

bool chunk_is_intact(struct text bytes)
{
    uint32_t crc = 0;
    memcpy(&crc, bytes.ptr, sizeof crc);
    return crc == crc_after_its_place(bytes);
}

bool chunk_unpack(struct text bytes, struct share_origin origin, struct csv_batch *batch)
{
    struct chunk_head head = {0};
    TAKE_BYTES(&bytes, head);
    if (!ARRAY_RESERVE(batch->records, batch->record_capacity, head.records) ||
        !ARRAY_RESERVE(batch->numbers, batch->number_capacity, head.records) ||
        !ARRAY_RESERVE(batch->cells, batch->cell_capacity, head.cells))
        return false;
    batch->verbatim = (char)head.verbatim;
    const char *at = bytes.ptr;
    uint32_t cell = 0;
    for (size_t i = 0; i < head.records; i++) {
        struct csv_record *record = &batch->records[i];
        batch->numbers[i] = origin.rows_before + take_varint(&at);
        *record = (struct csv_record){.line = settle_line(take_varint(&at), origin.first_line),
                                      .first = cell};
        record->count = (uint32_t)take_varint(&at);
        record->raw = take_counted(&at);
        for (; cell < record->first + record->count; cell++) {
            size_t place = take_varint(&at);
            batch->cells[cell] = place
                                     ? (struct text){record->raw.ptr + place - 1, take_varint(&at)}
                                     : take_counted(&at);
        }
    }
    return true;
}
