#include "check/findings.h"

#include "base/shrink.h"

enum { FINDINGS_FLUSH_SIZE = 64 << 10 };

bool findings_flush(struct findings *findings)
{
    return outfile_drain(findings->file, &findings->text, findings->err);
}

bool findings_search(struct findings *findings, struct sorter *sorter, row_comparison *compare,
                     void *context)
{
    struct error *err = findings->err;
    struct progress silent = {0};
    if (!sorter_seal(sorter, findings->memory, err) ||
        !sorters_sort(&sorter, 1, findings->memory, &silent, findings->stats, err))
        return false;
    const struct table *table = sorter_table(sorter);
    struct cursor cursor;
    struct kept_row kept = {0};
    cursor_init(&cursor, table, READ_TO_SCAN, err);
    for (cursor_seek(&cursor, table->span.begin); cursor.row && err->kind == ERROR_NONE;
         cursor_next(&cursor)) {
        const struct row *earlier = kept.row && same_key(kept.row, cursor.row) ? kept.row : NULL;
        bool replace = compare(context, earlier, cursor.row) || !earlier;
        if (replace && !keep_row(&kept, cursor.row, table_lends_rows(table)))
            fail_memory(err);
        else if (findings->text.len >= SHRUNK(FINDINGS_FLUSH_SIZE))
            findings_flush(findings);
    }
    cursor_free(&cursor);
    buffer_free(&kept.copy);
    return err->kind == ERROR_NONE;
}
