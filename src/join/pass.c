#include "join/pass.h"

#include "base/shrink.h"
#include "base/team.h"
#include "join/worker.h"

enum {
    TASK_SIZE = 256 << 10, /* lines are written while they are still in the cache */
    MAX_FLUSH_SIZE = 8 << 20,
    ONE_THREAD_ROWS = 32, /* are joined in less time than a thread takes to start */
};

struct crew {
    const struct pass *pass;
    size_t flush_size;
    struct relay relay;
    pthread_mutex_t lock; /* of all below */
    struct dealer dealer;
    struct window_counts *counts;
};

static void worker_init(struct worker *worker, struct crew *crew)
{
    const struct pass *pass = crew->pass;
    struct error *err = &worker->err;
    *worker = (struct worker){.pass = pass};
    sweep_init(&worker->sweep, pass, &crew->relay, crew->flush_size, err);
    for (enum group group = 0; group < GROUPS; group++) {
        if (pass->inner[group])
            frontier_init(&worker->frontiers[group], pass->inner[group], err);
        cursor_init(&worker->probes[group], pass->inner[group], READ_TO_PROBE, err);
    }
    cursor_init(&worker->outer, pass->outer, READ_TO_SCAN, err);
    frontier_init(&worker->slice_frontier, crew->dealer.fenced, err);
    cursor_init(&worker->first, crew->dealer.fenced, READ_TO_PROBE, err);
    cursor_init(&worker->last, crew->dealer.fenced, READ_TO_PROBE, err);
}

static void worker_free(struct worker *worker)
{
    sweep_free(&worker->sweep);
    for (enum group group = 0; group < GROUPS; group++) {
        frontier_free(&worker->frontiers[group]);
        cursor_free(&worker->probes[group]);
    }
    cursor_free(&worker->outer);
    frontier_free(&worker->slice_frontier);
    cursor_free(&worker->first);
    cursor_free(&worker->last);
}

static bool take_task(struct crew *crew, struct worker *worker, const struct task_report *last,
                      struct task *task)
{
    pthread_mutex_lock(&crew->lock);
    bool taken = !relay_failed(&crew->relay) && dealer_deal(&crew->dealer, last, task);
    if (crew->dealer.err.kind != ERROR_NONE)
        worker->err = crew->dealer.err;
    pthread_mutex_unlock(&crew->lock);
    return taken;
}

static size_t rows_holding(const struct worker *worker, const struct task *task)
{
    if (task->from > DECIMAL_MINUS_INFINITY)
        return worker->slice_frontier.count;
    return worker->frontiers[GROUP_FIRST].count + worker->frontiers[GROUP_SECOND].count;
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
    struct crew *crew = context;
    struct worker worker;
    worker_init(&worker, crew);
    struct printer *printer = &worker.sweep.printer;
    struct task_report report = {0};
    for (struct task task; take_task(crew, &worker, &report, &task);) {
        printer_begin_task(printer, task.ticket, task.from, task.until);
        if (worker.err.kind == ERROR_NONE)
            (crew->pass->outer ? join_rows : merge_keys)(&worker, &task);
        report = (struct task_report){.rows = task.rows,
                                      .bytes = printer_end_task(printer),
                                      .holding = rows_holding(&worker, &task)};
    }
    pthread_mutex_lock(&crew->lock);
    add_counts(crew->counts, &printer->counts);
    pthread_mutex_unlock(&crew->lock);
    worker_free(&worker);
}

static unsigned threads_worth_starting(const struct pass *pass)
{
    uint64_t rows = pass->outer ? pass->outer->count : 0;
    for (enum group group = 0; group < GROUPS; group++)
        rows += pass->inner[group] ? pass->inner[group]->count : 0;
    return rows <= SHRUNK(ONE_THREAD_ROWS) ? 1 : pass->threads;
}

bool pass_run(const struct pass *pass, struct window_counts *counts, struct error *err)
{
    size_t share = pass->memory / (pass->threads + RELAY_PLACES);
    struct crew crew = {.pass = pass,
                        .flush_size =
                            share < SHRUNK(MAX_FLUSH_SIZE) ? share : SHRUNK(MAX_FLUSH_SIZE),
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .counts = counts};
    if (pass->threads == 1)
        crew.flush_size = SHRUNK(TASK_SIZE); /* it never waits */
    relay_init(&crew.relay, pass->outlet, err);
    dealer_init(&crew.dealer, pass, share / 2 < SHRUNK(TASK_SIZE) ? share / 2 : SHRUNK(TASK_SIZE));
    team_run(threads_worth_starting(pass), work, &crew);
    dealer_free(&crew.dealer);
    return relay_end(&crew.relay);
}
