/* What the scanner gives: records of cells, a batch at a time. */
#ifndef TPJOIN_CSV_BATCH_H
#define TPJOIN_CSV_BATCH_H

#include "base/buffer.h"
#include "csv/dialect.h"
#include "csv/stretch.h"

enum { COLUMN_LIMIT = 32768, BATCH_TEXT_SIZE = 128 << 10 };
/* With twice BATCH_TEXT_SIZE for text, these keep a batch under 1 MiB. */
enum { BATCH_CELLS = COLUMN_LIMIT, BATCH_RECORDS = 6000 };
enum { CELL_GROUP = 5 }; /* so many may be written past the capacity */

struct csv_record {
    struct text raw; /* as in the text, without its line end */
    uint64_t line;   /* the physical line on which it starts, from 1 */
    uint32_t first;  /* its cells are cells[first] to cells[first + count - 1] */
    uint32_t count;
    bool broken; /* its quoting is: it has no cells, and ends where its first line does */
};

/* Some records in order. It owns all that they point to, so that one thread may use it while
 * another scans on. A zeroed batch is empty; filling one again reuses its memory, which stays
 * under 1 MiB but for a single long record. Cells are padded. */
struct csv_batch {
    struct csv_record *records;
    size_t count;
    struct text *cells;
    size_t longest; /* no record has more bytes */
    /* The delimiter, if a record's cells lie side by side with just that between them, and none
     * needs quotes under it; else 0. */
    char verbatim;
    /* Or NULL: the records' numbers as rows, if they do not follow each other in the input. */
    uint64_t *numbers;
    size_t number_capacity;

    /* The scanner's own. */
    struct buffer text;   /* as it was read; the cells of plain records point into it */
    struct buffer parsed; /* the cells that are not in the text; it must not grow once it has one */
    size_t cell_count, cell_capacity, record_capacity;
    struct stretch stretch; /* that is yet to be split, if it has records */
    uint64_t first_line;    /* of that */
    uint64_t *ends;         /* of its cells */
    size_t ends_capacity;
    struct syntax syntax; /* to split it by, for the scanner may be gone by then */
    bool portable;
};

void csv_batch_free(struct csv_batch *batch);

/* Empties the batch, and returns padded room for `size` bytes of text, or NULL. The byte before it
 * may be read too. There will be room for as many records and cells as that text can hold, up to
 * BATCH_RECORDS and `most_cells`, which is not 0. */
char *batch_reset(struct csv_batch *batch, size_t size, size_t most_cells);

/* The cell that padded text stands for, in which every quote is doubled. If it has any, it goes to
 * `parsed`, which has room for the text. */
struct text batch_undouble(struct csv_batch *batch, struct text text);

/* Adds to the line of each record, split or not. */
void batch_shift_lines(struct csv_batch *batch, uint64_t by);

static inline bool all_empty(const struct text *cells, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (cells[i].len > 0)
            return false;
    return true;
}

#endif
