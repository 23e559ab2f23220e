/* A priority queue holds the inner rows that are valid at the sweep's position, by their ends. A
 * negating window closes at the next boundary: the start of an overlapping window, or the queue's
 * first end. In the paper's example:
 *
 *   time        2       4       5       6       8
 *   b3                  [---------------)
 *   b2                          [---------------)
 *   queue               b3      b3 b2   b2
 *   negating            [ b3   )[b3|b2 )[ b2    )
 *
 * Unlike the paper's text, λ_s is made of the rows that still hold, and all rows with one end leave
 * together. A boundary is settled only when all that starts there is known. That puts overlapping
 * windows before the negating one of the same start, and lets a window run on where one row hands
 * over to another of the same lineage. */
#include "join/lawa_n.h"

void lawa_n_begin(struct lawa_n *lawa, const struct row *outer, decimal te)
{
    lawa->outer = lawa->queue.outer = outer;
    lawa->te = te;
}

/* The overlapping windows that started within the negating window that was just emitted. */
static void emit_deferred(struct lawa_n *lawa, decimal until)
{
    struct cursor *cursor = &lawa->replay;
    struct text key = row_key(lawa->outer);
    struct window window;
    for (; cursor->row && row_ts(cursor->row) < until && text_equal(row_key(cursor->row), key);
         overlap_step(lawa->overlap, cursor))
        if (overlap_at(lawa->overlap, cursor, &window))
            emit(&lawa->out, &window);
    lawa->deferred = false;
}

static void close_negating(struct lawa_n *lawa, decimal te)
{
    if (active_set_is_empty(&lawa->queue))
        return;
    struct disjunction valid[BRANCHES];
    struct window window = {
        .kind = WINDOW_NEGATING,
        .ts = lawa->prev_te,
        .te = te,
        .outer = lawa->outer,
        .active = valid,
    };
    window.independent = active_set_describe(&lawa->queue, valid, &window.distinct);
    emit(&lawa->out, &window);
    if (lawa->deferred)
        emit_deferred(lawa, te);
}

static void emit_newcomers(struct lawa_n *lawa)
{
    struct window window = {.kind = WINDOW_OVERLAPPING, .ts = lawa->now, .outer = lawa->outer};
    for (const struct disjunct *disjunct = active_set_newcomers(&lawa->queue); disjunct;
         disjunct = disjunct->next) {
        window.inner = disjunct->row;
        window.apart = active_row_is_apart(disjunct) ? disjunct : NULL;
        window.te = decimal_min(row_te(disjunct->row), lawa->te);
        emit(&lawa->out, &window);
    }
}

static void defer_newcomers(struct lawa_n *lawa)
{
    if (!lawa->deferred && active_set_newcomers(&lawa->queue)) {
        cursor_seek(&lawa->replay, lawa->position);
        lawa->deferred = true;
    }
}

static void settle_boundary(struct lawa_n *lawa, decimal time)
{
    bool overlapping = lawa->out.kinds & WINDOW_OVERLAPPING;
    bool changes = active_set_changes(&lawa->queue, time);
    if (changes) {
        close_negating(lawa, time);
        lawa->prev_te = time;
        if (overlapping)
            emit_newcomers(lawa);
    } else if (overlapping) {
        defer_newcomers(lawa);
    }
    active_set_step(&lawa->queue, time, changes);
}

decimal lawa_n_advance(struct lawa_n *lawa, decimal time)
{
    if (active_set_has_newcomers(&lawa->queue) && lawa->now < time)
        settle_boundary(lawa, lawa->now);
    while (active_set_first_end(&lawa->queue) < time)
        settle_boundary(lawa, active_set_first_end(&lawa->queue));
    return active_set_is_empty(&lawa->queue) ? DECIMAL_INFINITY : lawa->prev_te;
}

static void enqueue(struct lawa_n *lawa, const struct window *overlapping)
{
    if (!active_set_has_newcomers(&lawa->queue)) {
        lawa->now = overlapping->ts;
        lawa->position = overlapping->position;
    }
    /* A row that outlasts the outer one makes no boundary. */
    active_set_add(&lawa->queue, overlapping->branch, overlapping->inner,
                   overlapping->te < lawa->te ? overlapping->te : DECIMAL_INFINITY);
}

void lawa_n_push(struct lawa_n *lawa, const struct window *window)
{
    if (!(lawa->out.kinds & WINDOW_NEGATING)) {
        emit(&lawa->out, window);
    } else if (window->kind == WINDOW_UNMATCHED) {
        lawa_n_advance(lawa, window->te); /* empties the queue */
        emit(&lawa->out, window);
    } else {
        lawa_n_advance(lawa, window->ts);
        enqueue(lawa, window);
    }
}

void lawa_n_end(struct lawa_n *lawa)
{
    lawa_n_advance(lawa, lawa->te);
    close_negating(lawa, lawa->te);
    active_set_clear(&lawa->queue);
}

void lawa_n_abandon(struct lawa_n *lawa, decimal time)
{
    if (lawa->deferred)
        emit_deferred(lawa, time);
    active_set_clear(&lawa->queue);
}
