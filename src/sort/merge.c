/* Each run being merged needs a window of the file, so the memory sets how many are merged at once.
 * A tree of losers picks the next row with one comparison a level: each inner node holds the run
 * that lost there, and only the winner's path is played again. */
#include "sort/merge.h"

#include "base/shrink.h"
#include "sort/run.h"

#include <stdlib.h>

enum {
    MIN_MEMORY = 8 * READ_TO_SCAN, /* less would save nothing that counts, and cost passes */
    MAX_FAN_IN = 512,
    REPORT_EVERY = 1 << 16, /* rows */
};

struct way {
    struct table run;
    struct cursor cursor;
};

struct tournament {
    struct way *ways;
    size_t count;
    size_t losers[MAX_FAN_IN]; /* node n has children 2n and 2n + 1; leaf `count + w` is way w */
};

static bool beats(const struct tournament *tournament, size_t a, size_t b)
{
    const struct row *first = tournament->ways[a].cursor.row;
    const struct row *second = tournament->ways[b].cursor.row;
    return first && (!second || row_before(first, second));
}

/* Plays every match below a node, and returns the winner. */
static size_t play(struct tournament *tournament, size_t node)
{
    if (node >= tournament->count)
        return node - tournament->count;
    size_t left = play(tournament, 2 * node);
    size_t right = play(tournament, 2 * node + 1);
    bool left_wins = beats(tournament, left, right);
    tournament->losers[node] = left_wins ? right : left;
    return left_wins ? left : right;
}

static size_t replay(struct tournament *tournament, size_t winner)
{
    for (size_t node = (winner + tournament->count) / 2; node > 0; node /= 2) {
        size_t rival = tournament->losers[node];
        bool upset = beats(tournament, rival, winner);
        tournament->losers[node] = upset ? winner : rival;
        winner = upset ? rival : winner;
    }
    return winner;
}

static size_t fan_in(const struct merge *merge)
{
    size_t window = larger(merge->longest_row, READ_TO_SCAN);
    size_t ways = larger(merge->memory, MIN_MEMORY) / (window + 1024);
    return ways < 2 ? 2 : smaller(ways, SHRUNK(MAX_FAN_IN));
}

static uint64_t size_of(const struct extent *runs, size_t count)
{
    uint64_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += runs[i].end - runs[i].begin;
    return size;
}

__attribute__((nonnull)) static void open_way(struct way *way, struct spill *spill,
                                              struct extent run, struct error *err)
{
    way->run = (struct table){.spill = spill, .span = run};
    cursor_init(&way->cursor, &way->run, READ_TO_SCAN, err);
    cursor_seek(&way->cursor, run.begin);
}

/* The work of all passes, in bytes. */
struct merged_bytes {
    uint64_t done, total;
};

static bool merge_some(const struct merge *merge, const struct extent *runs, size_t count,
                       struct merged_bytes *bytes, struct table *out, struct error *err)
{
    struct tournament tournament = {.ways = calloc(count, sizeof(struct way)), .count = count};
    if (!tournament.ways)
        return fail_memory(err);
    for (size_t i = 0; i < count; i++)
        open_way(&tournament.ways[i], merge->spill, runs[i], err);

    struct run_writer writer;
    bool last = count == merge->run_count;
    run_begin(&writer, merge->spill, size_of(runs, count), last ? merge->fence_stride : 0, err);
    for (size_t winner = play(&tournament, 1);; winner = replay(&tournament, winner)) {
        struct cursor *cursor = &tournament.ways[winner].cursor;
        if (!cursor->row || err->kind != ERROR_NONE || !run_add(&writer, cursor->row))
            break;
        bytes->done += row_size(cursor->row);
        if (writer.table.count % REPORT_EVERY == 0)
            progress_report(&merge->progress, STAGE_SORT, bytes->done, bytes->total);
        cursor_next(cursor);
    }

    for (size_t i = 0; i < count; i++) {
        cursor_free(&tournament.ways[i].cursor);
        spill_release(merge->spill, runs[i]);
    }
    free(tournament.ways);
    return run_end(&writer, out) && err->kind == ERROR_NONE;
}

bool merge_runs(struct merge *merge, struct table *out, struct error *err)
{
    size_t ways = fan_in(merge);
    merge->passes = 1;
    for (size_t left = merge->run_count; left > ways; left = (left + ways - 1) / ways)
        merge->passes++;
    struct merged_bytes bytes = {0, merge->passes * size_of(merge->runs, merge->run_count)};

    for (uint64_t pass = 0; pass < merge->passes; pass++) {
        size_t made = 0;
        for (size_t first = 0; first < merge->run_count; first += ways) {
            size_t count = merge->run_count - first < ways ? merge->run_count - first : ways;
            if (!merge_some(merge, merge->runs + first, count, &bytes, out, err))
                return false;
            merge->runs[made++] = out->span;
        }
        merge->run_count = made;
    }
    return true;
}
