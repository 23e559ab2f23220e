/* A job with another way to compute its windows, for comparing methods on equal terms. */
#ifndef TPJOIN_RUN_METHOD_H
#define TPJOIN_RUN_METHOD_H

#include "parallel/pass.h"
#include "run/job.h"

/* As pass_run. */
typedef bool pass_method(const struct pass *pass, struct window_counts *counts, struct error *err);

bool job_run_with(const struct job *job, pass_method *method, struct stats *stats,
                  struct error *err);

#endif
