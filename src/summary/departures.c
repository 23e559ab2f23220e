#include "summary/departures.h"

#include "base/shrink.h"

enum { RECENT_ROWS = 1024 };

/* The last is the first to leave, so that a run can give its memory back as it empties. */
struct end_run {
    size_t count, capacity;
    struct queued_end ends[];
};

static size_t run_size(size_t count)
{
    return sizeof(struct end_run) + count * sizeof(struct queued_end);
}

void departures_init(struct departures *departures, size_t sum_count)
{
    *departures = (struct departures){.pool.item_size = sizeof(struct departure) +
                                                        sum_count * sizeof(fine_count)};
}

void departures_free(struct departures *departures)
{
    for (size_t i = 0; i < departures->runs.count; i++)
        free(departures->runs.heap[i].item);
    end_queue_free(&departures->runs);
    end_queue_free(&departures->recent);
    pool_free(&departures->pool, NULL);
}

static void queue_run(struct departures *departures, struct end_run *run)
{
    end_queue_push(&departures->runs, run->ends[run->count - 1].te, run);
}

static bool make_run(struct departures *departures)
{
    struct end_queue *recent = &departures->recent;
    struct end_run *run =
        end_queue_reserve(&departures->runs) ? calloc(1, run_size(recent->count)) : NULL;
    if (!run)
        return false;
    run->count = run->capacity = recent->count;
    while (recent->count > 0) {
        run->ends[recent->count - 1] = recent->heap[0];
        end_queue_pop(recent);
    }
    queue_run(departures, run);
    return true;
}

struct departure *departures_add(struct departures *departures, decimal te)
{
    if ((departures->recent.count >= SHRUNK(RECENT_ROWS) && !make_run(departures)) ||
        !end_queue_reserve(&departures->recent))
        return NULL;
    struct departure *departure = pool_take(&departures->pool);
    if (departure)
        end_queue_push(&departures->recent, te, departure);
    return departure;
}

static struct end_run *shrink_run(struct end_run *run)
{
    struct end_run *shrunk = realloc(run, run_size(run->count));
    run = shrunk ? shrunk : run;
    run->capacity = run->count;
    return run;
}

static void fetch_ahead(const struct end_run *run)
{
    const struct queued_end *next = &run->ends[run->count - 1];
    if (run->count > 4) {
        __builtin_prefetch(next - 4);
        __builtin_prefetch(next[-1].item);
    }
    __builtin_prefetch(((const struct departure *)next->item)->member);
    __asm__ volatile(""); /* as in row_fetch */
}

struct departure *departures_take(struct departures *departures)
{
    if (departures->recent.count > 0 &&
        end_queue_first(&departures->recent) <= end_queue_first(&departures->runs))
        return end_queue_pop(&departures->recent);
    struct end_run *run = end_queue_pop(&departures->runs);
    struct departure *first = run->ends[--run->count].item;
    if (run->count == 0) {
        free(run);
        return first;
    }
    if (run->count < run->capacity / 4)
        run = shrink_run(run);
    fetch_ahead(run);
    queue_run(departures, run);
    return first;
}
