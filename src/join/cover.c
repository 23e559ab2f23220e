#include "join/cover.h"

#include "sort/rewrite.h"

/* Finds the end of the cover that starts with the cursor's row, and moves `ahead` past the rows
 * that start under it. */
static decimal measure_cover(const struct cursor *cursor, struct cursor *ahead)
{
    decimal te = row_te(cursor->row);
    for (cursor_seek(ahead, cursor->at);
         ahead->row && row_ts(ahead->row) <= te && same_key(ahead->row, cursor->row);
         cursor_next(ahead))
        if (row_is_certain(ahead->row))
            te = decimal_max(te, row_te(ahead->row));
    return te;
}

bool cover_certain(struct table *table, struct error *err)
{
    struct cursor cursor;
    struct cursor ahead;
    struct rewrite rewrite;
    cursor_init(&cursor, table, READ_TO_SCAN, err);
    cursor_init(&ahead, table, READ_TO_SCAN, err);
    rewrite_begin(&rewrite, table, err);

    decimal cover_te = DECIMAL_MINUS_INFINITY;
    for (cursor_seek(&cursor, table->span.begin); cursor.row; cursor_next(&cursor)) {
        const struct row *row = cursor.row;
        if (cursor.at < ahead.at) {
            if (row_te(row) > cover_te)
                rewrite_keep(&rewrite, &cursor, cover_te, row_te(row));
        } else if (row_is_certain(row)) {
            cover_te = measure_cover(&cursor, &ahead);
            rewrite_keep(&rewrite, &cursor, row_ts(row), cover_te);
        } else {
            rewrite_keep(&rewrite, &cursor, row_ts(row), row_te(row));
        }
    }

    cursor_free(&cursor);
    cursor_free(&ahead);
    return rewrite_end(&rewrite);
}
