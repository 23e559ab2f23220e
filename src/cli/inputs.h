/* The operands, each with the input options that apply to it. */
#ifndef TPJOIN_CLI_INPUTS_H
#define TPJOIN_CLI_INPUTS_H

#include "cli/options.h"
#include "plan/job.h"

/* Fills the job's inputs, given its operation. They go to `inputs`, which is zeroed and has room
 * for every argument, and their lists to `texts`, which has SCOPES * INPUT_LISTS times that room.
 */
enum { INPUT_LISTS = 2 };
bool inputs_gather(struct job *job, struct input_options *inputs, const struct arguments *arguments,
                   struct text *texts, struct error *err);

#endif
