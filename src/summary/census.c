/* A hash is the start of a row that has nothing else. */
#include "summary/census.h"

#include "base/shrink.h"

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
    size_t count = 0;
    const uint64_t *hashes = row_open_variables(row, &count);
    for (size_t i = 0; i < count; i++) {
        struct row *entry = bin_reserve(bin, sizeof *entry, err);
        if (!entry)
            return false;
        *entry = (struct row){.ts = decimal_make((int64_t)hashes[i], 0),
                              .number = ++census->count & (UINT64_MAX >> 8),
                              .size = sizeof *entry};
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
    for (cursor_seek(&cursor, table->span.begin); cursor.row && cursor.row->ts != last;
         cursor_next(&cursor))
        last = cursor.row->ts;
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
