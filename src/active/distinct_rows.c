#include "active/distinct_rows.h"

#include "active/lineage_set.h"

#include <stdlib.h>

/* It has an event for each branch, and for each way in which its weights or its p are written. */
struct counted_lineage {
    struct chain_link link; /* first, so that its address is the lineage's */
    LIST_HEAD(, distinct_row) events;
    size_t rows[BRANCHES]; /* after the coming boundary */
    unsigned before;       /* a bit for each branch that has it before that */
    bool is_stirred;
    SLIST_ENTRY(counted_lineage) stirred;
};

/* The rows of one branch that are the same event. */
struct distinct_row {
    struct chain_link link; /* first, so that its address is the event's */
    struct kept_row kept;   /* the first of them when the open window began, if it is shown */
    uint64_t rank;          /* of that row */
    enum branch branch;
    bool is_touched, is_shown;
    TAILQ_HEAD(, held_row) rows;
    struct counted_lineage *lineage;
    LIST_ENTRY(distinct_row) of_lineage;
    TAILQ_ENTRY(distinct_row) touched, shown;
    struct disjunct disjunct;
    struct bundled_row *bundled;
};

struct ranked_event {
    uint64_t rank;
    struct distinct_row *event;
};

void distinct_init(struct distinct_rows *rows, enum connective connective, const bool *lent)
{
    *rows = (struct distinct_rows){.connective = connective,
                                   .lent = lent,
                                   .event_pool.item_size = sizeof(struct distinct_row),
                                   .lineage_pool.item_size = sizeof(struct counted_lineage)};
    TAILQ_INIT(&rows->touched);
    for (size_t branch = 0; branch < BRANCHES; branch++)
        TAILQ_INIT(&rows->shown[branch].events);
    bundles_init(&rows->bundles, connective);
}

static void free_copy(void *event)
{
    buffer_free(&((struct distinct_row *)event)->kept.copy);
}

void distinct_free(struct distinct_rows *rows)
{
    pool_free(&rows->event_pool, free_copy);
    pool_free(&rows->lineage_pool, NULL);
    chain_table_free(&rows->events);
    chain_table_free(&rows->lineages);
    bundles_free(&rows->bundles);
    free(rows->changed);
    free(rows->ranked);
}

static void set_touched(struct distinct_rows *rows, struct distinct_row *event, bool touched)
{
    if (touched && !event->is_touched)
        TAILQ_INSERT_TAIL(&rows->touched, event, touched);
    else if (!touched && event->is_touched)
        TAILQ_REMOVE(&rows->touched, event, touched);
    event->is_touched = touched;
}

static void drop_event(struct distinct_rows *rows, struct distinct_row *event)
{
    set_touched(rows, event, false);
    if (event->is_shown) {
        TAILQ_REMOVE(&rows->shown[event->branch].events, event, shown);
        rows->shown[event->branch].count--;
    }
    if (event->bundled)
        bundles_remove(&rows->bundles, event->bundled);
    LIST_REMOVE(event, of_lineage);
    if (LIST_EMPTY(&event->lineage->events)) {
        chain_table_remove(&rows->lineages, &event->lineage->link);
        pool_give(&rows->lineage_pool, event->lineage);
    }
    chain_table_remove(&rows->events, &event->link);
    kept_row_clear(&event->kept);
    pool_give(&rows->event_pool, event);
}

void distinct_clear(struct distinct_rows *rows)
{
    while (!TAILQ_EMPTY(&rows->touched))
        drop_event(rows, TAILQ_FIRST(&rows->touched));
    for (struct shown_branch *shown = rows->shown; shown < rows->shown + BRANCHES; shown++) {
        while (!TAILQ_EMPTY(&shown->events))
            drop_event(rows, TAILQ_FIRST(&shown->events));
        shown->disordered = false;
    }
    if (rows->bundled_outer)
        bundles_remove(&rows->bundles, rows->bundled_outer);
    rows->bundled_outer = NULL;
    rows->bundled = false;
    SLIST_INIT(&rows->ended);
    SLIST_INIT(&rows->stirred);
}

static const struct row *row_of_lineage(const struct counted_lineage *lineage)
{
    return LIST_FIRST(&lineage->events)->kept.row;
}

/* A new one has no event yet. */
static struct counted_lineage *find_lineage(struct distinct_rows *rows, const struct row *row)
{
    for (struct chain_link *link = chain_first(&rows->lineages, row_hash(row)); link;
         link = chain_next(link))
        if (lineage_same(row_lineage(row_of_lineage((struct counted_lineage *)link)),
                         row_lineage(row)))
            return (struct counted_lineage *)link;
    struct counted_lineage *lineage = pool_take(&rows->lineage_pool);
    if (!lineage)
        return NULL;
    *lineage = (struct counted_lineage){0};
    return chain_table_add(&rows->lineages, &lineage->link, row_hash(row)) ? lineage : NULL;
}

