/* The rows that hold at a tally's position, by their ends.
 *
 * In one heap of 200,000 rows, waiting for memory took half of a --count. So the heap stays small:
 * when it is full, it becomes a sorted run, and a second heap has each run's first end. A run also
 * tells which rows will leave soon, in time to fetch them. */
#ifndef TPJOIN_SUMMARY_DEPARTURES_H
#define TPJOIN_SUMMARY_DEPARTURES_H

#include "active/end_queue.h"
#include "base/pool.h"

/* All that a row's end needs of it. */
struct departure {
    struct holding_member *member;
    double p;
    fine_count amounts[]; /* for each sum */
};

struct departures {
    struct end_queue recent, runs;
    struct item_pool pool;
};

void departures_init(struct departures *departures, size_t sum_count);
void departures_free(struct departures *departures);

/* Adds one for the caller to fill in. NULL if memory is short. */
struct departure *departures_add(struct departures *departures, decimal te);
/* Takes the first. It lasts until departures_forget. */
struct departure *departures_take(struct departures *departures);

static inline void departures_forget(struct departures *departures, struct departure *taken)
{
    pool_give(&departures->pool, taken);
}

static inline bool departures_remain(const struct departures *departures)
{
    return departures->recent.count + departures->runs.count > 0;
}

static inline decimal departures_first(const struct departures *departures)
{
    return decimal_min(end_queue_first(&departures->recent), end_queue_first(&departures->runs));
}

#endif
