/* A point (key, time) that moves forward through the inner table, and the rows that hold there.
 *
 * The inner rows that overlap an outer row are those that hold at its start, followed by a stretch
 * of the table. The frontier has the former, and the position at which the latter begins. It keeps
 * no others, so its memory is that of one instant under one key. */
#ifndef TPJOIN_JOIN_FRONTIER_H
#define TPJOIN_JOIN_FRONTIER_H

#include "join/crowd.h"

#define NO_GROUP UINT64_MAX

struct frontier {
    struct cursor cursor; /* others may move it between calls */
    struct buffer key;
    bool has_key;
    uint64_t group;        /* the position of the key's first row, or NO_GROUP */
    uint64_t next;         /* the position of the first row that starts after the point */
    uint64_t proven;       /* the rows from `next` to just before here are known to have the key */
    struct kept_row *rows; /* that hold, in the table's order */
    size_t count, capacity;
    size_t survivors;      /* the count when ended rows were last dropped */
    decimal first_end;     /* among the rows */
    decimal certain_until; /* the last end of a passed row with p = 1 */
    struct claim claim;
};

/* `lease` may be NULL. */
void frontier_init(struct frontier *frontier, const struct table *table, struct lease *lease,
                   struct error *err);
void frontier_free(struct frontier *frontier);

/* Moves to the start of a key, unless it is within that key. The key is padded, and no earlier one.
 * It may be that of the row at the frontier's own cursor. */
void frontier_enter(struct frontier *frontier, struct text key);
/* Moves on to a time under the same key. */
void frontier_advance(struct frontier *frontier, decimal time);
/* Moves on to the first time, from `time` on, at which no row with p = 1 holds, and returns it. If
 * that is `until` or later, the frontier stops short and may still list rows that have ended. */
decimal frontier_skip_certain(struct frontier *frontier, decimal time, decimal until);
/* Spares frontier_enter a walk to a key that may be far ahead. */
void frontier_leap(struct frontier *frontier, struct cursor *probe, struct text key);
void frontier_copy(struct frontier *to, const struct frontier *from);

/* The cursor's row if it has the frontier's key, else NULL. */
static ALWAYS_INLINE const struct row *frontier_row(struct frontier *frontier)
{
    const struct cursor *cursor = &frontier->cursor;
    if (cursor->at < frontier->proven)
        return cursor->row;
    if (!cursor->row || !padded_equal(row_key(cursor->row), buffer_text(&frontier->key)))
        return NULL;
    frontier->proven = cursor->at + 1;
    return cursor->row;
}

#endif
