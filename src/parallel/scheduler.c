#include "parallel/scheduler.h"

#include "base/shrink.h"

enum {
    FIRST_TASK_ROWS = 16,
    MAX_TASK_ROWS = 8192,
    SLICE_ROWS = 2048,
    /* A slice must first take up all rows that hold, which so many times as many new ones repay. */
    SLICE_YIELD = 4,
};

static uint64_t fences_to_pass(const struct scheduler *scheduler, uint64_t rows)
{
    rows += SHRUNK(SLICE_YIELD) * scheduler->active;
    return (rows + scheduler->fenced->fence_stride - 1) / scheduler->fenced->fence_stride;
}

/* Moves `near` to the first fence, from `fence` on, that has the same key as one a slice later. */
static void find_crowded_key(struct scheduler *scheduler, uint64_t fence)
{
    uint64_t step = fences_to_pass(scheduler, SHRUNK(SLICE_ROWS));
    for (;; fence += step) {
        cursor_seek(&scheduler->near, table_fence(scheduler->fenced, fence));
        cursor_seek(&scheduler->far, table_fence(scheduler->fenced, fence + step));
        if (!scheduler->near.row || !scheduler->far.row ||
            same_key(scheduler->near.row, scheduler->far.row))
            break;
    }
    scheduler->near_fence = fence;
}

const struct table *fenced_table(const struct pass *pass)
{
    const struct table *first = pass->inner[BRANCH_A];
    const struct table *second = pass->inner[BRANCH_B];
    return !second || (first && first->count > second->count) ? first : second;
}

void scheduler_init(struct scheduler *scheduler, const struct pass *pass, uint64_t task_size,
                    bool may_slice, struct progress progress)
{
    *scheduler = (struct scheduler){.pass = pass, .progress = progress, .task_size = task_size};
    scheduler->fenced = fenced_table(pass);
    scheduler->task_rows = smaller(FIRST_TASK_ROWS, SHRUNK(MAX_TASK_ROWS));
    cursor_init(&scheduler->outer, pass->outer, READ_TO_SCAN, &scheduler->err);
    cursor_init(&scheduler->near, scheduler->fenced, READ_TO_PROBE, &scheduler->err);
    cursor_init(&scheduler->far, scheduler->fenced, READ_TO_PROBE, &scheduler->err);
    cursor_init(&scheduler->cut, scheduler->fenced, READ_TO_PROBE, &scheduler->err);
    if (!pass->outer)
        return;
    cursor_seek(&scheduler->outer, pass->outer->span.begin);
    if (may_slice)
        find_crowded_key(scheduler, 0);
}

void scheduler_free(struct scheduler *scheduler)
{
    cursor_free(&scheduler->outer);
    cursor_free(&scheduler->near);
    cursor_free(&scheduler->far);
    cursor_free(&scheduler->cut);
}

/* Whether an outer row will walk over a whole slice of inner rows. */
static bool is_long(struct scheduler *scheduler, const struct row *row)
{
    while (scheduler->near.row && scheduler->far.row) {
        int order = padded_compare(row_key(row), row_key(scheduler->near.row));
        if (order < 0 || (order == 0 && row_ts(row) < row_ts(scheduler->near.row)))
            return order == 0 && row_te(row) > row_ts(scheduler->far.row) &&
                   may_have_matches(&scheduler->pass->residual, row) &&
                   !inner_index_is_ready(scheduler->pass->index);
        find_crowded_key(scheduler,
                         scheduler->near_fence + fences_to_pass(scheduler, SHRUNK(SLICE_ROWS)));
    }
    return false;
}

