/* Sorted rows, in memory or in the spill file, and cursors that read them from any position.
 *
 * A join must be able to go back: a row that spans all the time walks over the whole other side,
 * and the next row starts from the beginning again. Reading again, not keeping, is what bounds the
 * memory. A position is an index in memory and an offset in the file; either way it grows with the
 * order. Every `fence_stride`th row is a fence, which can be found by its number. */
#ifndef TPJOIN_SORT_TABLE_H
#define TPJOIN_SORT_TABLE_H

#include "base/pages.h"
#include "sort/row_index.h"
#include "sort/spill.h"

struct table {
    struct row_index rows; /* in memory */
    struct spill *spill;   /* or else */
    struct extent span;    /* of positions */
    uint64_t count;
    uint64_t fence_stride;
    uint64_t *fences; /* in the file: their positions */
    size_t fence_capacity;
    /* Where a table in memory puts rows that grow (rewrite.h): within the index's reach, and then
     * in a file. */
    struct pages annex;
    struct spill *overflow;
};

static inline uint64_t table_fence_count(const struct table *table)
{
    return (table->count + table->fence_stride - 1) / table->fence_stride;
}

/* The position of a fence, or the table's end if there is no such fence. */
static inline uint64_t table_fence(const struct table *table, uint64_t fence)
{
    if (fence >= table_fence_count(table))
        return table->span.end;
    return table->spill ? table->fences[fence] : fence * table->fence_stride;
}

/* Whether a cursor's row is gone once the cursor moves. Only a spilled one really is, but if
 * POISONING all are, so that the smallest test meets a row that was kept too long. */
static inline bool table_lends_rows(const struct table *table)
{
    return POISONING || table->spill;
}

/* How much of the file a cursor reads at once. */
enum read_size { READ_TO_PROBE = 512, READ_TO_SCAN = 64 << 10 };

/* A cursor that fails fills its error and acts as if the table had ended, so its user checks the
 * error before trusting what came of it. */
struct cursor {
    const struct row *row; /* NULL at the end; lasts until the next seek, its key and texts too */
    uint64_t at;
    const struct table *table;
    struct buffer window; /* bytes of the file */
    uint64_t window_at;
    size_t read_size;
    struct row *loan; /* if POISONING: a copy, which is `row` */
    struct error *err;
};

/* The cursor is nowhere until cursor_seek. */
static inline void cursor_init(struct cursor *cursor, const struct table *table,
                               enum read_size read_size, struct error *err)
{
    size_t size = read_size == READ_TO_PROBE ? SHRUNK(READ_TO_PROBE) : SHRUNK(READ_TO_SCAN);
    /* The head tells a row's size. */
    *cursor =
        (struct cursor){.table = table, .read_size = larger(size, sizeof(struct row)), .err = err};
}

void cursor_free(struct cursor *cursor);
void cursor_seek_spilled(struct cursor *cursor);
void cursor_renew_loan(struct cursor *cursor);

static ALWAYS_INLINE void cursor_seek(struct cursor *cursor, uint64_t position)
{
    const struct table *table = cursor->table;
    cursor->at = position;
    if (position >= table->span.end)
        cursor->row = NULL;
    else if (table->spill)
        cursor_seek_spilled(cursor);
    else
        cursor->row = index_row(&table->rows, position);
    if (POISONING)
        cursor_renew_loan(cursor);
}

static ALWAYS_INLINE void cursor_next(struct cursor *cursor)
{
    if (cursor->table->spill) {
        cursor_seek(cursor, cursor->at + row_size(cursor->row));
        return;
    }
    if (cursor->at + FETCH_AHEAD < cursor->table->count)
        row_fetch(index_row(&cursor->table->rows, cursor->at + FETCH_AHEAD));
    cursor_seek(cursor, cursor->at + 1);
}

/* If the cursor's row begins a block of rows that have its key and end by `time`, moves past them
 * and returns how many they are; else 0. Only a table in memory knows of such blocks. */
static ALWAYS_INLINE size_t cursor_pass_ended(struct cursor *cursor, decimal time)
{
    const struct table *table = cursor->table;
    size_t rows = index_block_rows();
    if (cursor->at & (rows - 1) || table->spill || cursor->at + rows > table->count ||
        table->rows.ends[cursor->at >> SHRUNK(INDEX_BLOCK_BITS)] > time ||
        !same_key(cursor->row, index_row(&table->rows, cursor->at + rows - 1)))
        return 0;
    cursor_seek(cursor, cursor->at + rows);
    return rows;
}

/* A position before which every key is less than `key`, within a fence of the last such. */
uint64_t cursor_find_key(struct cursor *probe, struct text key);

/* A row that outlives its cursor's position: the row itself in memory, a copy from the file. The
 * copy's memory is used again for the next row. */
struct kept_row {
    const struct row *row;
    struct buffer copy;
};

bool keep_copy(struct kept_row *kept, const struct row *row);

static inline bool keep_row(struct kept_row *kept, const struct row *row, bool lent)
{
    kept->row = row;
    return !lent || keep_copy(kept, row);
}

/* Says that the row is no longer needed. Its place may keep another. */
static inline void kept_row_clear(struct kept_row *kept)
{
    if (POISONING)
        buffer_poison(&kept->copy);
}

#endif
