/* tpjoin-ta: the program that the experiments hold tpjoin against. It is not installed.
 *
 *   tpjoin-ta [OPTION]... R S               tpjoin's joins and --windows, by Temporal Alignment
 *   tpjoin-ta --nj-until=STAGE [OPTION]...  tpjoin's method up to overlap, lawa-u or lawa-n
 *
 * The options, the reader, the sort, the overlap join and the writer are tpjoin's. */
#include "cli/program.h"
#include "driver/driver.h"
#include "ta/alignment.h"
#include "ta/stages.h"

#define STAGE_OPTION "--nj-until="

/* Neither callback below takes a context. */
static const char *last_stage;
static const struct job *current_job;

static bool by_alignment(const struct pipeline *pipeline, struct window_counts *counts,
                         struct error *err)
{
    struct spill spill;
    spill_init(&spill, current_job->temporary_directory);
    struct sort_options sort = {.spill = &spill, .memory = current_job->memory, .threads = 1};
    bool done = alignment_run(pipeline, &sort, counts, err);
    spill_close(&spill);
    return done;
}

static bool run(const struct job *job, struct stats *stats, struct error *err)
{
    static const struct {
        const char *name;
        pass_method *method;
    } stages[] = {{"overlap", stop_after_overlap},
                  {"lawa-u", stop_after_lawa_u},
                  {"lawa-n", stop_after_lawa_n}};

    if (!operation_is_join(job->operation) || job->whole)
        return fail_usage(
            err, "this program has only the joins and --windows, and no --whole; use tpjoin");
    current_job = job;
    if (!last_stage)
        return job_run_with(job, by_alignment, stats, err);
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        if (strcmp(last_stage, stages[i].name) == 0)
            return job_run_with(job, stages[i].method, stats, err);
    return fail_usage(err, "the stage of " STAGE_OPTION " is overlap, lawa-u or lawa-n");
}

int main(int argc, char **argv)
{
    if (argc > 1 && strncmp(argv[1], STAGE_OPTION, strlen(STAGE_OPTION)) == 0) {
        last_stage = argv[1] + strlen(STAGE_OPTION);
        argv[1] = argv[0];
        argc--;
        argv++;
    }
    return program_main(&(struct program){"tpjoin-ta", run}, argc, argv);
}
