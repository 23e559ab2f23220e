#include "join/frontier.h"

#include <stdlib.h>

void frontier_init(struct frontier *frontier, const struct table *table, struct lease *lease,
                   struct error *err)
{
    *frontier = (struct frontier){.next = table->span.begin, .claim.lease = lease};
    cursor_init(&frontier->cursor, table, READ_TO_SCAN, err);
}

void frontier_free(struct frontier *frontier)
{
    for (size_t i = 0; i < frontier->capacity; i++)
        buffer_free(&frontier->rows[i].copy);
    free(frontier->rows);
    buffer_free(&frontier->key);
    cursor_free(&frontier->cursor);
}

static void set_key(struct frontier *frontier, struct text key)
{
    buffer_clear(&frontier->key);
    buffer_append_padded(&frontier->key, key);
    if (frontier->key.failed)
        fail_memory(frontier->cursor.err);
    frontier->has_key = true;
    for (size_t i = 0; i < frontier->count; i++)
        kept_row_clear(&frontier->rows[i]);
    frontier->count = frontier->survivors = 0;
    frontier->first_end = DECIMAL_INFINITY;
    frontier->certain_until = DECIMAL_MINUS_INFINITY;
}

static ALWAYS_INLINE bool is_within(const struct frontier *frontier, struct text key)
{
    return frontier->has_key && padded_equal(buffer_text(&frontier->key), key);
}

void frontier_enter(struct frontier *frontier, struct text key)
{
    if (is_within(frontier, key))
        return;
    set_key(frontier, key);
    key = buffer_text(&frontier->key); /* the caller's may be gone once the cursor moves */
    struct cursor *cursor = &frontier->cursor;
    /* Skip the old key's known rows. `proven` is a bound, and only the place before it a row's. */
    cursor_seek(cursor, frontier->proven > frontier->next ? frontier->proven - 1 : frontier->next);
    if (cursor->row && cursor->at < frontier->proven)
        cursor_next(cursor);
    int order = 1;
    while (cursor->row && (order = padded_compare(row_key(cursor->row), key)) < 0)
        cursor_next(cursor);
    frontier->next = cursor->at;
    frontier->group = order == 0 ? cursor->at : NO_GROUP;
    frontier->proven = order == 0 ? cursor->at + 1 : 0;
}

void frontier_leap(struct frontier *frontier, struct cursor *probe, struct text key)
{
    if (is_within(frontier, key))
        return;
    uint64_t position = cursor_find_key(probe, key);
    if (position > frontier->next)
        frontier->next = position;
}

static void keep(struct frontier *frontier, const struct row *row)
{
    bool lent = table_lends_rows(frontier->cursor.table);
    if (!claim_room(&frontier->claim, frontier->count, kept_cost(row, lent)))
        return;
    if (!ARRAY_RESERVE(frontier->rows, frontier->capacity, frontier->count + 1) ||
        !keep_row(&frontier->rows[frontier->count], row, lent)) {
        fail_memory(frontier->cursor.err);
        return;
    }
    frontier->count++;
    frontier->first_end = decimal_min(frontier->first_end, row_te(row));
}

static void drop_ended(struct frontier *frontier, decimal time)
{
    size_t kept = 0;
    decimal first_end = DECIMAL_INFINITY;
    for (size_t i = 0; i < frontier->count; i++) {
        struct kept_row row = frontier->rows[i];
        if (row_te(row.row) <= time) {
            kept_row_clear(&frontier->rows[i]);
            continue;
        }
        first_end = decimal_min(first_end, row_te(row.row));
        frontier->rows[i] = frontier->rows[kept]; /* a swap, so that no copy's memory is lost */
        frontier->rows[kept++] = row;
    }
    frontier->count = frontier->survivors = kept;
    frontier->first_end = first_end;
}

static inline void take_started(struct frontier *frontier, decimal time)
{
    struct cursor *cursor = &frontier->cursor;
    cursor_seek(cursor, frontier->next);
    for (const struct row *row; (row = frontier_row(frontier)) && row_ts(row) <= time;) {
        if (row_te(row) > time) {
            keep(frontier, row);
            if (row_is_certain(row))
                frontier->certain_until = decimal_max(frontier->certain_until, row_te(row));
        } else if (cursor_pass_ended(cursor, time)) {
            continue;
        }
        cursor_next(cursor);
    }
    frontier->next = cursor->at;
}

void frontier_advance(struct frontier *frontier, decimal time)
{
    if (frontier->first_end <= time)
        drop_ended(frontier, time);
    take_started(frontier, time);
}

decimal frontier_skip_certain(struct frontier *frontier, decimal time, decimal until)
{
    while ((time = decimal_max(time, frontier->certain_until)) < until) {
        /* Under a cover nobody visits the rows, so only newcomers can pay for a pass over them. */
        if (frontier->count > 2 * frontier->survivors)
            drop_ended(frontier, time);
        take_started(frontier, time);
        if (frontier->certain_until <= time) {
            frontier_advance(frontier, time);
            break;
        }
    }
    return time;
}

void frontier_copy(struct frontier *to, const struct frontier *from)
{
    set_key(to, buffer_text(&from->key));
    for (size_t i = 0; i < from->count; i++)
        keep(to, from->rows[i].row);
    to->group = from->group;
    to->next = from->next;
    to->proven = from->proven;
    to->certain_until = from->certain_until;
}
