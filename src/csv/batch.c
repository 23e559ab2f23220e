/* A batch's arrays are sized by its text and never zeroed, so a tiny file touches few pages. */
#include "csv/batch.h"

#include "base/shrink.h"
#include "csv/vector.h"

#include <limits.h>
#include <stdlib.h>

enum { LEAD = 16 }; /* readable bytes before the text */

_Static_assert((BATCH_CELLS + CELL_GROUP) * sizeof(struct text) + BATCH_TEXT_SIZE / CHAR_BIT +
                       BATCH_RECORDS * sizeof(struct csv_record) +
                       (size_t)2 * (LEAD + BATCH_TEXT_SIZE + 2 * PADDING) <
                   1 << 20,
               "a batch stays under 1 MiB");

void csv_batch_free(struct csv_batch *batch)
{
    buffer_free(&batch->text);
    buffer_free(&batch->parsed);
    free(batch->records);
    free(batch->cells);
    free(batch->ends);
    free(batch->numbers);
    *batch = (struct csv_batch){0};
}

/* An array of `needed` items or more and `spare` others, whose contents are lost; or NULL. */
static void *renew(void *items, size_t *capacity, size_t needed, size_t spare, size_t item_size)
{
    if (!POISONING && needed <= *capacity)
        return items;
    free(items);
    items = malloc((needed + spare) * item_size);
    *capacity = items ? needed : 0;
    return items;
}

/* Memory that is too small is not grown, which could overshoot, and a long record's is not kept. */
static void empty(struct buffer *buffer, size_t size)
{
    if (POISONING || buffer->capacity <= size ||
        buffer->capacity > LEAD + BATCH_TEXT_SIZE + PADDING)
        buffer_free(buffer);
    buffer_clear(buffer);
}

char *batch_reset(struct csv_batch *batch, size_t size, size_t most_cells)
{
    batch->count = 0;
    batch->cell_count = 0;
    batch->stretch.records = 0;
    batch->verbatim = 0;
    empty(&batch->text, LEAD + size);
    empty(&batch->parsed, size);
    size_t cells = size < most_cells ? size + 1 : most_cells;
    size_t records = size / 2 < SHRUNK(BATCH_RECORDS) ? size / 2 + 1 : SHRUNK(BATCH_RECORDS);
    batch->cells =
        renew(batch->cells, &batch->cell_capacity, cells, CELL_GROUP, sizeof *batch->cells);
    batch->records =
        renew(batch->records, &batch->record_capacity, records, 0, sizeof *batch->records);
    size_t blocks = smaller(size, BATCH_TEXT_SIZE) / STRETCH_BLOCK + 1;
    batch->ends = renew(batch->ends, &batch->ends_capacity, blocks, 0, sizeof *batch->ends);
    bool made = batch->cells && batch->records && batch->ends;
    char *text = made ? buffer_reserve(&batch->text, LEAD + size) : NULL;
    return text ? (char *)memset(text, ',', LEAD) + LEAD : NULL;
}

struct text batch_undouble(struct csv_batch *batch, struct text text)
{
    char *start = batch->parsed.data + batch->parsed.len;
    size_t at = 0;
    size_t len = 0;
    while (at < text.len) {
        vector bytes = vector_load(text.ptr + at);
        memcpy(start + len, &bytes, sizeof bytes);
        unsigned quotes = vector_bits(vector_is(bytes, '"'));
        size_t step = quotes ? (size_t)__builtin_ctz(quotes) + 1 : VECTOR_SIZE;
        if (step > text.len - at) {
            len += text.len - at;
            break;
        }
        len += step;
        at += step + (quotes != 0);
    }
    if (len == text.len)
        return text;
    batch->parsed.len += len;
    return (struct text){start, len};
}

void batch_shift_lines(struct csv_batch *batch, uint64_t by)
{
    batch->first_line += by;
    for (size_t i = 0; by > 0 && batch->stretch.records == 0 && i < batch->count; i++)
        batch->records[i].line += by;
}
