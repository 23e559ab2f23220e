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

/* Under a cover, nothing else that holds matters. */
enum match_state { MATCHED_NOTHING, MATCHED_SOME, MATCHED_COVER };

/* Begins the row's overlap join, unless it finds a cover on the way. */
static bool finds_cover(struct whole_rows *whole, const struct row *row)
{
    const struct pass *pass = whole->digest->pass;
    struct frontier *frontier = &whole->frontier;
    decimal ts = row_ts(row);
    frontier_enter(frontier, row_key(row));
    if (pass->index && overlap_look_up(&whole->overlap, frontier, row,
                                       pass->skip_certain_matches ? UNLESS_CERTAIN : ALL_MATCHES))
        return whole->overlap.ts > ts;
    if (!pass->skip_certain)
        frontier_advance(frontier, ts);
    else if (frontier_skip_certain(frontier, ts, ts + 1) > ts)
        return true;
    overlap_begin(&whole->overlap, frontier, row, ts, row_te(row));
    return false;
}

static enum match_state collect_matches(struct whole_rows *whole, const struct row *row)
{
    if (finds_cover(whole, row))
        return MATCHED_COVER;
    enum match_state matching = MATCHED_NOTHING;
    for (struct window pair; overlap_next(&whole->overlap, row_te(row), &pair);) {
        if (row_is_certain(pair.inner) && whole->digest->pass->skip_certain_matches)
            return MATCHED_COVER;
        matching = MATCHED_SOME;
        collector_add(&whole->collector, pair.inner);
        if (row_is_certain(pair.inner) && !needs_all_matches(whole->digest))
            break;
    }
    return matching;
}

static void judge_row(struct whole_rows *whole, const struct row *row)
{
    const struct result_rules *rules = whole->digest->rules;
    enum match_state matching = MATCHED_NOTHING;
    collector_begin(&whole->collector, row);
    for (bool again = may_have_matches(&whole->digest->pass->residual, row); again;
         again = matching != MATCHED_COVER && collector_needs_rows_again(&whole->collector))
        matching = collect_matches(whole, row);
    bool matched = matching != MATCHED_NOTHING;
    bool covered = matching == MATCHED_COVER;
    if (covered)
        collector_begin(&whole->collector, row); /* forgets the matches before the cover */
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
    overlap_free(&whole->overlap);
    frontier_free(&whole->frontier);
    cursor_free(&whole->outer);
    cursor_free(&whole->probe);
    free(whole);
}

struct task_runner *whole_rows_open(const void *context, struct lease *lease)
{
    const struct digest *digest = context;
    struct task_output *output = lease->output;
    struct error *err = output->err;
    struct whole_rows *whole = allocate(sizeof *whole, err);
    if (!whole)
        return NULL;
    *whole = (struct whole_rows){.runner = {run_task, close_whole_rows},
                                 .digest = digest,
                                 .encoder = encoder_open(digest->document, output),
                                 .err = err};
    cursor_init(&whole->outer, digest->pass->outer, READ_TO_SCAN, err);
    cursor_init(&whole->probe, digest_table(digest), READ_TO_PROBE, err);
    frontier_init(&whole->frontier, digest_table(digest), lease, err);
    overlap_init(&whole->overlap, &digest->pass->residual, BRANCH_B, digest->pass->index, err);
    collector_init(&whole->collector, digest, lease);
    return &whole->runner;
}
