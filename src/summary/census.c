/* A hash is the start of a row that has nothing else. */
#include "summary/census.h"

#include "base/shrink.h"
#include "sort/row_writer.h"

enum { CENSUS_MEMORY = 768 << 10 };

bool census_add(struct census *census, const struct row *row, struct error *err)
{
    if (!census->sorter) {
        spill_init(&census->spill, census->directory);
        census->sorter =
            sorter_new(&(struct sort_options){&census->spill, SHRUNK(CENSUS_MEMORY), 1}, err);
        if (!census->sorter)
            return false;
    }
    struct bin *bin = sorter_bin(census->sorter, 0);
    struct row_variables variables = row_variables(row);
    for (size_t i = 0; i < variables.open_count; i++) {
        struct row *entry = bin_reserve(bin, ROW_OVERHEAD_MAX, err);
        if (!entry)
            return false;
        decimal hash = decimal_make((int64_t)hash_at(&variables, i), 0);
        struct row_heading heading = {hash, hash, CHANCE_CERTAIN, .number = ++census->count};
        row_end(entry, &heading, row_begin(entry, &heading), (struct row_tail){0});
        bin_commit(bin, entry);
    }
    return true;
}

bool census_find_repeat(struct census *census, bool *found, struct error *err)
{
    if (!sorter_seal(census->sorter, CENSUS_MEMORY, err) ||
        !sorters_sort(&census->sorter, 1, CENSUS_MEMORY, &(struct progress){0}, &(struct stats){0},
                      err))
        return false;
    const struct table *table = sorter_table(census->sorter);
    struct cursor cursor;
    cursor_init(&cursor, table, READ_TO_SCAN, err);
    decimal last = DECIMAL_MINUS_INFINITY;
    for (cursor_seek(&cursor, table->span.begin); cursor.row && row_ts(cursor.row) != last;
         cursor_next(&cursor))
        last = row_ts(cursor.row);
    *found = cursor.row != NULL;
    cursor_free(&cursor);
    return err->kind == ERROR_NONE;
}

void census_clear(struct census *census)
{
    if (census->sorter)
        spill_close(&census->spill);
    sorter_free(census->sorter);
    census->sorter = NULL;
}
