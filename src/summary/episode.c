/* An episode goes on while the next row starts at most a gap after the last end so far:
 *
 *   rows       [------)   [--)          [----)
 *                 [-)
 *   with gap   [---------------..)      [-----..)
 *   episodes   [-------------)          [----)
 *
 * A task has the episodes whose first rows are its own, however far they reach. A thread finds the
 * first of those by passing over the episodes before it in the group. */
#include "summary/episode.h"

#include "summary/collector.h"
#include "summary/group_cursor.h"
#include "summary/seam.h"

#include <stdlib.h>

struct episodes {
    struct task_runner runner; /* first, so that its address is this struct's */
    const struct digest *digest;
    struct group_cursor groups;
    struct cursor rows; /* of the episode at hand */
    struct collector collector;
    struct segment_sink sink;
    struct error *err;
    struct exact_sum sums[];
};

/* Where an episode lies. */
struct episode {
    struct extent span;
    uint64_t rows;
    decimal ts, te;
};

static bool is_within_gap(const struct summary *summary, decimal end, decimal start)
{
    decimal reach = 0;
    return start <= end || !timescale_move(summary->scale, end, &summary->gap, &reach) ||
           start <= reach;
}

/* Passes over the episode that starts with the cursor's row. */
static struct episode pass_episode(struct episodes *episodes)
{
    struct group_cursor *groups = &episodes->groups;
    const struct row *row = groups->cursor.row;
    struct episode episode = {
        .span.begin = groups->cursor.at, .ts = row_ts(row), .te = row_te(row)};
    do {
        episode.te = decimal_max(episode.te, row_te(row));
        episode.rows++;
        group_cursor_next(groups);
        row = group_cursor_row(groups);
    } while (row && is_within_gap(episodes->digest->summary, episode.te, row_ts(row)));
    episode.span.end = groups->cursor.at;
    return episode;
}

static void collect(struct episodes *episodes, const struct episode *episode)
{
    const struct summary *summary = episodes->digest->summary;
    struct cursor *rows = &episodes->rows;
    sums_clear(episodes->sums, summary->sum_count);
    for (cursor_seek(rows, episode->span.begin); rows->row && rows->at < episode->span.end;
         cursor_next(rows)) {
        sums_add_row(episodes->sums, summary, rows->row);
        if (episode->rows >= summary->least)
            collector_add(&episodes->collector, rows->row);
    }
}

static void add_segment(struct episodes *episodes, const struct episode *episode)
{
    struct collector *collector = &episodes->collector;
    const struct row *first = episodes->groups.first.row;
    struct segment segment = {row_key(first), row_facts(first), episode->ts, episode->te,
                              .sums = episodes->sums};
    collector_begin(collector, NULL);
    do
        collect(episodes, episode);
    while (collector_needs_rows_again(collector));
    if (episodes->digest->summary->has_lineage
            ? collector_concatenate(collector, CONNECT_OR, &segment.lineage, &segment.chance)
            : collector_at_least(collector, &segment.chance))
        segment_sink_add(&episodes->sink, &segment);
    else
        name_place(episodes->digest->rules, "episode", episode->ts, episodes->err);
}

static size_t run_task(struct task_runner *self, const struct task *task)
{
    struct episodes *episodes = (struct episodes *)self;
    struct group_cursor *groups = &episodes->groups;
    if (groups->cursor.at <= task->span.begin)
        group_cursor_leap(groups, task->span.begin);
    while (groups->cursor.at < task->span.end && episodes->err->kind == ERROR_NONE &&
           (group_cursor_row(groups) || group_cursor_enter(groups))) {
        struct episode episode = pass_episode(episodes);
        if (episode.span.begin >= task->span.begin && episodes->err->kind == ERROR_NONE)
            add_segment(episodes, &episode);
    }
    segment_sink_end_task(&episodes->sink);
    return 0;
}

static void close_episodes(struct task_runner *self, struct window_counts *sum)
{
    struct episodes *episodes = (struct episodes *)self;
    group_cursor_free(&episodes->groups);
    cursor_free(&episodes->rows);
    collector_free(&episodes->collector);
    segment_sink_close(&episodes->sink, sum);
    free(episodes);
}

struct task_runner *episodes_open(const void *context, struct lease *lease)
{
    const struct digest *digest = context;
    struct task_output *output = lease->output;
    struct episodes *episodes = allocate(
        sizeof *episodes + digest->summary->sum_count * sizeof *episodes->sums, output->err);
    if (!episodes)
        return NULL;
    *episodes = (struct episodes){
        .runner = {run_task, close_episodes}, .digest = digest, .err = output->err};
    group_cursor_init(&episodes->groups, digest_table(digest), output->err);
    cursor_init(&episodes->rows, digest_table(digest), READ_TO_SCAN, output->err);
    collector_init(&episodes->collector, digest, lease);
    segment_sink_open(&episodes->sink, digest, output);
    return &episodes->runner;
}
