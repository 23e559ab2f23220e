#include "parallel/sweep_runner.h"

#include "parallel/worker.h"

#include <stdlib.h>

static size_t run_task(struct task_runner *self, const struct task *task)
{
    struct worker *worker = (struct worker *)self;
    (worker->pass->outer ? join_rows : merge_keys)(worker, task);
    if (task->from > DECIMAL_MINUS_INFINITY)
        return worker->slice_frontier.count;
    return worker->frontiers[BRANCH_A].count + worker->frontiers[BRANCH_B].count;
}

static void close_worker(struct task_runner *self, struct window_counts *sum)
{
    struct worker *worker = (struct worker *)self;
    worker->consumer->close(worker->consumer, sum);
    sweep_free(&worker->sweep);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        frontier_free(&worker->frontiers[branch]);
        cursor_free(&worker->probes[branch]);
    }
    cursor_free(&worker->outer);
    frontier_free(&worker->slice_frontier);
    cursor_free(&worker->first);
    cursor_free(&worker->last);
    free(worker);
}

struct task_runner *sweep_runner_open(const struct pass *pass, struct window_consumer *consumer,
                                      struct lease *lease, struct error *err)
{
    struct worker *worker = consumer ? allocate(sizeof *worker, err) : NULL;
    if (!worker) {
        if (consumer)
            consumer->close(consumer, &(struct window_counts){0});
        return NULL;
    }
    *worker = (struct worker){
        .runner = {run_task, close_worker}, .pass = pass, .consumer = consumer, .err = err};
    sweep_init(&worker->sweep, pass, consumer, lease, err);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        if (pass->inner[branch])
            frontier_init(&worker->frontiers[branch], pass->inner[branch], lease, err);
        cursor_init(&worker->probes[branch], pass->inner[branch], READ_TO_PROBE, err);
    }
    cursor_init(&worker->outer, pass->outer, READ_TO_SCAN, err);
    frontier_init(&worker->slice_frontier, fenced_table(pass), lease, err);
    cursor_init(&worker->first, fenced_table(pass), READ_TO_PROBE, err);
    cursor_init(&worker->last, fenced_table(pass), READ_TO_PROBE, err);
    return &worker->runner;
}
