/* A whole run, as the command line asks for it. */
#ifndef TPJOIN_RUN_JOB_H
#define TPJOIN_RUN_JOB_H

#include "base/meter.h"
#include "input/input.h"
#include "lineage/lineage.h"
#include "output/sink.h"
#include "plan/operation.h"

struct job {
    enum operation operation;
    unsigned windows; /* for OP_WINDOWS: a set of enum window_kind */
    /* R and S; R alone for OP_PROJECT; any number for OP_CHECK. */
    const struct input_options *inputs;
    size_t input_count;
    struct text_list using, on; /* the arguments of each -k and each -e */
    const char *project;        /* COL[,COL]..., or empty for no column */
    bool explain;
    bool no_key_warning;

    enum notation notation;
    double epsilon; /* --approx, or 0 */
    double min_p;   /* 0 keeps all */
    bool keep_zero;
    int precision; /* 1 to 17 */

    const char *output;  /* or NULL */
    enum format format;  /* FORMAT_UNSAID lets the suffix, then R, decide */
    const char *rejects; /* or NULL */

    size_t memory; /* -S, in bytes */
    const char *temporary_directory;
    unsigned threads;
    uint32_t shard, shards; /* shard < shards, counted from 0; 0 of 1 is the whole */
    bool shard_by_row;

    struct warnings warnings;
    struct progress progress;
};

/* Runs the job, writing its result (or explanation, or check report) to the job's output. A check
 * that finds a fault fails too, after its report. */
bool job_run(const struct job *job, struct stats *stats, struct error *err);

#endif
