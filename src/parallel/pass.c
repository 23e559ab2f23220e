#include "parallel/pass.h"

#include "base/shrink.h"
#include "base/team.h"
#include "parallel/worker.h"

enum {
    TASK_SIZE = 256 << 10, /* lines are written while they are still in the cache */
    MAX_FLUSH_SIZE = 8 << 20,
    ONE_THREAD_ROWS = 32, /* are joined in less time than a thread takes to start */
};

struct shared_pass {
    const struct pass *pass;
    size_t flush_size;
    struct relay relay;
    pthread_mutex_t lock; /* of all below */
    struct scheduler scheduler;
    struct window_counts *counts;
};

static void worker_init(struct worker *worker, struct shared_pass *shared)
{
    const struct pass *pass = shared->pass;
    struct error *err = &worker->err;
    *worker = (struct worker){.pass = pass};
    sweep_init(&worker->sweep, pass, &shared->relay, shared->flush_size, err);
    for (enum branch branch = 0; branch < BRANCHES; branch++) {
        if (pass->inner[branch])
            frontier_init(&worker->frontiers[branch], pass->inner[branch], err);
        cursor_init(&worker->probes[branch], pass->inner[branch], READ_TO_PROBE, err);
    }
    cursor_init(&worker->outer, pass->outer, READ_TO_SCAN, err);
    frontier_init(&worker->slice_frontier, shared->scheduler.fenced, err);
    cursor_init(&worker->first, shared->scheduler.fenced, READ_TO_PROBE, err);
    cursor_init(&worker->last, shared->scheduler.fenced, READ_TO_PROBE, err);
}

static void worker_free(struct worker *worker)
{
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

static bool take_task(struct shared_pass *shared, struct worker *worker,
                      const struct task_report *last, struct task *task)
{
    pthread_mutex_lock(&shared->lock);
    bool taken = !relay_failed(&shared->relay) && scheduler_next(&shared->scheduler, last, task);
    if (shared->scheduler.err.kind != ERROR_NONE)
        worker->err = shared->scheduler.err;
    pthread_mutex_unlock(&shared->lock);
    return taken;
}

static size_t active_rows(const struct worker *worker, const struct task *task)
{
    if (task->from > DECIMAL_MINUS_INFINITY)
        return worker->slice_frontier.count;
    return worker->frontiers[BRANCH_A].count + worker->frontiers[BRANCH_B].count;
}

static void add_counts(struct window_counts *sum, const struct window_counts *part)
{
    sum->overlapping += part->overlapping;
    sum->unmatched += part->unmatched;
    sum->negating += part->negating;
    sum->merged += part->merged;
    sum->written += part->written;
}

static void work(void *context, unsigned member)
{
    (void)member;
    struct shared_pass *shared = context;
    struct worker worker;
    worker_init(&worker, shared);
    struct printer *printer = &worker.sweep.printer;
    struct task_report report = {0};
    for (struct task task; take_task(shared, &worker, &report, &task);) {
        printer_begin_task(printer, task.ticket, task.from, task.until);
        if (worker.err.kind == ERROR_NONE)
            (shared->pass->outer ? join_rows : merge_keys)(&worker, &task);
        report = (struct task_report){.rows = task.rows,
                                      .bytes = printer_end_task(printer),
                                      .active = active_rows(&worker, &task)};
    }
    pthread_mutex_lock(&shared->lock);
    add_counts(shared->counts, &printer->counts);
    pthread_mutex_unlock(&shared->lock);
    worker_free(&worker);
}

static unsigned threads_worth_starting(const struct pass *pass)
{
    uint64_t rows = pass->outer ? pass->outer->count : 0;
    for (enum branch branch = 0; branch < BRANCHES; branch++)
        rows += pass->inner[branch] ? pass->inner[branch]->count : 0;
    return rows <= SHRUNK(ONE_THREAD_ROWS) ? 1 : pass->threads;
}

bool pass_run(const struct pass *pass, struct window_counts *counts, struct error *err)
{
    size_t share = pass->memory / (pass->threads + RELAY_PLACES);
    struct shared_pass shared = {
        .pass = pass,
        .flush_size = share < SHRUNK(MAX_FLUSH_SIZE) ? share : SHRUNK(MAX_FLUSH_SIZE),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .counts = counts};
    if (pass->threads == 1)
        shared.flush_size = SHRUNK(TASK_SIZE); /* it never waits */
    relay_init(&shared.relay, pass->outlet, err);
    scheduler_init(&shared.scheduler, pass,
                   share / 2 < SHRUNK(TASK_SIZE) ? share / 2 : SHRUNK(TASK_SIZE));
    team_run(threads_worth_starting(pass), work, &shared);
    scheduler_free(&shared.scheduler);
    return relay_end(&shared.relay);
}
