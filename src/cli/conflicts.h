/* Command lines whose parts make sense alone but not together. Failures are usage errors. */
#ifndef TPJOIN_CLI_CONFLICTS_H
#define TPJOIN_CLI_CONFLICTS_H

#include "cli/options.h"
#include "plan/job.h"

/* Options that exclude each other, or that are repeated where one use would be lost. */
bool conflicts_among_options(const struct arguments *arguments, struct error *err);

/* A stream that would be read twice, or a file that --rejects would destroy. */
bool conflicts_among_files(const struct job *job, struct error *err);

#endif
