#include "sort/table.h"

void cursor_free(struct cursor *cursor)
{
    buffer_free(&cursor->window);
    free(cursor->loan);
}

void cursor_renew_loan(struct cursor *cursor)
{
    free(cursor->loan);
    cursor->loan = cursor->row ? poison_move(NULL, row_size(cursor->row) + PADDING) : NULL;
    if (cursor->loan)
        cursor->row = memcpy(cursor->loan, cursor->row, row_size(cursor->row));
}

/* Fills the window from the cursor's position on. */
static const struct row *read_window(struct cursor *cursor, size_t size)
{
    uint64_t left = cursor->table->span.end - cursor->at;
    size = left < size ? (size_t)left : size;
    buffer_clear(&cursor->window);
    cursor->window_at = cursor->at;
    char *to = buffer_reserve(&cursor->window, size);
    if (!(to ? spill_read(cursor->table->spill, to, size, cursor->at, cursor->err)
             : fail_memory(cursor->err)))
        return NULL;
    cursor->window.len = size;
    return (const struct row *)(void *)to;
}

static __attribute__((noinline)) const struct row *read_row(struct cursor *cursor)
{
    const struct row *row = read_window(cursor, cursor->read_size);
    return row && row_size(row) > cursor->window.len ? read_window(cursor, row_size(row)) : row;
}

void cursor_seek_spilled(struct cursor *cursor)
{
    uint64_t offset = cursor->at - cursor->window_at;
    if (cursor->at >= cursor->window_at && offset + sizeof(struct row) <= cursor->window.len) {
        cursor->row = (const struct row *)(void *)(cursor->window.data + offset);
        if (offset + row_size(cursor->row) <= cursor->window.len)
            return;
    }
    cursor->row = read_row(cursor);
}

uint64_t cursor_find_key(struct cursor *probe, struct text key)
{
    uint64_t low = 0;
    uint64_t high = table_fence_count(probe->table);
    while (high - low > 1) {
        uint64_t middle = low + (high - low) / 2;
        cursor_seek(probe, table_fence(probe->table, middle));
        if (probe->row && text_compare(row_key(probe->row), key) < 0)
            low = middle;
        else
            high = middle;
    }
    return table_fence(probe->table, low);
}

bool keep_copy(struct kept_row *kept, const struct row *row)
{
    /* Or each place that a long row once passed through would stay as large. */
    if (kept->copy.capacity > 2 * (size_t)row_size(row) + 512)
        buffer_free(&kept->copy);
    kept_row_clear(kept);
    char *to = buffer_reserve(&kept->copy, row_size(row));
    if (!to)
        return false;
    put_padded(to, (struct text){(const char *)row, row_size(row)});
    kept->row = (const struct row *)(void *)to;
    return true;
}
