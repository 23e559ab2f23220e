#include "join/cover.h"

#include "sort/run.h"

#include <stdlib.h>

struct covering {
    struct table *table;
    struct cursor cursor, ahead;
    uint64_t covered; /* the rows before this position start under the cover, or precede it */
    decimal cover_te;
    struct run_writer writer; /* of a spilled table; one in memory is rewritten in place */
    uint64_t count;
};

/* Finds the end of the cover that starts with the cursor's row. */
static void measure_cover(struct covering *covering)
{
    const struct row *first = covering->cursor.row;
    struct cursor *ahead = &covering->ahead;
    covering->cover_te = first->te;
    for (cursor_seek(ahead, covering->cursor.at);
         ahead->row && ahead->row->ts <= covering->cover_te && same_key(ahead->row, first);
         cursor_next(ahead))
        if (row_is_certain(ahead->row))
            covering->cover_te = decimal_max(covering->cover_te, ahead->row->te);
    covering->covered = ahead->at;
}

/* Keeps the cursor's row, with new bounds. */
static void keep(struct covering *covering, decimal ts, decimal te)
{
    struct table *table = covering->table;
    struct row *row = NULL;
    if (table->spill)
        row = run_add(&covering->writer, covering->cursor.row);
    else
        row = table->rows[covering->count++] = table->rows[covering->cursor.at];
    if (row) {
        row->ts = ts;
        row->te = te;
    }
}

bool cover_certain(struct table *table, struct error *err)
{
    struct covering covering = {.table = table};
    struct cursor *cursor = &covering.cursor;
    cursor_init(cursor, table, READ_TO_SCAN, err);
    cursor_init(&covering.ahead, table, READ_TO_SCAN, err);
    if (table->spill)
        run_begin(&covering.writer, table->spill, table->span.end - table->span.begin,
                  table->fence_stride, err);

    for (cursor_seek(cursor, table->span.begin); cursor->row; cursor_next(cursor)) {
        const struct row *row = cursor->row;
        if (cursor->at < covering.covered) {
            if (row->te > covering.cover_te)
                keep(&covering, covering.cover_te, row->te);
        } else if (row_is_certain(row)) {
            measure_cover(&covering);
            keep(&covering, row->ts, covering.cover_te);
        } else {
            keep(&covering, row->ts, row->te);
        }
    }

    cursor_free(cursor);
    cursor_free(&covering.ahead);
    if (table->spill) {
        spill_release(table->spill, table->span);
        free(table->fences);
        run_end(&covering.writer, table);
    } else {
        table->span.end = table->count = covering.count;
    }
    return err->kind == ERROR_NONE;
}
