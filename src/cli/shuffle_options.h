/* --shuffle and --step. */
#ifndef TPJOIN_CLI_SHUFFLE_OPTIONS_H
#define TPJOIN_CLI_SHUFFLE_OPTIONS_H

#include "cli/options.h"
#include "plan/job.h"

/* For a job that has its shard. */
bool shuffle_options_read(struct job *job, const struct arguments *arguments, struct error *err);

#endif
