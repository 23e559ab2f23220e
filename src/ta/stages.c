#include "ta/stages.h"

#include "ta/pairs.h"

bool stop_after_overlap(const struct pipeline *pipeline, struct window_counts *counts,
                        struct error *err)
{
    const struct pass *pass = &pipeline->pass;
    struct pairs pairs;
    struct cursor outer;
    pairs_init(&pairs, pass->inner[BRANCH_B], pass->residual, err);
    cursor_init(&outer, pass->outer, READ_TO_SCAN, err);
    cursor_seek(&outer, pass->outer->span.begin);
    for (; outer.row && err->kind == ERROR_NONE; cursor_next(&outer)) {
        if (!shard_has(pass->shard, row_number(outer.row)))
            continue;
        pairs_begin(&pairs, outer.row);
        for (struct window pair; pairs_next(&pairs, &pair);)
            counts->overlapping++;
    }
    cursor_free(&outer);
    pairs_free(&pairs);
    return err->kind == ERROR_NONE;
}

/* Each window gets its probability, and is dropped for it just before it would become text. */
static bool run_unwritten(const struct pipeline *pipeline, unsigned kinds,
                          struct window_counts *counts, struct error *err)
{
    struct pipeline unwritten = *pipeline;
    unwritten.pass.kinds = kinds;
    unwritten.open_consumer = open_solved;
    unwritten.rules.connective = CONNECT_AND_NOT;
    unwritten.rules.min_p = 2;
    return pipeline_run(&unwritten, counts, err);
}

bool stop_after_lawa_u(const struct pipeline *pipeline, struct window_counts *counts,
                       struct error *err)
{
    return run_unwritten(pipeline, WINDOW_OVERLAPPING | WINDOW_UNMATCHED, counts, err);
}

bool stop_after_lawa_n(const struct pipeline *pipeline, struct window_counts *counts,
                       struct error *err)
{
    return run_unwritten(pipeline, ALL_WINDOWS, counts, err);
}
