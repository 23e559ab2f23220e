/* The memory that all threads together may spend on crowds: rows that they must keep at one time.
 *
 * A thread claims memory before it keeps more rows, and waits if none is left. Only the task that
 * has the relay's turn never waits, so the work always goes on, and the peak is the allowance plus
 * what one thread needs. A thread that has overdrawn gives all back after its task, and rests. So
 * fewer and fewer threads work, until their crowds fit or one is left. The others return when the
 * memory does. A thread calls lease_begin, does tasks while lease_lasts, frees all that it has
 * claimed room for, calls lease_end, and begins again. */
#ifndef TPJOIN_BASE_ALLOWANCE_H
#define TPJOIN_BASE_ALLOWANCE_H

#include "base/relay.h"

/* The relay's lock guards it. */
struct allowance {
    struct relay *relay;
    size_t size, claimed;
    unsigned working, resting;
    uint64_t calls; /* how often the resting were called back */
    bool over;      /* no task is left */
    pthread_cond_t called;
};

/* One thread's part. Set the first two members, and zero the others. */
struct lease {
    struct allowance *allowance;
    struct task_output *output;
    size_t bytes, rows;
    bool overdrawn, must_rest;
    uint64_t tasks, term; /* it lasts for at least `term` tasks, unless it is overdrawn */
};

void allowance_init(struct allowance *allowance, struct relay *relay);

/* Waits until the thread may work. False if no work is left. */
bool lease_begin(struct lease *lease);
/* After a task, for which `rows` is about the size of the crowd that it leaves. */
bool lease_lasts(struct lease *lease, size_t rows);
void lease_end(struct lease *lease, bool no_task_left);

/* The part of a lease that is for one container, which keeps its memory when it is emptied. With no
 * lease, there is no limit. */
struct claim {
    struct lease *lease;
    size_t rows;
};

bool claim_more(struct claim *claim, size_t row_cost);

/* For one more row than `count`, at about so many bytes for each. False if the run has failed; the
 * thread's error is then set. */
static inline bool claim_room(struct claim *claim, size_t count, size_t row_cost)
{
    return count < claim->rows || claim_more(claim, row_cost);
}

#endif
