#include "summary/group_cursor.h"

void group_cursor_init(struct group_cursor *groups, const struct table *table, struct error *err)
{
    *groups = (struct group_cursor){0};
    cursor_init(&groups->cursor, table, READ_TO_SCAN, err);
    cursor_init(&groups->probe, table, READ_TO_PROBE, err);
    cursor_init(&groups->target, table, READ_TO_PROBE, err);
    groups->cursor.at = table->span.begin;
}

void group_cursor_free(struct group_cursor *groups)
{
    cursor_free(&groups->cursor);
    cursor_free(&groups->probe);
    cursor_free(&groups->target);
    buffer_free(&groups->first.copy);
}

bool group_cursor_enter(struct group_cursor *groups)
{
    const struct cursor *cursor = &groups->cursor;
    groups->rank = 0;
    groups->first.row = NULL;
    if (!cursor->row || keep_row(&groups->first, cursor->row, table_lends_rows(cursor->table)))
        return cursor->row != NULL;
    groups->first.row = NULL;
    return fail_memory(cursor->err);
}

bool group_cursor_leap(struct group_cursor *groups, uint64_t position)
{
    struct cursor *cursor = &groups->cursor;
    cursor_seek(&groups->target, position);
    const struct row *target = groups->target.row;
    if (!target || (groups->first.row && same_key(target, groups->first.row)))
        return false;
    cursor_seek(cursor, larger(cursor->at, cursor_find_key(&groups->probe, row_key(target))));
    while (cursor->row && !same_key(cursor->row, target))
        cursor_next(cursor);
    return group_cursor_enter(groups);
}
