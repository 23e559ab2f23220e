/* A join's task: the paper's algorithm NegationJoins, for each of some outer rows. */
#include "parallel/worker.h"

/* Moves the frontier to `ts`, or past the certain row that holds then, and returns where to. If
 * that is `te` or later, nothing of the outer row is left and the frontier may not have moved. */
static inline decimal reach(const struct pass *pass, struct frontier *frontier, decimal ts,
                            decimal te)
{
    if (pass->skip_certain)
        return frontier_skip_certain(frontier, ts, te);
    frontier_advance(frontier, ts);
    return ts;
}

/* As reach, for a slice that begins at `ts`. Only the outer row's start passes over a cover: a
 * slice must see what the whole sweep saw a moment before it, or p's last bits could differ. */
static decimal reach_slice(struct worker *worker, const struct row *row, decimal ts)
{
    struct frontier *frontier = &worker->frontiers[BRANCH_B];
    if (worker->sliced != worker->outer.at + 1) {
        worker->sliced_from = reach(worker->pass, frontier, row_ts(row), row_te(row));
        frontier_copy(&worker->slice_frontier, frontier);
        worker->sliced = worker->outer.at + 1;
    }
    if (ts <= worker->sliced_from)
        return worker->sliced_from;
    frontier_advance(&worker->slice_frontier, ts);
    return ts;
}

static void join_row(struct worker *worker, const struct task *task, const struct row *row)
{
    struct sweep *sweep = &worker->sweep;
    decimal ts = sweep_slice(sweep, task->from, task->until, row_ts(row));
    if (row_has(row, ROW_NULL_KEY)) {
        lawa_u_begin(&sweep->lawa_u, row, row_ts(row), row_te(row));
        lawa_u_end(&sweep->lawa_u);
        return;
    }

    struct frontier *frontier = &worker->frontiers[BRANCH_B];
    frontier_enter(frontier, row_key(row));
    if (ts > row_ts(row)) {
        ts = reach_slice(worker, row, ts);
        frontier = &worker->slice_frontier;
    } else {
        ts = reach(worker->pass, frontier, ts, row_te(row));
    }
    if (ts >= row_te(row) || ts >= task->until)
        return;
    overlap_begin(&sweep->overlaps[BRANCH_B], frontier, row, ts, row_te(row));
    sweep_run(sweep, row, ts, row_te(row));
}

void join_rows(struct worker *worker, const struct task *task)
{
    struct cursor *outer = &worker->outer;
    cursor_seek(outer, task->span.begin);
    if (outer->row && !row_has(outer->row, ROW_NULL_KEY))
        frontier_leap(&worker->frontiers[BRANCH_B], &worker->probes[BRANCH_B], row_key(outer->row));
    for (; outer->row && outer->at < task->span.end && worker->err->kind == ERROR_NONE;
         cursor_next(outer))
        if (shard_has(worker->pass->shard, row_number(outer->row)))
            join_row(worker, task, outer->row);
}
