/* Runs a job. */
#ifndef TPJOIN_DRIVER_DRIVER_H
#define TPJOIN_DRIVER_DRIVER_H

#include "driver/pipeline.h"
#include "plan/job.h"

/* Writes the job's result (or explanation, or check report) to its output. A check that finds a
 * fault fails too, after its report. */
bool job_run(const struct job *job, struct stats *stats, struct error *err);
/* The same with another way to compute the windows, for comparing methods on equal terms. */
bool job_run_with(const struct job *job, pass_method *method, struct stats *stats,
                  struct error *err);

#endif
