/* A row joins the sums and the holding rows at its start, and leaves them at its end:
 *
 *   time      0       2       4       6   7   8
 *   b1 0.5    [---------------)
 *   b2 0.8            [---------------)
 *   b3 1                                  [---)
 *   count     [ 0.5  )[ 1.3  )[ 0.8  )    [ 1 )
 *
 * Unlike LAWA_N, it counts rows and not lineages, so every start and end is a boundary. A task has
 * the time from its first row's start until that of the next task's. A thread catches up by taking
 * those of the rows between its tasks that still hold. */
#include "summary/tally.h"

#include "summary/departures.h"
#include "summary/group_cursor.h"
#include "summary/holding.h"
#include "summary/seam.h"

#include <stdlib.h>

struct tally {
    struct task_runner runner; /* first, so that its address is the tally's */
    const struct digest *digest;
    struct group_cursor groups;
    struct holding holding;
    struct departures departures;
    struct claim claim; /* for both */
    decimal now;
    struct segment_sink sink;
    struct error *err;
    struct exact_sum sums[];
};

static size_t cost_of(const struct tally *tally, const struct row *row)
{
    const struct digest *digest = tally->digest;
    size_t departure = tally->departures.pool.item_size + sizeof(struct queued_end);
    if (digest->own_variables)
        return departure + tally->holding.pool.item_size;
    return departure + crowd_cost(row, table_lends_rows(digest_table(digest)),
                                  tally->holding.occurrences.repeats > 0);
}

static void arrive(struct tally *tally, const struct row *row)
{
    const struct summary *summary = tally->digest->summary;
    if (!claim_room(&tally->claim, tally->holding.rows, cost_of(tally, row)))
        return;
    struct departure *departure = departures_add(&tally->departures, row_te(row));
    if (!departure) {
        fail_memory(tally->err);
        return;
    }
    if (!holding_add(&tally->holding, row, tally->groups.rank, &departure->member))
        return;
    departure->p = row_chance(row).p;
    for (size_t i = 0; i < summary->sum_count; i++) {
        departure->amounts[i] = amount_of(summary, row, i);
        exact_sum_add(&tally->sums[i], departure->p, departure->amounts[i]);
    }
}

/* Moves on to a time, without a segment. */
static void skip_to(struct tally *tally, decimal time)
{
    while (departures_remain(&tally->departures) && departures_first(&tally->departures) <= time &&
           tally->err->kind == ERROR_NONE) {
        struct departure *departure = departures_take(&tally->departures);
        for (size_t i = 0; i < tally->digest->summary->sum_count; i++)
            exact_sum_remove(&tally->sums[i], departure->p, departure->amounts[i]);
        holding_remove(&tally->holding, departure->member);
        departures_forget(&tally->departures, departure);
    }
    tally->now = time;
}

static void sweep_to(struct tally *tally, decimal time)
{
    const struct row *first = tally->groups.first.row;
    while (tally->now < time && departures_remain(&tally->departures) &&
           tally->err->kind == ERROR_NONE) {
        struct segment segment = {row_key(first), row_facts(first), tally->now,
                                  decimal_min(time, departures_first(&tally->departures)),
                                  .sums = tally->sums};
        if (holding_chance(&tally->holding, &segment.chance))
            segment_sink_add(&tally->sink, &segment);
        else
            name_place(tally->digest->rules, "window", segment.ts, tally->err);
        skip_to(tally, segment.te);
    }
    tally->now = time;
}

static void catch_up(struct tally *tally, uint64_t position)
{
    struct group_cursor *groups = &tally->groups;
    if (group_cursor_leap(groups, position))
        skip_to(tally, DECIMAL_INFINITY);
    if (tally->err->kind != ERROR_NONE)
        return;
    skip_to(tally, row_ts(groups->target.row));
    for (; groups->cursor.row && groups->cursor.at < position && tally->err->kind == ERROR_NONE;
         group_cursor_next(groups))
        if (row_te(groups->cursor.row) > tally->now)
            arrive(tally, groups->cursor.row);
}

static size_t run_task(struct task_runner *self, const struct task *task)
{
    struct tally *tally = (struct tally *)self;
    struct group_cursor *groups = &tally->groups;
    catch_up(tally, task->span.begin);
    while (groups->cursor.at < task->span.end && tally->err->kind == ERROR_NONE) {
        arrive(tally, groups->cursor.row);
        group_cursor_next(groups);
        const struct row *next = group_cursor_row(groups);
        sweep_to(tally, next ? row_ts(next) : DECIMAL_INFINITY);
        if (!next && group_cursor_enter(groups))
            tally->now = row_ts(groups->cursor.row);
    }
    segment_sink_end_task(&tally->sink);
    return tally->holding.rows;
}

static void close_tally(struct task_runner *self, struct window_counts *sum)
{
    struct tally *tally = (struct tally *)self;
    departures_free(&tally->departures);
    holding_free(&tally->holding);
    group_cursor_free(&tally->groups);
    segment_sink_close(&tally->sink, sum);
    free(tally);
}

struct task_runner *tally_open(const void *context, struct lease *lease)
{
    const struct digest *digest = context;
    struct task_output *output = lease->output;
    struct tally *tally =
        allocate(sizeof *tally + digest->summary->sum_count * sizeof *tally->sums, output->err);
    if (!tally)
        return NULL;
    *tally = (struct tally){.runner = {run_task, close_tally},
                            .digest = digest,
                            .claim.lease = lease,
                            .err = output->err};
    departures_init(&tally->departures, digest->summary->sum_count);
    group_cursor_init(&tally->groups, digest_table(digest), output->err);
    holding_init(&tally->holding, digest, output->err);
    segment_sink_open(&tally->sink, digest, output);
    return &tally->runner;
}
