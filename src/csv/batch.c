/* A batch's arrays are sized by its text and never zeroed, so a tiny file touches few pages. */
#include "csv/batch.h"

#include "base/shrink.h"

#include <stdlib.h>

enum { LEAD = 16 }; /* readable bytes before the text */

_Static_assert(BATCH_CELLS * sizeof(struct text) + BATCH_RECORDS * sizeof(struct csv_record) +
                       (size_t)2 * (LEAD + BATCH_TEXT_SIZE + 2 * PADDING) <
                   1 << 20,
               "a batch stays under 1 MiB");

void csv_batch_free(struct csv_batch *batch)
{
    buffer_free(&batch->text);
    buffer_free(&batch->parsed);
    free(batch->records);
    free(batch->cells);
    *batch = (struct csv_batch){0};
}

/* An array of `needed` items or more, whose contents are lost; or NULL. */
static void *renew(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (!POISONING && needed <= *capacity)
        return items;
    free(items);
    items = malloc(needed * item_size);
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
    empty(&batch->text, LEAD + size);
    empty(&batch->parsed, size);
    size_t cells = size < most_cells ? size + 1 : most_cells;
    size_t records = size / 2 < SHRUNK(BATCH_RECORDS) ? size / 2 + 1 : SHRUNK(BATCH_RECORDS);
    batch->cells = renew(batch->cells, &batch->cell_capacity, cells, sizeof *batch->cells);
    batch->records =
        renew(batch->records, &batch->record_capacity, records, sizeof *batch->records);
    char *text = batch->cells && batch->records ? buffer_reserve(&batch->text, LEAD + size) : NULL;
    return text ? (char *)memset(text, ',', LEAD) + LEAD : NULL;
}
