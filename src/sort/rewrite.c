#include "sort/rewrite.h"

#include "sort/row_writer.h"

#include <stdlib.h>

/* `size` is that of the rows to come, before they grow. */
static void begin_spilling(struct rewrite *rewrite, struct spill *spill, uint64_t size)
{
    const struct table *table = rewrite->table;
    rewrite->spills = true;
    run_begin(&rewrite->writer, spill, size + table->count * ROW_GROWTH_MAX, table->fence_stride,
              rewrite->err);
}

void rewrite_begin(struct rewrite *rewrite, struct table *table, struct error *err)
{
    *rewrite = (struct rewrite){.table = table, .err = err};
    if (table->spill)
        begin_spilling(rewrite, table->spill, table->span.end - table->span.begin);
}

static void overflow(struct rewrite *rewrite)
{
    const struct table *table = rewrite->table;
    uint64_t size = 0;
    for (uint64_t at = 0; at < table->count; at++) /* too much, as some entries are stale */
        size += row_size(index_row(&table->rows, at));
    begin_spilling(rewrite, table->overflow, size);
    for (uint64_t at = 0; at < rewrite->count; at++)
        run_add(&rewrite->writer, index_row(&table->rows, at));
}

static __attribute__((noinline)) void keep_elsewhere(struct rewrite *rewrite, const struct row *row,
                                                     decimal ts, decimal te)
{
    struct table *table = rewrite->table;
    size_t most = row_size(row) + ROW_GROWTH_MAX;
    if (!rewrite->spills && rewrite->annexed + most > table->annex.size)
        overflow(rewrite);
    char *to = rewrite->spills ? buffer_reserve(&rewrite->recast, most)
                               : table->annex.data + rewrite->annexed;
    if (!to) {
        fail_memory(rewrite->err);
        return;
    }
    struct row *copy = (struct row *)to;
    row_recast(copy, row, ts, te, row_number(row), TEXT(""));
    if (rewrite->spills) {
        run_add(&rewrite->writer, copy);
    } else {
        rewrite->annexed += row_size(copy);
        index_append(&table->rows, rewrite->count++, copy);
    }
}

void rewrite_keep(struct rewrite *rewrite, const struct cursor *cursor, decimal ts, decimal te)
{
    if (rewrite->spills || !row_takes_bounds(cursor->row, ts, te)) {
        keep_elsewhere(rewrite, cursor->row, ts, te);
        return;
    }
    const struct row_index *rows = &rewrite->table->rows;
    struct row *row = index_row(rows, cursor->at);
    if (ts != row_ts(row) || te != row_te(row))
        row_set_bounds(row, ts, te);
    index_append(rows, rewrite->count++, row);
}

bool rewrite_end(struct rewrite *rewrite)
{
    struct table *table = rewrite->table;
    buffer_free(&rewrite->recast);
    if (!rewrite->spills) {
        table->span.end = table->count = rewrite->count;
        return rewrite->err->kind == ERROR_NONE;
    }
    if (table->spill)
        spill_release(table->spill, table->span);
    free(table->fences);
    return run_end(&rewrite->writer, table) && rewrite->err->kind == ERROR_NONE;
}
