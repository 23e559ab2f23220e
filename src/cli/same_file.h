#ifndef TPJOIN_CLI_SAME_FILE_H
#define TPJOIN_CLI_SAME_FILE_H

#include "plan/job.h"

/* A usage error if a stream would be read twice, --rejects would destroy a file of the job, or an
 * output would become a part of an input. */
bool refuse_same_files(const struct job *job, struct error *err);

#endif
