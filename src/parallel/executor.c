#include "parallel/executor.h"

#include "base/shrink.h"
#include "base/team.h"
#include "parallel/worker.h"

enum {
    TASK_SIZE = 256 << 10, /* output is written while it is still in the cache */
    MAX_FLUSH_SIZE = 8 << 20,
    ONE_THREAD_ROWS = 32, /* are joined in less time than a thread takes to start */
};

struct executor {
    const struct pass *pass;
    const struct execution *how;
    size_t flush_size;
    struct relay relay;
    pthread_mutex_t lock; /* of all below */
    struct scheduler scheduler;
    struct window_counts *counts;
};

static void worker_init(struct worker *worker, struct executor *executor)
{
    const struct pass *pass = executor->pass;
    struct error *err = &worker->err;
    *worker = (struct worker){.pass = pass};
    worker->output = (struct task_output){
        .relay = &executor->relay, .flush_size = executor->flush_size, .err = err};
    worker->consumer = executor->how->open_stages(executor->how->context, &worker->output);
    sweep_init(&worker->sweep, pass, worker->consumer, err);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        if (pass->inner[branch])
            frontier_init(&worker->frontiers[branch], pass->inner[branch], err);
        cursor_init(&worker->probes[branch], pass->inner[branch], READ_TO_PROBE, err);
    }
    cursor_init(&worker->outer, pass->outer, READ_TO_SCAN, err);
    frontier_init(&worker->slice_frontier, executor->scheduler.fenced, err);
    cursor_init(&worker->first, executor->scheduler.fenced, READ_TO_PROBE, err);
    cursor_init(&worker->last, executor->scheduler.fenced, READ_TO_PROBE, err);
}

static void worker_free(struct worker *worker)
{
    buffer_free(&worker->output.bytes);
    sweep_free(&worker->sweep);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        frontier_free(&worker->frontiers[branch]);
        cursor_free(&worker->probes[branch]);
    }
    cursor_free(&worker->outer);
    frontier_free(&worker->slice_frontier);
    cursor_free(&worker->first);
    cursor_free(&worker->last);
}

static bool take_task(struct executor *executor, struct worker *worker,
                      const struct task_report *last, struct task *task)
{
    pthread_mutex_lock(&executor->lock);
    bool taken =
        !relay_failed(&executor->relay) && scheduler_next(&executor->scheduler, last, task);
    if (executor->scheduler.err.kind != ERROR_NONE)
        worker->err = executor->scheduler.err;
    pthread_mutex_unlock(&executor->lock);
    return taken;
}

static size_t active_rows(const struct worker *worker, const struct task *task)
{
    if (task->from > DECIMAL_MINUS_INFINITY)
        return worker->slice_frontier.count;
    return worker->frontiers[BRANCH_A].count + worker->frontiers[BRANCH_B].count;
}

static void work(void *context, unsigned member)
{
    (void)member;
    struct executor *executor = context;
    struct worker worker;
    worker_init(&worker, executor);
    struct task_report report = {0};
    for (struct task task; take_task(executor, &worker, &report, &task);) {
        worker.output.ticket = task.ticket;
        if (worker.err.kind == ERROR_NONE)
            (executor->pass->outer ? join_rows : merge_keys)(&worker, &task);
        report = (struct task_report){.rows = task.rows,
                                      .bytes = task_output_end(&worker.output),
                                      .active = active_rows(&worker, &task)};
    }
    pthread_mutex_lock(&executor->lock);
    if (worker.consumer)
        worker.consumer->close(worker.consumer, executor->counts);
    pthread_mutex_unlock(&executor->lock);
    worker_free(&worker);
}

static unsigned threads_worth_starting(const struct pass *pass, unsigned threads)
{
    uint64_t rows = pass->outer ? pass->outer->count : 0;
    for (enum branch branch = 0; branch < BRANCHES; branch++)
        rows += pass->inner[branch] ? pass->inner[branch]->count : 0;
    return rows <= SHRUNK(ONE_THREAD_ROWS) ? 1 : threads;
}

bool execute_pass(const struct pass *pass, const struct execution *how,
                  struct window_counts *counts, struct error *err)
{
    size_t share = how->memory / (how->threads + RELAY_PLACES);
    size_t task_size = smaller(share / 2, SHRUNK(TASK_SIZE));
    struct executor executor = {
        .pass = pass, .how = how, .lock = PTHREAD_MUTEX_INITIALIZER, .counts = counts};
    executor.flush_size = smaller(share, SHRUNK(MAX_FLUSH_SIZE));
    if (how->threads == 1)
        executor.flush_size = SHRUNK(TASK_SIZE); /* it never waits */
    relay_init(&executor.relay, how->outlet, err);
    scheduler_init(&executor.scheduler, pass, task_size, how->threads > 1, how->progress);
    team_run(threads_worth_starting(pass, how->threads), work, &executor);
    scheduler_free(&executor.scheduler);
    return relay_end(&executor.relay);
}
