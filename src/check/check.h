/* --check: reports each file's rows, time range and faults. */
#ifndef TPJOIN_CHECK_CHECK_H
#define TPJOIN_CHECK_CHECK_H

#include "plan/job.h"

/* Fails, after the report, if it found a fault. */
bool check_run(const struct job *job, struct stats *stats, struct error *err);

#endif
