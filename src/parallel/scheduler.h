/* Cuts a pass into tasks of about equal output, in the order of the result. One thread at a time.
 *
 * A join's task is a stretch of outer rows, as many as lately gave a buffer of output. A row that
 * spans many inner rows could give more output than may wait in memory, and would hold the other
 * threads up, so it is cut into slices of time, at the inner table's fences. A set operation's
 * task is all that lies between two fences. */
#ifndef TPJOIN_PARALLEL_SCHEDULER_H
#define TPJOIN_PARALLEL_SCHEDULER_H

#include "join/sweep.h"

struct task {
    uint64_t ticket;
    struct extent span;  /* of positions: a join's outer rows, or the rows at the two fences */
    uint64_t rows;       /* 0 for a slice */
    decimal from, until; /* of a slice; else infinite */
};

/* What a finished task tells about the data ahead. */
struct task_report {
    uint64_t rows, bytes;
    size_t active; /* inner rows at one instant */
};

struct scheduler {
    const struct pass *pass;
    const struct table *fenced;
    struct progress progress;
    uint64_t tickets;
    uint64_t task_size;  /* bytes to aim at */
    uint64_t task_rows;  /* that many rows are thought to give them */
    size_t active;       /* as last reported */
    struct cursor outer; /* at the first row of the next task */
    /* The next two fences, a slice apart, that share a key. */
    struct cursor near, far;
    uint64_t near_fence;
    /* While a row is being sliced; for a set operation, `fence` alone. */
    bool slicing;
    decimal from;
    uint64_t fence;
    struct cursor cut;
    struct error err;
};

/* At whose fences the cuts are: the inner table, or the larger of a set operation's. */
const struct table *fenced_table(const struct pass *pass);

/* The scheduler must stay at its address. */
void scheduler_init(struct scheduler *scheduler, const struct pass *pass, uint64_t task_size,
                    bool may_slice, struct progress progress);
void scheduler_free(struct scheduler *scheduler);
/* False if there is no more. After a true, a failure is in scheduler->err. */
bool scheduler_next(struct scheduler *scheduler, const struct task_report *last, struct task *task);

#endif
