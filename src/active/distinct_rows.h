/* An active set whose rows share variables, with each event once.
 *
 * A window ends where its set of lineages changes, so here each lineage counts the rows that have
 * it, and a boundary looks only at those that came or went. A window is made of the rows that it
 * began with, however often they have handed over since. So changes wait until the next window
 * begins, and an event keeps a copy of its first row as long as a window shows it.
 *
 * At each boundary, in this order:
 *
 *   distinct_add      for each row that starts
 *   distinct_end      for each row that ends
 *   distinct_changes  and then, if a window closes, the three calls that tell of it
 *   distinct_step
 *
 * After a failure, only distinct_clear and distinct_free may follow. */
#ifndef TPJOIN_ACTIVE_DISTINCT_ROWS_H
#define TPJOIN_ACTIVE_DISTINCT_ROWS_H
#include "active/bundles.h"
#include "active/regroup.h"

/* A row of the active set, which owns this. */
struct held_row {
    void *owner;
    const struct row *row;
    struct distinct_row *event;
    uint64_t rank;               /* in the order of the output */
    TAILQ_ENTRY(held_row) alike; /* the rows of that event */
    SLIST_ENTRY(held_row) ending;
};

TAILQ_HEAD(distinct_list, distinct_row);

/* It must stay at its address. */
struct distinct_rows {
    enum connective connective;
    const bool *lent; /* for each branch */
    uint64_t ranks;
    struct chain_table events, lineages;
    SLIST_HEAD(, held_row) ended;          /* at the coming boundary */
    SLIST_HEAD(, counted_lineage) stirred; /* by rows that start or end there */
    struct distinct_list touched;          /* since the open window began */
    struct shown_branch {
        struct distinct_list events; /* of the open window; the first is always in its place */
        size_t count;
        bool disordered;
    } shown[BRANCHES];
    bool bundles_pay; /* for that window */
    bool bundled;     /* the shown events are among the bundles */
    struct bundles bundles;
    struct kept_row outer;
    struct bundled_row *bundled_outer;
    struct item_pool event_pool, lineage_pool;
    struct changed_lineage *changed;
    size_t changed_capacity;
    struct ranked_event *ranked;
    size_t ranked_capacity;
};

void distinct_init(struct distinct_rows *rows, enum connective connective, const bool *lent);
void distinct_free(struct distinct_rows *rows);
void distinct_clear(struct distinct_rows *rows);

/* The row must last until the step at which it ends. False if memory is short. */
bool distinct_add(struct distinct_rows *rows, struct held_row *held, enum branch branch,
                  const struct row *row);
void distinct_end(struct distinct_rows *rows, struct held_row *held);
/* Whether the set of lineages after the boundary differs from that before it. It may fill `err`. */
bool distinct_changes(struct distinct_rows *rows, struct error *err);
/* Fails if a row that starts gives its lineage another probability than the first row does. */
bool distinct_agrees(const struct held_row *newcomer, struct error *err);
/* `first` has each branch's first row after the boundary, or NULL. False if memory is short. */
bool distinct_step(struct distinct_rows *rows, bool changes,
                   const struct held_row *const first[BRANCHES]);

/* The open window's rows: how many there are, and the first. `turnover` is for bundles_pay. */
void distinct_describe(struct distinct_rows *rows, size_t turnover,
                       struct disjunction out[BRANCHES]);
/* Makes the others follow it. */
bool distinct_list(struct distinct_rows *rows, struct error *err);
/* As bundles_chance. An outer row is A, and stays the same until the rows are cleared. */
bool distinct_chance(struct distinct_rows *rows, const struct row *outer, struct chance *out,
                     bool *solved, struct error *err);

#endif
