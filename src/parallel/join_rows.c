/* A join's task: the paper's algorithm NegationJoins, for each of some outer rows. */
#include "parallel/worker.h"

/* Begins the row's overlap join with a walk. Returns the row's start, or the end of the certain
 * rows that cover it. If that is its end or later, nothing is left and the frontier may not have
 * moved. */
static inline decimal begin_walk(struct worker *worker, const struct row *row)
{
    struct frontier *frontier = &worker->frontiers[BRANCH_B];
    struct overlap *overlap = &worker->sweep.overlaps[BRANCH_B];
    decimal ts = row_ts(row);
    if (worker->pass->skip_certain)
        ts = frontier_skip_certain(frontier, ts, row_te(row));
    else
        frontier_advance(frontier, ts);
    overlap_begin(overlap, frontier, row, ts, row_te(row));
    if (worker->pass->skip_certain_matches)
        overlap_skip_certain(overlap);
    return overlap->ts;
}

/* As begin_walk, but through the index where there is one. */
static inline decimal begin_row(struct worker *worker, const struct row *row)
{
    struct overlap *overlap = &worker->sweep.overlaps[BRANCH_B];
    enum matches_wanted wanted = worker->pass->skip_certain_matches ? PAST_CERTAIN : ALL_MATCHES;
    if (overlap->index && overlap_look_up(overlap, &worker->frontiers[BRANCH_B], row, wanted))
        return overlap->ts;
    return begin_walk(worker, row);
}

/* As begin_walk, for a slice that begins at `ts`. Only the outer row's start passes over a cover: a
 * slice must see what the whole sweep saw a moment before it, or p's last bits could differ. */
static decimal begin_slice(struct worker *worker, const struct row *row, decimal ts)
{
    if (worker->sliced != worker->outer.at + 1) {
        worker->sliced_from = begin_walk(worker, row);
        frontier_copy(&worker->slice_frontier, &worker->frontiers[BRANCH_B]);
        worker->sliced = worker->outer.at + 1;
    }
    ts = decimal_max(ts, worker->sliced_from);
    if (ts < row_te(row)) {
        frontier_advance(&worker->slice_frontier, ts);
        overlap_begin(&worker->sweep.overlaps[BRANCH_B], &worker->slice_frontier, row, ts,
                      row_te(row));
    }
    return ts;
}

static void join_row(struct worker *worker, const struct task *task, const struct row *row)
{
    struct sweep *sweep = &worker->sweep;
    decimal ts = sweep_slice(sweep, task->from, task->until, row_ts(row));
    if (!may_have_matches(&worker->pass->residual, row)) {
        lawa_u_begin(&sweep->lawa_u, row, row_ts(row), row_te(row));
        lawa_u_end(&sweep->lawa_u);
        return;
    }

    frontier_enter(&worker->frontiers[BRANCH_B], row_key(row));
    ts = ts > row_ts(row) ? begin_slice(worker, row, ts) : begin_row(worker, row);
    if (ts < row_te(row) && ts < task->until)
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
