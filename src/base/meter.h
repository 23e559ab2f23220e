/* What a run has done so far, for --progress and --stats. */
#ifndef TPJOIN_BASE_METER_H
#define TPJOIN_BASE_METER_H

#include "base/clock.h"
#include "base/schema.h"

enum stage { STAGE_READ, STAGE_SORT, STAGE_JOIN, STAGES };

struct input_counts {
    uint64_t rows;       /* every data row, left-out ones too */
    uint64_t rejected;   /* bad, and written to --rejects */
    uint64_t empty;      /* start = end */
    uint64_t impossible; /* p = 0 */
    uint64_t superseded; /* under --until-next, by a later row with the same start */
    uint64_t filtered;   /* by --where */
    uint64_t cut_away;   /* by --pad or --during */
};

static inline void input_counts_add(struct input_counts *sum, const struct input_counts *part)
{
    sum->rows += part->rows;
    sum->rejected += part->rejected;
    sum->empty += part->empty;
    sum->impossible += part->impossible;
    sum->superseded += part->superseded;
    sum->filtered += part->filtered;
    sum->cut_away += part->cut_away;
}

static inline uint64_t input_counts_kept(const struct input_counts *counts)
{
    return counts->rows - counts->rejected - counts->empty - counts->impossible -
           counts->superseded - counts->filtered - counts->cut_away;
}

struct window_counts {
    uint64_t overlapping, unmatched, negating; /* dropped ones too */
    uint64_t merged;                           /* of a set operation or a projection */
    uint64_t written;
};

struct stats {
    struct input_counts inputs[SIDES];
    uint64_t runs;         /* sorted runs that were spilled; 0 if all fitted in memory */
    uint64_t merge_passes; /* of the input that needed more */
    uint64_t bytes_spilled;
    struct window_counts windows;
    double seconds[STAGES]; /* wall clock */
    double serial;          /* the seconds of work that only one thread at a time can do */
    unsigned threads;
};

/* Counts the time since `start`, by clock_seconds, as serial. One thread at a time. */
static inline void stats_add_serial(struct stats *stats, double start)
{
    stats->serial += clock_seconds() - start;
}

/* Told often, and by one thread at a time, that `done` of `total` units of a stage are done. The
 * total is 0 if unknown; the units of STAGE_READ are bytes. `report` may be NULL. */
struct progress {
    void (*report)(void *context, enum stage stage, uint64_t done, uint64_t total);
    void *context;
};

static inline void progress_report(const struct progress *progress, enum stage stage, uint64_t done,
                                   uint64_t total)
{
    if (progress->report)
        progress->report(progress->context, stage, done, total);
}

#endif
