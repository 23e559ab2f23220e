/* A whole run, as the command line asks for it. */
#ifndef TPJOIN_PLAN_JOB_H
#define TPJOIN_PLAN_JOB_H

#include "base/io.h"
#include "base/meter.h"
#include "base/shard.h"
#include "input/input.h"
#include "lineage/lineage.h"
#include "output/format.h"
#include "plan/operation.h"
#include "summary/summary.h"

enum shuffle_step { STEP_REDUCE, STEP_PLAN, STEP_MAP, STEP_AUDIT };

struct shuffle_options {
    const char *folder; /* or NULL */
    enum shuffle_step step;
    uint32_t number;  /* N of plan:N, or I of map:I */
    uint64_t command; /* a hash of the version, and of all arguments that bear on the result */
};

struct job {
    const struct operation *operation;
    unsigned wanted_kinds; /* of the operation's windows */
    const struct input_options *inputs;
    size_t input_count;
    struct text_list using, on; /* the arguments of each -k and each -e */
    const char *projected;      /* COL[,COL]..., or empty for no column */
    bool whole;
    struct summary_options summary;
    bool explain;
    bool no_key_warning;

    enum notation notation;
    double epsilon; /* --approx, or 0 */
    double min_p;   /* 0 keeps all */
    bool keep_zero;
    int precision; /* 1 to 17 */

    const char *output;          /* or NULL */
    const struct format *format; /* NULL lets the suffix, then R, decide */
    const char *output_zone;     /* or NULL */
    const char *rejects;         /* or NULL */

    size_t memory; /* -S, in bytes */
    const char *temporary_directory;
    unsigned threads;
    struct shard shard;
    bool shard_by_row, shard_by_key; /* as --shard-by says, if it does */
    struct shuffle_options shuffle;

    struct warnings warnings;
    struct progress progress;
};

static inline bool job_writes_to_stdout(const struct job *job)
{
    return !job->output || is_standard_stream(job->output);
}

#endif
