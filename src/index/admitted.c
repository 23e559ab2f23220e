#include "index/admitted.h"

#include "sort/run.h"

#include <stdlib.h>

bool admitted_select(struct admitted *admitted, const struct table *whole,
                     const struct theta *theta, enum side side, struct error *err)
{
    struct table *table = &admitted->table;
    struct run_writer writer;
    if (whole->spill) {
        run_begin(&writer, whole->spill, whole->span.end - whole->span.begin, whole->fence_stride,
                  err);
    } else {
        if (!pages_new(&admitted->entries, index_size(&whole->rows, whole->count)))
            return fail_memory(err);
        *table = *whole;
        index_place(&table->rows, admitted->entries.data, whole->count);
        table->count = 0;
    }

    struct cursor cursor;
    cursor_init(&cursor, whole, READ_TO_SCAN, err);
    for (cursor_seek(&cursor, whole->span.begin); cursor.row; cursor_next(&cursor)) {
        if (!theta_admits(theta, side, row_operands(cursor.row)))
            continue;
        if (whole->spill)
            run_add(&writer, cursor.row);
        else
            index_append(&table->rows, table->count++, index_row(&whole->rows, cursor.at));
    }
    cursor_free(&cursor);
    if (whole->spill)
        run_end(&writer, table);
    else
        table->span.end = table->count;
    return err->kind == ERROR_NONE;
}

void admitted_free(struct admitted *admitted)
{
    if (admitted->table.spill)
        spill_release(admitted->table.spill, admitted->table.span);
    free(admitted->table.fences);
    pages_free(&admitted->entries);
}
