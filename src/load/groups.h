/* Brings the rows of each group together and in order, for a step that cannot finish a row alone.
 *
 * Rows wait as their cells in a sorter of their own, by key, start and number, and so spill as any
 * rows do. They come back in batches. A rule sees them one after the other as a batch is taken; all
 * other work on them is left to the thread that took it. The calls, in order:
 *
 *   groups_open
 *   groups_add     for each row, from any thread into its own bin of `sorter`
 *   groups_sort
 *   groups_take    one thread at a time; then group_batch_next for each row of the batch
 *   groups_close
 */
#ifndef TPJOIN_LOAD_GROUPS_H
#define TPJOIN_LOAD_GROUPS_H

#include "csv/batch.h"
#include "lineage/mass.h"
#include "sort/sorter.h"
#include "time/half_open.h"

/* What waits beside a row's cells. */
struct group_member {
    struct interval interval; /* its start orders the group */
    uint64_t number, line;
    /* Under --exclusive: its own p, and once it is settled that of all its alternatives. */
    mass sum;
    uint64_t other_line; /* these two are the rule's own */
    unsigned standing;
};

struct group_rule {
    /* Or NULL: sees each member of a group before the first is settled. */
    void (*survey)(void *context, const struct group_member *member);
    /* May change a member, given the next of its group, or NULL if it is the last. */
    void (*settle)(void *context, struct group_member *member, const struct group_member *next);
    void *context;
};

struct groups {
    struct sorter *sorter;
    size_t width;  /* cells of a row */
    bool with_raw; /* the records' text is kept too, to describe bad rows */
    struct cursor cursor, ahead;
    uint64_t surveyed; /* the position up to which the rule has */
};

/* A zeroed one is empty. */
struct group_batch {
    struct buffer rows;
    size_t count, at;
    struct text *cells;
};

bool groups_open(struct groups *groups, const struct sort_options *options, size_t width,
                 bool with_raw, struct error *err);
/* Also for zeroed ones. */
void groups_close(struct groups *groups);

/* The key and the cells are padded. With no `cells`, the row is only there for the rule to see. */
bool groups_add(const struct groups *groups, struct bin *bin, struct text key,
                const struct group_member *member, const struct csv_record *record,
                const struct text *cells, struct error *err);
/* Leaves at least half of its memory free. Adds to the stats. */
bool groups_sort(struct groups *groups, struct stats *stats, struct error *err);

/* The batch has no rows only at the end. */
bool groups_take(struct groups *groups, struct group_rule rule, struct group_batch *batch,
                 struct error *err);
/* False at the batch's end. The record's cells, if it has any, are those of the batch. */
bool group_batch_next(struct group_batch *batch, struct group_member *member,
                      struct csv_record *record);
void group_batch_free(struct group_batch *batch);

#endif