static void cut_slice(struct scheduler *scheduler, struct task *task)
{
    const struct row *row = scheduler->outer.row;
    const struct row *cut = NULL;
    do {
        cursor_seek(&scheduler->cut, table_fence(scheduler->fenced, scheduler->fence));
        scheduler->fence += fences_to_pass(scheduler, SHRUNK(SLICE_ROWS));
        cut = scheduler->cut.row;
        scheduler->slicing = cut && same_key(cut, row) && row_ts(cut) < row_te(row);
    } while (scheduler->slicing && row_ts(cut) <= scheduler->from);

    task->span = (struct extent){scheduler->outer.at, scheduler->outer.at + 1};
    task->from = scheduler->from;
    if (scheduler->slicing)
        task->until = scheduler->from = row_ts(cut);
    else
        cursor_next(&scheduler->outer);
}

/* Moves past an outer row that is not long, and up to `most` in all that are neither. */
static size_t pass_short_rows(struct scheduler *scheduler, uint64_t most)
{
    struct cursor *outer = &scheduler->outer;
    const struct row *far = scheduler->far.row;
    size_t rows = 0;
    if (most >= index_block_rows())
        rows = cursor_pass_ended(outer,
                                 far && same_key(far, outer->row) ? row_ts(far) : DECIMAL_INFINITY);
    if (rows == 0)
        cursor_next(outer);
    return rows ? rows : 1;
}

static bool cut_rows(struct scheduler *scheduler, struct task *task)
{
    struct cursor *outer = &scheduler->outer;
    if (!outer->row)
        return false;
    if (!scheduler->slicing && is_long(scheduler, outer->row)) {
        scheduler->slicing = true;
        scheduler->from = DECIMAL_MINUS_INFINITY;
        scheduler->fence = scheduler->near_fence;
    }
    if (scheduler->slicing) {
        cut_slice(scheduler, task);
        return true;
    }
    task->span.begin = outer->at;
    if (!scheduler->far.row && !outer->table->spill) { /* nothing to look at on the way */
        uint64_t left = outer->table->span.end - outer->at;
        task->rows = smaller(left, scheduler->task_rows);
        cursor_seek(outer, outer->at + task->rows);
    }
    while (task->rows < scheduler->task_rows && outer->row && !is_long(scheduler, outer->row))
        task->rows += pass_short_rows(scheduler, scheduler->task_rows - task->rows);
    task->span.end = outer->at;
    return true;
}

static bool cut_at_fences(struct scheduler *scheduler, struct task *task)
{
    if (scheduler->fence >= table_fence_count(scheduler->fenced))
        return false;
    uint64_t fences = fences_to_pass(scheduler, scheduler->task_rows);
    task->rows = fences * scheduler->fenced->fence_stride;
    task->span.begin = table_fence(scheduler->fenced, scheduler->fence);
    scheduler->fence += fences;
    task->span.end = table_fence(scheduler->fenced, scheduler->fence);
    return true;
}

/* Shrinks the tasks at once and lets them grow by doubling. */
static void learn(struct scheduler *scheduler, const struct task_report *last)
{
    scheduler->active = last->active;
    if (last->rows == 0)
        return;
    uint64_t fitting = 1 + last->rows * scheduler->task_size / (last->bytes + 1);
    uint64_t limit = smaller(2 * scheduler->task_rows, SHRUNK(MAX_TASK_ROWS));
    scheduler->task_rows = smaller(fitting, limit);
}

bool scheduler_next(struct scheduler *scheduler, const struct task_report *last, struct task *task)
{
    learn(scheduler, last);
    *task = (struct task){.from = DECIMAL_MINUS_INFINITY, .until = DECIMAL_INFINITY};
    bool found =
        scheduler->pass->outer ? cut_rows(scheduler, task) : cut_at_fences(scheduler, task);
    if (!found && scheduler->err.kind == ERROR_NONE)
        return false;
    task->ticket = scheduler->tickets++;
    const struct table *table = scheduler->pass->outer ? scheduler->pass->outer : scheduler->fenced;
    progress_report(&scheduler->progress, STAGE_JOIN, task->span.begin - table->span.begin,
                    table->span.end - table->span.begin);
    return true;
}
