/* A task of a set operation or a projection. The key is all the facts, and each key is swept as if
 * under an outer row that spans all the time: its negating windows are the maximal intervals on
 * which the same rows hold. The task reaches from one fence's key and start to another's. */
#include "parallel/worker.h"

static void sweep_key(struct worker *worker, decimal from, decimal until)
{
    struct sweep *sweep = &worker->sweep;
    decimal ts = sweep_slice(sweep, from, until, DECIMAL_MINUS_INFINITY);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        if (!worker->pass->inner[branch])
            continue;
        struct frontier *frontier = &worker->frontiers[branch];
        frontier_advance(frontier, ts);
        overlap_begin(&sweep->overlaps[branch], frontier, NULL, ts, DECIMAL_INFINITY);
    }
    sweep_run(sweep, NULL, ts, DECIMAL_INFINITY);
}

/* The least key at the frontiers' cursors, which a whole sweep leaves just past its own key. */
static const struct row *next_key(const struct worker *worker)
{
    const struct row *least = NULL;
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        const struct row *row = worker->frontiers[branch].cursor.row;
        if (row && (!least || text_compare(row_key(row), row_key(least)) < 0))
            least = row;
    }
    return least;
}

/* Returns the key in memory that outlasts the cursors' moves. */
static struct text enter_key(struct worker *worker, struct text key, bool far)
{
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        struct frontier *frontier = &worker->frontiers[branch];
        if (!worker->pass->inner[branch])
            continue;
        if (far)
            frontier_leap(frontier, &worker->probes[branch], key);
        frontier_enter(frontier, key);
        key = buffer_text(&frontier->key);
    }
    return key;
}

void merge_keys(struct worker *worker, const struct task *task)
{
    cursor_seek(&worker->first, task->span.begin);
    cursor_seek(&worker->last, task->span.end);
    const struct row *last = worker->last.row;
    const struct row *row = worker->first.row;
    decimal from = DECIMAL_MINUS_INFINITY;
    if (task->ticket == 0) { /* the other table may start earlier than the fenced one */
        for (enum branch branch = 0; branch < BRANCHES; branch++)
            if (worker->pass->inner[branch])
                cursor_seek(&worker->frontiers[branch].cursor, worker->frontiers[branch].next);
        row = next_key(worker);
    } else if (row) {
        from = row_ts(row);
    }

    for (bool far = true; row && worker->err->kind == ERROR_NONE; far = false) {
        struct text key = enter_key(worker, row_key(row), far);
        bool is_last = last && text_equal(key, row_key(last));
        if (!is_last || from < row_ts(last))
            sweep_key(worker, from, is_last ? row_ts(last) : DECIMAL_INFINITY);
        row = is_last ? NULL : next_key(worker);
        from = DECIMAL_MINUS_INFINITY;
    }
}
