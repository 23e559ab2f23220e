#include "plan/budget.h"

#include "base/team.h"

enum {
    FREE_THREADS = 8,      /* whose working memory fits in the 32 MiB */
    THREAD_COST = 4 << 20, /* what each further one takes from -S, up to a quarter of it */
    FREE_OUTPUT = 6 << 20,
    FREE_SCRATCH = 10 << 20,
};

struct budget budget_of(const struct job *job)
{
    size_t threads = FREE_THREADS + job->memory / 4 / THREAD_COST;
    threads = smaller(threads, TEAM_MAX);
    threads = smaller(job->threads, threads);
    size_t memory =
        job->memory - (threads > FREE_THREADS ? threads - FREE_THREADS : 0) * THREAD_COST;
    return (struct budget){.threads = (unsigned)threads,
                           .rows = memory - memory / 16 - memory / 32,
                           .output = FREE_OUTPUT + memory / 16,
                           .scratch = FREE_SCRATCH + memory / 32};
}