static struct distinct_row *find_event(struct distinct_rows *rows, enum branch branch,
                                       const struct row *row, uint64_t rank)
{
    uint64_t hash = event_hash(row);
    for (struct chain_link *link = chain_first(&rows->events, hash); link;
         link = chain_next(link)) {
        struct distinct_row *event = (struct distinct_row *)link;
        if (event->branch == branch && same_event(event->kept.row, row))
            return event;
    }
    struct distinct_row *event = pool_take(&rows->event_pool);
    if (!event || !keep_row(&event->kept, row, rows->lent[branch]))
        return NULL;
    *event = (struct distinct_row){.kept = event->kept, .rank = rank, .branch = branch};
    if (!chain_table_add(&rows->events, &event->link, hash))
        return NULL;
    event->lineage = find_lineage(rows, row);
    if (!event->lineage) {
        chain_table_remove(&rows->events, &event->link);
        return NULL;
    }
    TAILQ_INIT(&event->rows);
    LIST_INSERT_HEAD(&event->lineage->events, event, of_lineage);
    set_touched(rows, event, true);
    return event;
}

/* Returns the count of the event's lineage in its branch. In a union, there is just one. */
static size_t *stir(struct distinct_rows *rows, const struct distinct_row *event)
{
    struct counted_lineage *lineage = event->lineage;
    if (!lineage->is_stirred)
        SLIST_INSERT_HEAD(&rows->stirred, lineage, stirred);
    lineage->is_stirred = true;
    return &lineage->rows[rows->connective == CONNECT_OR ? BRANCH_A : event->branch];
}

bool distinct_add(struct distinct_rows *rows, struct held_row *held, enum branch branch,
                  const struct row *row)
{
    held->row = row;
    held->rank = rows->ranks++;
    held->event = find_event(rows, branch, row, held->rank);
    if (!held->event)
        return false;
    TAILQ_INSERT_TAIL(&held->event->rows, held, alike);
    ++*stir(rows, held->event);
    return true;
}

void distinct_end(struct distinct_rows *rows, struct held_row *held)
{
    SLIST_INSERT_HEAD(&rows->ended, held, ending);
    --*stir(rows, held->event);
}

static unsigned branches_after(const struct counted_lineage *lineage)
{
    return (unsigned)(lineage->rows[BRANCH_A] > 0) | (unsigned)(lineage->rows[BRANCH_B] > 0)
                                                         << BRANCH_B;
}

bool distinct_changes(struct distinct_rows *rows, struct error *err)
{
    size_t count = 0;
    for (const struct counted_lineage *lineage = SLIST_FIRST(&rows->stirred); lineage;
         lineage = SLIST_NEXT(lineage, stirred)) {
        if (branches_after(lineage) == lineage->before)
            continue;
        if (rows->connective != CONNECT_OR)
            return true;
        if (!ARRAY_RESERVE(rows->changed, rows->changed_capacity, count + 1))
            return !fail_memory(err); /* either answer will do */
        rows->changed[count++] =
            (struct changed_lineage){row_of_lineage(lineage), .comes = lineage->before == 0};
    }
    return count > 0 && !only_regrouped(rows->changed, count, err);
}

bool distinct_agrees(const struct held_row *newcomer, struct error *err)
{
    const struct held_row *first = newcomer;
    for (const struct distinct_row *event = LIST_FIRST(&newcomer->event->lineage->events); event;
         event = LIST_NEXT(event, of_lineage)) {
        const struct held_row *held = TAILQ_FIRST(&event->rows);
        if (held && (event->branch != first->event->branch ? event->branch == BRANCH_A
                                                           : held->rank < first->rank))
            first = held;
    }
    return first->event == newcomer->event || rows_agree(first->row, newcomer->row, err);
}

static bool bundle_event(struct distinct_rows *rows, struct distinct_row *event)
{
    event->bundled = bundles_add(&rows->bundles, &event->kept, event->branch);
    return event->bundled != NULL;
}

/* For a touched event with rows, as a window begins. */
static bool show_event(struct distinct_rows *rows, struct distinct_row *event)
{
    struct shown_branch *shown = &rows->shown[event->branch];
    const struct held_row *first = TAILQ_FIRST(&event->rows);
    if (event->rank != first->rank &&
        !keep_row(&event->kept, first->row, rows->lent[event->branch]))
        return false;
    event->rank = first->rank;
    if (event->is_shown) {
        const struct distinct_row *next = TAILQ_NEXT(event, shown);
        shown->disordered |= next && next->rank < event->rank;
    } else {
        const struct distinct_row *last = TAILQ_LAST(&shown->events, distinct_list);
        shown->disordered |= last && last->rank > event->rank;
        TAILQ_INSERT_TAIL(&shown->events, event, shown);
        shown->count++;
        event->is_shown = true;
    }
    set_touched(rows, event, false);
    return !rows->bundled || event->bundled || bundle_event(rows, event);
}

