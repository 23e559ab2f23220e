/* Rows for the tests of the sort and the join. */
#ifndef TPJOIN_TESTS_ROWS_H
#define TPJOIN_TESTS_ROWS_H

#include "unit.h"

#include "base/hash.h"
#include "sort/row_writer.h"
#include "sort/sorter.h"

#include <stdio.h>

struct test_row {
    struct text key;
    decimal ts, te;
    const char *variable;
    double p;
};

/* The row has no facts. */
static inline void add_row(struct bin *bin, uint64_t number, struct test_row from)
{
    struct error err = {.kind = ERROR_NONE};
    struct text variable = padded(from.variable);
    struct row *row = bin_reserve(bin, ROW_OVERHEAD_MAX + variable.len + from.key.len, &err);
    ck_assert_msg(row != NULL, "%s", err.message);
    struct row_heading heading = {from.ts, from.te, {from.p, 1 - from.p}, .number = number};
    char *key = mempcpy(row_begin(row, &heading), variable.ptr, variable.len);
    row_end(row, &heading, mempcpy(key, from.key.ptr, from.key.len),
            (struct row_tail){.lineage_len = (uint32_t)variable.len,
                              .key_at = (uint32_t)variable.len,
                              .key_len = (uint32_t)from.key.len});
    bin_commit(bin, row);
}

static inline struct table *sort_rows(struct sorter *sorter, size_t memory, struct stats *stats)
{
    struct error err = {.kind = ERROR_NONE};
    bool sorted = sorter_seal(sorter, memory, &err) &&
                  sorters_sort(&sorter, 1, memory, &(struct progress){0}, stats, &err);
    ck_assert_msg(sorted, "%s", err.message);
    return sorter_table(sorter);
}

#endif
