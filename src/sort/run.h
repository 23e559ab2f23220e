/* Writes sorted rows to the spill file, as a table. */
#ifndef TPJOIN_SORT_RUN_H
#define TPJOIN_SORT_RUN_H

#include "sort/table.h"

struct run_writer {
    struct table table;
    uint64_t reserved_end;
    uint64_t next_fence; /* the count of rows before it */
    struct buffer pending;
    struct error *err;
    bool failed;
};

/* `size` is at least that of all the rows to come. With a `fence_stride` of 0 the table has no
 * fences, and serves only to be merged. run_end must follow, whatever fails. */
void run_begin(struct run_writer *writer, struct spill *spill, uint64_t size, uint64_t fence_stride,
               struct error *err);
/* False after any failure. */
bool run_add(struct run_writer *writer, const struct row *row);
/* The caller frees out->fences, even after a failure. */
bool run_end(struct run_writer *writer, struct table *out);

#endif
