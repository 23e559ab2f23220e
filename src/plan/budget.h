/* How a job's memory and threads are shared out, so that the peak stays within -S + 32 MiB. */
#ifndef TPJOIN_PLAN_BUDGET_H
#define TPJOIN_PLAN_BUDGET_H

#include "plan/job.h"

struct budget {
    unsigned threads;
    size_t rows;    /* bytes for sorting and merging */
    size_t output;  /* bytes for output that waits its turn */
    size_t scratch; /* bytes for the threads' copies of long rows */
};

struct budget budget_of(const struct job *job);

#endif
