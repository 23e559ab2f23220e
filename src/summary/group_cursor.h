/* One thread's way through a projection's table, which knows the group that it is in. */
#ifndef TPJOIN_SUMMARY_GROUP_CURSOR_H
#define TPJOIN_SUMMARY_GROUP_CURSOR_H

#include "sort/table.h"

/* A failure fills the cursor's error. */
struct group_cursor {
    struct cursor cursor, target, probe;
    struct kept_row first; /* of the group; its facts are the group's */
    uint64_t rank;         /* of the cursor's row in the group, from 0 */
};

void group_cursor_init(struct group_cursor *groups, const struct table *table, struct error *err);
void group_cursor_free(struct group_cursor *groups);

/* Moves to the start of the group of a row ahead, unless it is in that group. Returns whether it
 * has moved. target.row is then that row, or NULL after a failure. */
bool group_cursor_leap(struct group_cursor *groups, uint64_t position);
/* Makes the cursor's row the first of the group. */
bool group_cursor_enter(struct group_cursor *groups);

/* The cursor's row if it is in the group, else NULL. */
static inline const struct row *group_cursor_row(const struct group_cursor *groups)
{
    const struct row *row = groups->cursor.row;
    return row && groups->first.row && same_key(row, groups->first.row) ? row : NULL;
}

static inline void group_cursor_next(struct group_cursor *groups)
{
    cursor_next(&groups->cursor);
    groups->rank++;
}

#endif
