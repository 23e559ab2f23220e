/* The active set of a sweep: the inner rows that hold at its position. It is the paper's priority
 * queue.
 *
 * Each row is in a heap by its end and in its branch's list in the order of the output, and its
 * variables are counted. A change costs O(log n), and so does a window whose text nobody asks for.
 * Once rows that share a variable meet a boundary, they are also entered as distinct rows, until
 * none is left.
 *
 * Rows that were added since the last step are newcomers: they start at the coming boundary, and
 * are no part of the window that it may close. A failure fills `err`, and the sweep may go on. */
#ifndef TPJOIN_ACTIVE_ACTIVE_SET_H
#define TPJOIN_ACTIVE_ACTIVE_SET_H

#include "active/chance_tree.h"
#include "active/distinct_rows.h"
#include "active/end_queue.h"
#include "active/occurrences.h"

struct active_row {
    struct disjunct disjunct; /* first, so that a disjunct's address is its active row's */
    struct disjunct *previous;
    struct kept_row kept;
    uint64_t hash; /* of its lineage */
    enum branch branch;
    bool is_self;  /* its lineage is one variable, and the outer row's too, as in a self-join */
    bool is_apart; /* both lineages are one variable, and they differ */
    struct chance_node node;
    struct held_row *held; /* its own, from when it was first shared */
};

struct active_list {
    struct disjunct head; /* before the first disjunct */
    struct disjunct *last;
    struct disjunct *last_settled; /* the newcomers follow it */
    size_t count, newcomers;       /* the count is without them */
    struct chance_node *tree;      /* of the settled rows, once many were independent */
};

struct active_set {
    bool lent[BRANCHES]; /* the branch's table only lends its rows, so they are copied */
    struct active_list lists[BRANCHES];
    struct end_queue ends;
    struct occurrences occurrences;
    struct disjunct *unused;
    const struct row *outer;       /* or NULL; set it while the set is empty */
    uint64_t outer_hash;           /* while the set is not empty */
    size_t selves, settled_selves; /* rows that are `is_self`, with and without the newcomers */
    bool is_shared;                /* its rows are entered in `distinct` */
    bool ran_on;                   /* the open window has outlasted a boundary */
    size_t turnover;               /* the rows that came or went where it began */
    struct distinct_rows distinct;
    struct error *err;
};

/* The set must stay at its address. */
void active_set_init(struct active_set *set, enum connective connective, struct error *err);
void active_set_free(struct active_set *set);
void active_set_clear(struct active_set *set);

/* Adds a row that leaves at `te`. If that is infinity, it stays until the set is cleared. */
void active_set_add(struct active_set *set, enum branch branch, const struct row *row, decimal te);
/* Whether the set of lineages after a boundary differs from that before it. */
bool active_set_changes(struct active_set *set, decimal time);
/* Crosses a boundary: the rows that end there leave, and the newcomers settle. */
void active_set_step(struct active_set *set, decimal time, bool changes);

/* The open window's rows. Returns whether its chance is a product of theirs and the outer row's. If
 * it sets *distinct, the rows are as distinct_describe leaves them. */
bool active_set_describe(struct active_set *set, struct disjunction out[BRANCHES],
                         struct distinct_rows **distinct);

static inline decimal active_set_first_end(const struct active_set *set)
{
    return end_queue_first(&set->ends);
}

static inline size_t active_set_count_settled(const struct active_set *set)
{
    return set->lists[BRANCH_A].count + set->lists[BRANCH_B].count;
}

static inline size_t active_set_count_newcomers(const struct active_set *set)
{
    return set->lists[BRANCH_A].newcomers + set->lists[BRANCH_B].newcomers;
}

/* Newcomers aside. */
static inline bool active_set_is_empty(const struct active_set *set)
{
    return active_set_count_settled(set) == 0;
}

static inline bool active_set_has_newcomers(const struct active_set *set)
{
    return active_set_count_newcomers(set) > 0;
}

static inline bool active_row_is_apart(const struct disjunct *disjunct)
{
    return ((const struct active_row *)disjunct)->is_apart;
}

/* Those of a join. */
static inline const struct disjunct *active_set_newcomers(const struct active_set *set)
{
    return set->lists[BRANCH_B].last_settled->next;
}

#endif
