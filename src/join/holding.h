/* The inner rows that hold at a sweep's position: the paper's priority queue.
 *
 * Each row is in a heap by its end, in its group's list in the order of the output, and in a tally
 * of variables. A change costs O(log n), and so does a window whose text nobody asks for. Only
 * where rows share variables does a boundary cost a pass over them all.
 *
 * Rows that were added since the last step are newcomers: they start at the coming boundary, and
 * are no part of the window that it may close. A failure fills `err`, and the sweep may go on. */
#ifndef TPJOIN_JOIN_HOLDING_H
#define TPJOIN_JOIN_HOLDING_H

#include "join/chance_tree.h"
#include "join/lineage_set.h"
#include "join/tally.h"
#include "join/window.h"
#include "sort/table.h"

struct holder {
    struct term term; /* first, so that a term's address is its holder's */
    struct term *previous;
    struct kept_row kept;
    enum group group;
    struct chance_node node;
};

struct term_list {
    struct term head; /* before the first term */
    struct term *last;
    struct term *last_settled; /* the newcomers follow it */
    size_t count, newcomers;   /* the count is without them */
    struct chance_node *tree;  /* of the settled rows, once they have been many */
};

struct ending {
    decimal te;
    struct holder *holder;
};

struct holding {
    bool lent[GROUPS]; /* rows must be copied */
    bool pooled;       /* a lineage is the same whichever group it is in, as in a union */
    struct term_list lists[GROUPS];
    uint64_t newcomers_position;
    struct ending *heap;
    size_t heap_count, heap_capacity;
    struct tally tally;
    /* Once a window has outlasted a boundary: copies of the rows that it began with. */
    struct term_list frozen[GROUPS];
    bool is_frozen;
    struct term *unused;
    struct lineage_set set;
    struct error *err;
};

void holding_init(struct holding *holding, struct error *err);
void holding_free(struct holding *holding);
void holding_clear(struct holding *holding);

/* Adds an overlapping window's row. Unless it `ends` before the sweep does, it stays for good. */
void holding_add(struct holding *holding, const struct window *window, bool ends);
/* Whether the set of lineages after a boundary differs from that before it. */
bool holding_changes(struct holding *holding, decimal time);
/* Crosses a boundary: the rows that end there leave, and the newcomers settle. */
void holding_step(struct holding *holding, decimal time, bool changes);

/* The open window's rows. Returns whether they and `outer` (if any) surely share no variable. */
bool holding_describe(const struct holding *holding, const struct row *outer,
                      struct disjunction out[GROUPS]);

static inline decimal holding_first_end(const struct holding *holding)
{
    return holding->heap_count ? holding->heap[0].te : DECIMAL_INFINITY;
}

/* Newcomers aside. */
static inline bool holding_is_empty(const struct holding *holding)
{
    return holding->lists[GROUP_FIRST].count + holding->lists[GROUP_SECOND].count == 0;
}

static inline bool holding_has_newcomers(const struct holding *holding)
{
    return holding->lists[GROUP_FIRST].newcomers + holding->lists[GROUP_SECOND].newcomers > 0;
}

/* A join's newcomers, and the first one's position in its table. */
static inline const struct term *holding_newcomers(const struct holding *holding)
{
    return holding->lists[GROUP_SECOND].last_settled->next;
}

static inline uint64_t holding_newcomers_position(const struct holding *holding)
{
    return holding->newcomers_position;
}

#endif
