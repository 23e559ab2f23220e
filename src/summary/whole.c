/* The overlap join gives a row's matches, and no window is cut from them. */
#include "summary/whole.h"

#include "output/encoder.h"
#include "summary/collector.h"

#include <stdlib.h>

struct whole_rows {
    struct task_runner runner; /* first, so that its address is this struct's */
    const struct digest *digest;
    struct cursor outer, probe;
    struct frontier frontier;
    struct overlap overlap;
    struct collector collector;
    struct row_consumer *encoder;
    struct window_counts counts;
    struct error *err;
};

/* Whether the matches after a certain one could show in the result. */
static bool needs_all_matches(const struct digest *digest)
{
    return digest->rules->shows_lineage &&
           (digest->rules->connective == CONNECT_AND || digest->rules->keep_zero);
}

/* Returns whether there is a match. */
static bool collect_matches(struct whole_rows *whole, const struct row *row)
{
    bool any = false;
    overlap_begin(&whole->overlap, &whole->frontier, row, row_ts(row), row_te(row));
    for (struct window pair; overlap_next(&whole->overlap, row_te(row), &pair);) {
        any = true;
        collector_add(&whole->collector, pair.inner);
        if (row_is_certain(pair.inner) && !needs_all_matches(whole->digest))
            break;
    }
    return any;
}

/* Moves the frontier to the row's start. Under a cover it need not look at what else holds. */
static bool starts_under_cover(struct whole_rows *whole, const struct row *row)
{
    frontier_enter(&whole->frontier, row_key(row));
    if (whole->digest->pass->skip_certain)
        return frontier_skip_certain(&whole->frontier, row_ts(row), row_ts(row) + 1) > row_ts(row);
    frontier_advance(&whole->frontier, row_ts(row));
    return false;
}

static void judge_row(struct whole_rows *whole, const struct row *row)
{
    const struct result_rules *rules = whole->digest->rules;
    bool covered = !row_has(row, ROW_NULL_KEY) && starts_under_cover(whole, row);
    bool matched = covered;
    collector_begin(&whole->collector, row);
    for (bool again = !row_has(row, ROW_NULL_KEY) && !covered; again;
         again = collector_needs_rows_again(&whole->collector))
        matched = collect_matches(whole, row);
    if (!matched && rules->connective == CONNECT_AND)
        return;
    ++*(matched ? &whole->counts.negating : &whole->counts.unmatched);

    struct window window = {row_ts(row), row_te(row), row,
                            .kind = matched ? WINDOW_NEGATING : WINDOW_UNMATCHED};
    struct result_row result = {.window = &window, .facts = {row_facts(row), rules->no_s}};
    if (!collector_concatenate(&whole->collector, rules->connective, &result.lineage,
                               &result.chance)) {
        name_place(rules, "row", row_ts(row), whole->err);
        return;
    }
    if (covered) /* then the row is dropped, or its lineage is not shown */
        result.chance = connect(rules->connective, row_chance(row), CHANCE_CERTAIN);
    if (is_kept(rules, result.chance))
        whole->encoder->consume(whole->encoder, &result);
}

static size_t run_task(struct task_runner *self, const struct task *task)
{
    struct whole_rows *whole = (struct whole_rows *)self;
    struct cursor *outer = &whole->outer;
    cursor_seek(outer, task->span.begin);
    if (outer->row && !row_has(outer->row, ROW_NULL_KEY))
        frontier_leap(&whole->frontier, &whole->probe, row_key(outer->row));
    for (; outer->row && outer->at < task->span.end && whole->err->kind == ERROR_NONE;
         cursor_next(outer))
        if (shard_has(whole->digest->pass->shard, row_number(outer->row)))
            judge_row(whole, outer->row);
    return 0;
}

static void close_whole_rows(struct task_runner *self, struct window_counts *sum)
{
    struct whole_rows *whole = (struct whole_rows *)self;
    sum->unmatched += whole->counts.unmatched;
    sum->negating += whole->counts.negating;
    if (whole->encoder)
        whole->encoder->close(whole->encoder, sum);
    collector_free(&whole->collector);
    frontier_free(&whole->frontier);
    cursor_free(&whole->outer);
    cursor_free(&whole->probe);
    free(whole);
}

struct task_runner *whole_rows_open(const void *context, struct task_output *output)
{
    const struct digest *digest = context;
    struct error *err = output->err;
    struct whole_rows *whole = allocate(sizeof *whole, err);
    if (!whole)
        return NULL;
    *whole =
        (struct whole_rows){.runner = {run_task, close_whole_rows},
                            .digest = digest,
                            .overlap = {.residual = &digest->pass->residual, .branch = BRANCH_B},
                            .encoder = encoder_open(digest->document, output),
                            .err = err};
    cursor_init(&whole->outer, digest->pass->outer, READ_TO_SCAN, err);
    cursor_init(&whole->probe, digest_table(digest), READ_TO_PROBE, err);
    frontier_init(&whole->frontier, digest_table(digest), err);
    collector_init(&whole->collector, digest, err);
    return &whole->runner;
}
