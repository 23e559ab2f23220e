#include "join/dealer.h"

#include "base/shrink.h"

enum {
    FIRST_TASK_ROWS = 16,
    MAX_TASK_ROWS = 8192,
    SLICE_ROWS = 2048,
    SLICE_YIELD =
        4, /* a slice first takes up all rows that hold, so it brings so many times more */
};

static uint64_t within_a_task(uint64_t rows)
{
    return rows < SHRUNK(MAX_TASK_ROWS) ? rows : SHRUNK(MAX_TASK_ROWS);
}

static uint64_t fences_to_pass(const struct dealer *dealer, uint64_t rows)
{
    rows += SHRUNK(SLICE_YIELD) * dealer->holding;
    return (rows + dealer->fenced->fence_stride - 1) / dealer->fenced->fence_stride;
}

static bool same_key(const struct row *a, const struct row *b)
{
    return text_equal(row_key(a), row_key(b));
}

/* Moves `near` to the first fence, from `fence` on, that has the same key as one a slice later. */
static void find_crowded_key(struct dealer *dealer, uint64_t fence)
{
    uint64_t step = fences_to_pass(dealer, SHRUNK(SLICE_ROWS));
    for (;; fence += step) {
        cursor_seek(&dealer->near, table_fence(dealer->fenced, fence));
        cursor_seek(&dealer->far, table_fence(dealer->fenced, fence + step));
        if (!dealer->near.row || !dealer->far.row || same_key(dealer->near.row, dealer->far.row))
            break;
    }
    dealer->near_fence = fence;
}

void dealer_init(struct dealer *dealer, const struct pass *pass, uint64_t task_size)
{
    const struct table *first = pass->inner[GROUP_FIRST];
    const struct table *second = pass->inner[GROUP_SECOND];
    *dealer = (struct dealer){.pass = pass,
                              .fenced = !second || (first && first->count > second->count) ? first
                                                                                           : second,
                              .task_size = task_size,
                              .task_rows = within_a_task(FIRST_TASK_ROWS)};
    cursor_init(&dealer->outer, pass->outer, READ_TO_SCAN, &dealer->err);
    cursor_init(&dealer->near, dealer->fenced, READ_TO_PROBE, &dealer->err);
    cursor_init(&dealer->far, dealer->fenced, READ_TO_PROBE, &dealer->err);
    cursor_init(&dealer->cut, dealer->fenced, READ_TO_PROBE, &dealer->err);
    if (!pass->outer)
        return;
    cursor_seek(&dealer->outer, pass->outer->span.begin);
    if (pass->threads > 1)
        find_crowded_key(dealer, 0);
}

void dealer_free(struct dealer *dealer)
{
    cursor_free(&dealer->outer);
    cursor_free(&dealer->near);
    cursor_free(&dealer->far);
    cursor_free(&dealer->cut);
}

/* Whether an outer row spans a whole slice of inner rows. */
static bool is_long(struct dealer *dealer, const struct row *row)
{
    while (dealer->near.row && dealer->far.row) {
        int order = text_compare(row_key(row), row_key(dealer->near.row));
        if (order < 0 || (order == 0 && row->ts < dealer->near.row->ts))
            return order == 0 && row->te > dealer->far.row->ts && !row->null_key;
        find_crowded_key(dealer, dealer->near_fence + fences_to_pass(dealer, SHRUNK(SLICE_ROWS)));
    }
    return false;
}

static void deal_slice(struct dealer *dealer, struct task *task)
{
    const struct row *row = dealer->outer.row;
    const struct row *cut = NULL;
    do {
        cursor_seek(&dealer->cut, table_fence(dealer->fenced, dealer->fence));
        dealer->fence += fences_to_pass(dealer, SHRUNK(SLICE_ROWS));
        cut = dealer->cut.row;
        dealer->slicing = cut && same_key(cut, row) && cut->ts < row->te;
    } while (dealer->slicing && cut->ts <= dealer->from);

    task->span = (struct extent){dealer->outer.at, dealer->outer.at + 1};
    task->from = dealer->from;
    if (dealer->slicing)
        task->until = dealer->from = cut->ts;
    else
        cursor_next(&dealer->outer);
}

static bool deal_rows(struct dealer *dealer, struct task *task)
{
    struct cursor *outer = &dealer->outer;
    if (!outer->row)
        return false;
    if (!dealer->slicing && is_long(dealer, outer->row)) {
        dealer->slicing = true;
        dealer->from = DECIMAL_MINUS_INFINITY;
        dealer->fence = dealer->near_fence;
    }
    if (dealer->slicing) {
        deal_slice(dealer, task);
        return true;
    }
    task->span.begin = outer->at;
    if (!dealer->far.row && !outer->table->spill) { /* nothing to look at on the way */
        uint64_t left = outer->table->span.end - outer->at;
        task->rows = left < dealer->task_rows ? left : dealer->task_rows;
        cursor_seek(outer, outer->at + task->rows);
    }
    for (; task->rows < dealer->task_rows && outer->row && !is_long(dealer, outer->row);
         task->rows++)
        cursor_next(outer);
    task->span.end = outer->at;
    return true;
}

static bool deal_fences(struct dealer *dealer, struct task *task)
{
    if (dealer->fence >= table_fence_count(dealer->fenced))
        return false;
    uint64_t fences = fences_to_pass(dealer, dealer->task_rows);
    task->rows = fences * dealer->fenced->fence_stride;
    task->span.begin = table_fence(dealer->fenced, dealer->fence);
    dealer->fence += fences;
    task->span.end = table_fence(dealer->fenced, dealer->fence);
    return true;
}

/* Shrinks the tasks at once and lets them grow by doubling. */
static void learn(struct dealer *dealer, const struct task_report *last)
{
    dealer->holding = last->holding;
    if (last->rows == 0)
        return;
    uint64_t fitting = 1 + last->rows * dealer->task_size / (last->bytes + 1);
    uint64_t limit = within_a_task(2 * dealer->task_rows);
    dealer->task_rows = fitting < limit ? fitting : limit;
}

bool dealer_deal(struct dealer *dealer, const struct task_report *last, struct task *task)
{
    learn(dealer, last);
    *task = (struct task){.from = DECIMAL_MINUS_INFINITY, .until = DECIMAL_INFINITY};
    bool dealt = dealer->pass->outer ? deal_rows(dealer, task) : deal_fences(dealer, task);
    if (!dealt && dealer->err.kind == ERROR_NONE)
        return false;
    task->ticket = dealer->tickets++;
    const struct table *table = dealer->pass->outer ? dealer->pass->outer : dealer->fenced;
    progress_report(&dealer->pass->progress, STAGE_JOIN, task->span.begin - table->span.begin,
                    table->span.end - table->span.begin);
    return true;
}