static void move_to_front(struct shown_branch *shown, struct distinct_row *event)
{
    TAILQ_REMOVE(&shown->events, event, shown);
    TAILQ_INSERT_HEAD(&shown->events, event, shown);
}

static bool begin_window(struct distinct_rows *rows, const struct held_row *const first[BRANCHES])
{
    for (struct distinct_row *event; (event = TAILQ_FIRST(&rows->touched));) {
        if (TAILQ_EMPTY(&event->rows))
            drop_event(rows, event);
        else if (!show_event(rows, event))
            return false;
    }
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        if (first[branch]) {
            struct distinct_row *event = first[branch]->event;
            move_to_front(&rows->shown[branch], event);
            event->disjunct = disjunct_of(event->kept.row, NULL);
        }
    }
    return true;
}

bool distinct_step(struct distinct_rows *rows, bool changes,
                   const struct held_row *const first[BRANCHES])
{
    for (struct counted_lineage *lineage; (lineage = SLIST_FIRST(&rows->stirred));) {
        SLIST_REMOVE_HEAD(&rows->stirred, stirred);
        lineage->before = branches_after(lineage);
        lineage->is_stirred = false;
    }
    for (struct held_row *held; (held = SLIST_FIRST(&rows->ended));) {
        struct distinct_row *event = held->event;
        SLIST_REMOVE_HEAD(&rows->ended, ending);
        TAILQ_REMOVE(&event->rows, held, alike);
        if (TAILQ_EMPTY(&event->rows) && !event->is_shown)
            drop_event(rows, event);
        else
            set_touched(rows, event, true);
    }
    return !changes || begin_window(rows, first);
}

void distinct_describe(struct distinct_rows *rows, size_t turnover,
                       struct disjunction out[BRANCHES])
{
    rows->bundles_pay =
        bundles_pay(rows->shown[BRANCH_A].count + rows->shown[BRANCH_B].count, turnover);
    for (size_t branch = 0; branch < BRANCHES; branch++) {
        const struct distinct_row *first = TAILQ_FIRST(&rows->shown[branch].events);
        out[branch] = (struct disjunction){first ? &first->disjunct : NULL,
                                           .count = rows->shown[branch].count};
    }
}

static int compare_later_first(const void *a, const void *b)
{
    uint64_t first = ((const struct ranked_event *)a)->rank;
    uint64_t second = ((const struct ranked_event *)b)->rank;
    return (first < second) - (first > second);
}

static bool put_in_order(struct distinct_rows *rows, struct shown_branch *shown)
{
    if (!ARRAY_RESERVE(rows->ranked, rows->ranked_capacity, shown->count))
        return false;
    size_t count = 0;
    for (struct distinct_row *event = TAILQ_FIRST(&shown->events); event;
         event = TAILQ_NEXT(event, shown))
        rows->ranked[count++] = (struct ranked_event){event->rank, event};
    qsort(rows->ranked, count, sizeof *rows->ranked, compare_later_first);
    for (size_t i = 0; i < count; i++)
        move_to_front(shown, rows->ranked[i].event);
    shown->disordered = false;
    return true;
}

bool distinct_list(struct distinct_rows *rows, struct error *err)
{
    for (struct shown_branch *branch = rows->shown; branch < rows->shown + BRANCHES; branch++) {
        if (branch->disordered && branch->count > 1 && !put_in_order(rows, branch))
            return fail_memory(err);
        for (struct distinct_row *event = TAILQ_FIRST(&branch->events), *next; event;
             event = next) {
            next = TAILQ_NEXT(event, shown);
            event->disjunct = disjunct_of(event->kept.row, next ? &next->disjunct : NULL);
        }
    }
    return true;
}

static bool bundle_window(struct distinct_rows *rows, const struct row *outer)
{
    rows->bundled = true;
    for (size_t branch = 0; branch < BRANCHES; branch++)
        for (struct distinct_row *event = TAILQ_FIRST(&rows->shown[branch].events); event;
             event = TAILQ_NEXT(event, shown))
            if (!bundle_event(rows, event))
                return false;
    rows->outer.row = outer;
    rows->bundled_outer = outer ? bundles_add(&rows->bundles, &rows->outer, BRANCH_A) : NULL;
    return !outer || rows->bundled_outer;
}

bool distinct_chance(struct distinct_rows *rows, const struct row *outer, struct chance *out,
                     bool *solved, struct error *err)
{
    *solved = false;
    if (!rows->bundles_pay)
        return true;
    if (!rows->bundled && !bundle_window(rows, outer))
        return fail_memory(err);
    return bundles_chance(&rows->bundles, out, solved, err);
}
