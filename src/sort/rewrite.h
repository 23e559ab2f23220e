/* Replaces a table by some of its rows, in their order but with other bounds.
 *
 * In memory that is done in place. A row with no room for its new bounds moves to the table's
 * annex, and once that is full the new table goes to the spill file, as that of a spilled one does.
 * Cursors read the old table until the end, but must not go back before the row last kept. */
#ifndef TPJOIN_SORT_REWRITE_H
#define TPJOIN_SORT_REWRITE_H

#include "sort/run.h"

struct rewrite {
    struct table *table;
    uint64_t count; /* kept in memory */
    size_t annexed; /* bytes */
    bool spills;
    struct run_writer writer;
    struct buffer recast;
    struct error *err;
};

/* rewrite_end must follow, whatever fails. */
void rewrite_begin(struct rewrite *rewrite, struct table *table, struct error *err);
/* Keeps the cursor's row. */
void rewrite_keep(struct rewrite *rewrite, const struct cursor *cursor, decimal ts, decimal te);
bool rewrite_end(struct rewrite *rewrite);

#endif
