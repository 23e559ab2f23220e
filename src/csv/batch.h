/* The inside of a batch, for those who fill it. */
#ifndef TPJOIN_CSV_BATCH_H
#define TPJOIN_CSV_BATCH_H

#include "csv/scanner.h"

/* With twice BATCH_TEXT_SIZE for text, these keep a batch under 1 MiB. */
enum { BATCH_CELLS = COLUMN_LIMIT, BATCH_RECORDS = 6000 };

struct csv_batch_store {
    struct buffer text;   /* as it was read; the cells of plain records point into it */
    struct buffer parsed; /* the cells that libcsv gave; it must not grow once it holds one */
    size_t cell_count;
    size_t cell_capacity;
    size_t record_capacity;
};

/* Empties the batch, and returns padded room for `size` bytes of text, or NULL. The byte before it
 * may be read too. There will be room for as many records and cells as that text can hold, up to
 * BATCH_RECORDS and `most_cells`, which is not 0. */
char *batch_reset(struct csv_batch *batch, size_t size, size_t most_cells);

static inline bool all_empty(const struct text *cells, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (cells[i].len > 0)
            return false;
    return true;
}

#endif
