#include "join/sweep.h"

void sweep_init(struct sweep *sweep, const struct pass *pass, struct window_consumer *consumer,
                struct lease *lease, struct error *err)
{
    *sweep = (struct sweep){.pass = pass, .lawa_u.next = &sweep->lawa_n, .claim.lease = lease};
    struct lawa_n *lawa_n = &sweep->lawa_n;
    lawa_n->out = (struct emitter){.consumer = consumer, .kinds = pass->kinds};
    lawa_n->overlap = &sweep->overlaps[BRANCH_B];
    cursor_init(&lawa_n->replay, pass->inner[BRANCH_B], READ_TO_SCAN, err);
    active_set_init(&lawa_n->queue, pass->connective, err);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        overlap_init(&sweep->overlaps[branch], &pass->residual, branch, pass->index, err);
        lawa_n->queue.lent[branch] = pass->inner[branch] && table_lends_rows(pass->inner[branch]);
    }
}

void sweep_free(struct sweep *sweep)
{
    active_set_free(&sweep->lawa_n.queue);
    cursor_free(&sweep->lawa_n.replay);
    for (enum branch branch = 0; branch < BRANCHES; branch++)
        overlap_free(&sweep->overlaps[branch]);
}

static inline bool has_room_for(struct sweep *sweep, const struct window *window)
{
    const struct active_set *queue = &sweep->lawa_n.queue;
    size_t count = active_set_count_settled(queue) + active_set_count_newcomers(queue);
    return count < sweep->claim.rows ||
           claim_more(&sweep->claim, crowd_cost(window->inner, queue->lent[window->branch],
                                                queue->occurrences.repeats > 0));
}

/* The three steps are one loop, once the compiler has put them together. */
static __attribute__((flatten)) void feed_from(struct sweep *sweep, enum branch branch,
                                               decimal until)
{
    struct window window = {0};
    while (overlap_next(&sweep->overlaps[branch], until, &window))
        if (has_room_for(sweep, &window))
            lawa_u_push(&sweep->lawa_u, &window);
}

/* A bound that admits `time` and nothing later. */
static inline decimal just_after(decimal time)
{
    return time + 1;
}

static decimal next_start(struct sweep *sweep)
{
    decimal start = DECIMAL_INFINITY;
    for (enum branch branch = 0; branch < BRANCHES; branch++)
        if (sweep->pass->inner[branch])
            start = decimal_min(start, overlap_next_start(&sweep->overlaps[branch]));
    return start;
}

/* Pushes the overlapping windows that start before `until`, merging those of two tables. */
static void feed(struct sweep *sweep, decimal until)
{
    const struct table *const *inner = sweep->pass->inner;
    if (!inner[BRANCH_A] || !inner[BRANCH_B]) {
        feed_from(sweep, inner[BRANCH_A] ? BRANCH_A : BRANCH_B, until);
        return;
    }
    for (decimal start; (start = next_start(sweep)) < until;)
        for (enum branch branch = 0; branch < BRANCHES; branch++)
            feed_from(sweep, branch, just_after(start));
}

void sweep_run(struct sweep *sweep, const struct row *outer, decimal ts, decimal te)
{
    const struct emitter *slice = &sweep->lawa_n.out;
    lawa_u_begin(&sweep->lawa_u, outer, ts, te);
    /* Past the slice's end, go on start by start while the open window is one of the slice's. */
    for (decimal until = slice->until; until < te; until = just_after(next_start(sweep))) {
        feed(sweep, until);
        decimal open = lawa_u_advance(&sweep->lawa_u, until);
        if (open < slice->from || open >= slice->until) {
            lawa_n_abandon(&sweep->lawa_n, until);
            return;
        }
    }
    feed(sweep, te);
    lawa_u_end(&sweep->lawa_u);
}
