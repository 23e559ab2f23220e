#include "parallel/executor.h"

#include "base/shrink.h"
#include "base/team.h"

enum {
    TASK_SIZE = 256 << 10, /* output is written while it is still in the cache */
    MAX_FLUSH_SIZE = 8 << 20,
    ONE_THREAD_ROWS = 32, /* are joined in less time than a thread takes to start */
};

struct executor {
    const struct execution *how;
    size_t flush_size;
    struct relay relay;
    struct allowance allowance;
    pthread_mutex_t lock; /* of all below */
    struct scheduler scheduler;
    struct window_counts *counts;
};

static bool take_task(struct executor *executor, const struct task_report *last, struct task *task,
                      struct error *err)
{
    pthread_mutex_lock(&executor->lock);
    bool taken =
        !relay_failed(&executor->relay) && scheduler_next(&executor->scheduler, last, task);
    if (executor->scheduler.err.kind != ERROR_NONE)
        *err = executor->scheduler.err;
    pthread_mutex_unlock(&executor->lock);
    return taken;
}

static void close_runner(struct executor *executor, struct task_runner *runner)
{
    pthread_mutex_lock(&executor->lock);
    if (runner)
        runner->close(runner, executor->counts);
    pthread_mutex_unlock(&executor->lock);
}

/* Does tasks with one runner, until the lease or the work ends. */
static void work_on_lease(struct executor *executor, struct lease *lease,
                          struct task_report *report)
{
    struct task_output *output = lease->output;
    struct task_runner *runner = executor->how->open_runner(executor->how->context, lease);
    for (struct task task; take_task(executor, report, &task, output->err);) {
        output->ticket = task.ticket;
        report->rows = task.rows;
        if (output->err->kind == ERROR_NONE)
            report->active = runner->run(runner, &task);
        bool lasts = lease_lasts(lease, report->active);
        if (!lasts) { /* before the turn passes on, and with it the right to overdraw */
            close_runner(executor, runner);
            lease_end(lease, false);
        }
        report->bytes = task_output_end(output);
        if (!lasts)
            return;
    }
    close_runner(executor, runner);
    lease_end(lease, true);
}

static void work(void *context, unsigned member)
{
    (void)member;
    struct executor *executor = context;
    struct error err = {.kind = ERROR_NONE};
    struct task_output output = {
        .relay = &executor->relay, .flush_size = executor->flush_size, .err = &err};
    struct lease lease = {.allowance = &executor->allowance, .output = &output};
    for (struct task_report report = {0}; lease_begin(&lease); buffer_free(&output.bytes))
        work_on_lease(executor, &lease, &report);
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
    struct executor executor = {.how = how, .lock = PTHREAD_MUTEX_INITIALIZER, .counts = counts};
    executor.flush_size = smaller(share, SHRUNK(MAX_FLUSH_SIZE));
    if (how->threads == 1)
        executor.flush_size = SHRUNK(TASK_SIZE); /* it never waits */
    relay_init(&executor.relay, how->outlet, err);
    allowance_init(&executor.allowance, &executor.relay);
    scheduler_init(&executor.scheduler, pass, task_size, how->threads > 1 && !how->whole_rows,
                   how->progress);
    team_run(threads_worth_starting(pass, how->threads), work, &executor);
    scheduler_free(&executor.scheduler);
    return relay_end(&executor.relay);
}
